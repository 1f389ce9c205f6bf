// Encodings by name, as users and .cpg files spell them. Loaded only for text that is not Unicode.

import iconv from 'iconv-lite';
import { NetmendError, quote } from '../../support/errors.js';
import { nameOf } from './source.js';

/** Windows's numbers for the code pages that go by another name. */
const BY_NUMBER: Record<string, string> = {
  65001: 'utf-8',
  1200: 'utf-16le',
  1201: 'utf-16be',
  10000: 'macintosh',
  10007: 'maccyrillic',
  10029: 'maccenteuro',
  20127: 'ascii',
  20866: 'koi8-r',
  21866: 'koi8-u',
  20932: 'euc-jp',
  51932: 'euc-jp',
  54936: 'gb18030',
};

/** The encoding that a label such as `1250`, `ANSI 1250`, `88591` or `latin2` stands for, or undefined. */
export function encodingOf(label: string): string | undefined {
  const text = label.trim().toLowerCase();
  const part = /^(?:iso[\s_-]*)?8859[\s_-]*(\d+)$/.exec(text)?.[1] ?? /^2859(\d)$/.exec(text)?.[1];
  const number = /^(?:ansi|oem|cp|ibm|windows|win)?[\s_-]*(\d+)$/.exec(text)?.[1];
  const name = part ? `iso-8859-${part}` : number ? (BY_NUMBER[number] ?? `cp${number}`) : text;
  if (/^utf[_-]?8(?:[_-]?(?:sig|bom))?$/.test(name)) return 'utf-8';
  // iconv-lite knows these, but they are no encodings of text.
  if (/^(?:base64|hex|binary)$/.test(name) || !/^[a-z][\w\s:.-]*$/.test(name)) return undefined;
  return iconv.encodingExists(name) ? name : undefined;
}

/** As `encodingOf`, for a name that the user gave. */
export function checkedEncoding(label: string): string {
  const name = encodingOf(label);
  if (name) return name;
  throw new NetmendError(`\`encoding\` must name one such as utf-8, windows-1250 or shift_jis, not ${quote(label)}.`);
}

/** Bytes that the encoding lacks become U+FFFD. */
export function decoderOf(encoding: string): (bytes: Buffer) => string {
  return (bytes) => iconv.decode(bytes, encoding, { stripBOM: false });
}

/** Gives undefined for text that has a character which the encoding lacks. */
export function encoderOf(encoding: string): (text: string) => Buffer | undefined {
  return (text) => {
    const bytes = iconv.encode(text, encoding);
    return iconv.decode(bytes, encoding) === text ? bytes : undefined;
  };
}

function streamDecoder(encoding: string): { write(bytes: Buffer): string; end(): string | undefined } {
  if (encoding !== 'utf-8') return iconv.getDecoder(encoding as iconv.Encoding);
  // U+FFFD may be part of a sound UTF-8 text, so here only the decoder can tell.
  const decoder = new TextDecoder('utf-8', { fatal: true });
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

export async function* decodeAs(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  label: string,
  path: string,
): AsyncGenerator<string> {
  const encoding = checkedEncoding(label);
  const decoder = streamDecoder(encoding);
  function decode(chunk?: Buffer): string {
    try {
      const text = (chunk ? decoder.write(chunk) : decoder.end()) ?? '';
      if (encoding.startsWith('utf') || !text.includes('\ufffd')) return text;
    } catch {
      // Refused below.
    }
    throw new NetmendError(`${nameOf(path)} has bytes that are not ${label}. Give another \`encoding\`.`);
  }
  for await (const chunk of chunks) yield decode(chunk);
  yield decode();
}
