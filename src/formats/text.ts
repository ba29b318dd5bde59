import { DualtreeError, quote } from '../core/errors.js';

/** UTF-16 is known by its byte-order mark, or else by the zero byte beside each digit. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new DualtreeError(`${quote(encoding)} is no known encoding. Try a name such as shift_jis or windows-1251.`);
  }
}

export function hasByteOrderMark(bytes: Uint8Array): boolean {
  return (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) || bytes[0] + bytes[1] === 0xff + 0xfe;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** A character for each byte, which is what base 64 and the text in binary headers are made from. */
export function toLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

export function fromLatin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function detectEncoding(bytes: Uint8Array): string {
  return wideEncoding(bytes) ?? (hasByteOrderMark(bytes) || isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

/** The text of a file, without its byte-order mark, or undefined if the file is binary. */
export function decodeText(bytes: Uint8Array, encoding = detectEncoding(bytes)): string | undefined {
  const decoder = decoderFor(encoding);
  // Outside streaming mode, several releases of Node read Windows-1252 as Latin-1 and lose the euro sign.
  const text = decoder.encoding === 'utf-8' ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true });
  // DOS programs end a file with Ctrl-Z, and loggers pad it with zeros.
  let end = text.length;
  while (end > 0 && (text[end - 1] === '\x1a' || text[end - 1] === '\0')) end--;
  const body = text.slice(text.startsWith('\ufeff') ? 1 : 0, end);
  // One stray control character may stand in a text. A binary file is full of them.
  const head = body.slice(0, 4096);
  return (head.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 2 + head.length / 50 ? undefined : body;
}
