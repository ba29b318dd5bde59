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
  // One stray control character may stand in a text, or a few codes for a terminal's colours. A binary file is full of them.
  // Those from 0x80 up do not count: they are letters in other code pages.
  const head = body.slice(0, 4096);
  return (head.replaceAll('\x1b[', '').match(/[^\P{Cc}\s\x80-\x9f]/gu)?.length ?? 0) > 2 + head.length / 50
    ? undefined
    : body;
}

/** Three characters beyond ASCII in a row, or one that Western text hardly has. */
const NOT_WESTERN = /[\x80-\x9fƒˆ‰‹›˜†‡‚¤¦¨¬¯¸]|[^\0-\x7f]{3}|[À-ÿ][¡-©«-±´-¿]/;

/** A word that shows a wrong code page: one with bytes that stand for nothing, or, if Windows-1252 was `guessed`, an unlikely one. */
export function garbledWord(text: string, guessed: boolean): string | undefined {
  const at = guessed ? text.search(NOT_WESTERN) : text.indexOf('\ufffd');
  return at < 0 ? undefined : /^[^\s,;|"]*/.exec(text.slice(at, at + 12))?.[0];
}
