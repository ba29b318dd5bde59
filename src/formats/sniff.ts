/** The format of a file, from its first bytes. Its name is never consulted. */

import type { ByteSource } from './byte-source.js';
import { latin1 } from './fields.js';
import { CompressedWavError, looksLikeWav, parseWavHeader, skipTags } from './wav/parse.js';

export type Detected =
  | { reader: 'wav' /** Whether its header can be read as it comes. */; inOrder?: boolean }
  | { reader: 'image' | 'npy' | 'npz' | 'table' }
  | { reader: 'ffmpeg'; format: string };

const SAVE_AS_PNG = 'Convert it to PNG.';
const UNPACK = 'Unpack it first.';

// The patterns see the first bytes in hexadecimal where they are binary, and as text where they spell something.
const hex = (pattern: RegExp) => (head: Uint8Array) =>
  pattern.test(Array.from(head, (byte) => byte.toString(16).padStart(2, '0')).join(''));
const text = (pattern: RegExp) => (head: Uint8Array) => pattern.test(latin1(head));
/** For a signature that a table's first word could share: a binary header has a zero byte as well. */
const binary = (pattern: RegExp) => (head: Uint8Array) => head.includes(0) && text(pattern)(head);

/** Each format is known by a test, and has either a reader or advice. */
const SIGNATURES: readonly [(head: Uint8Array) => boolean, Detected | string][] = [
  [looksLikeWav, { reader: 'wav' }],
  [hex(/^(89504e47|ffd8ff|49492[ab]00|4d4d002[ab])/), { reader: 'image' }],
  [text(/^(RIFF.{4}WEBP|GIF8[79]a|.{4}ftypavi[fs])/s), { reader: 'image' }],
  [text(/^\x93NUMPY/), { reader: 'npy' }],
  [hex(/^504b(0304|0506)/), { reader: 'npz' }],
  [binary(/^.{4}ftyp(hei[cx]|mif1|msf1)/s), `a HEIC image. ${SAVE_AS_PNG}`],
  [binary(/^fLaC/), { reader: 'ffmpeg', format: 'flac' }],
  [binary(/^OggS/), { reader: 'ffmpeg', format: 'ogg' }],
  [binary(/^.{4}ftyp/s), { reader: 'ffmpeg', format: 'm4a' }],
  [binary(/^FORM.{4}AIF[FC]/s), { reader: 'ffmpeg', format: 'aiff' }],
  [binary(/^caff/), { reader: 'ffmpeg', format: 'caf' }],
  [binary(/^\.snd/), { reader: 'ffmpeg', format: 'au' }],
  [binary(/^wvpk/), { reader: 'ffmpeg', format: 'wv' }],
  [binary(/^TTA1/), { reader: 'ffmpeg', format: 'tta' }],
  [text(/^NIST_1A\n/), { reader: 'ffmpeg', format: 'nistsphere' }],
  [binary(/^RIFF.{4}AVI /s), { reader: 'ffmpeg', format: 'avi' }],
  [hex(/^3026b2758e66cf11/), { reader: 'ffmpeg', format: 'asf' }],
  [hex(/^0b77/), { reader: 'ffmpeg', format: 'ac3' }],
  [hex(/^726966662e91cf11/), { reader: 'ffmpeg', format: 'w64' }],
  [hex(/^1a45dfa3/), { reader: 'ffmpeg', format: 'webm' }],
  [hex(/^fff[0189]/), { reader: 'ffmpeg', format: 'aac' }],
  // A frame of layer II or III, which leaves out UTF-16's mark ff fe.
  [hex(/^ff[ef][2-5a-d]/), { reader: 'ffmpeg', format: 'mp3' }],
  [binary(/^RIFF/), 'a RIFF file, but not WAV, AVI or WebP, or it is cut short.'],
  [hex(/^424d.{8}00000000/), `a BMP image. ${SAVE_AS_PNG}`],
  [text(/^P[1-6]\r?\n(#|\d+ \d+\s)/), `a Netpbm image. ${SAVE_AS_PNG}`],
  [hex(/^d0cf11e0/), 'an Excel workbook or another office document. Save it as CSV.'],
  [hex(/^(1f8b|fd377a58|28b52ffd|425a68..314159)/), `compressed. ${UNPACK}`],
  [text(/^(MATLAB \d\.\d MAT|\x89HDF)/), 'a MATLAB or HDF5 file. Save the array as .npy or CSV.'],
  [text(/^(%PDF|\s*<(\?xml|!doctype|html|svg))/i), 'a document, not a signal.'],
];

const HEAD_BYTES = 64;

/** The reader for an input, or what it is instead. All of the input stays to be read. */
export async function sniff(input: ByteSource): Promise<Detected | string> {
  const preview = input.preview();
  const tagged = await skipTags(preview);
  const head = await preview.peek(HEAD_BYTES);
  const found = SIGNATURES.find(([matches]) => matches(head))?.[1];
  if (typeof found === 'object' && found.reader === 'wav') {
    const failure = await parseWavHeader(preview, []).catch((error) => error);
    return failure instanceof CompressedWavError
      ? { reader: 'ffmpeg', format: 'wav' }
      : { reader: 'wav', inOrder: !(failure instanceof Error) };
  }
  // After a tag, padding may hide the first frame of an MP3, which ffmpeg then searches for.
  if (tagged)
    return typeof found === 'object' && found.reader === 'ffmpeg' ? found : { reader: 'ffmpeg', format: 'mp3' };
  return found ?? (head.length === 0 ? 'empty.' : { reader: 'table' });
}
