// Bytes to text. UTF-16 shows in the first two bytes. Anything else is UTF-8 or Windows-1252, and the first bytes
// beyond ASCII say which. A file that then contradicts them is refused, as either reading would garble some of it.

import { isAscii, isUtf8 } from 'node:buffer';
import { NetmendError } from '../../support/errors.js';
import { nameOf, type ReadEvents } from './source.js';

type Bytes = AsyncIterable<Buffer> | Iterable<Buffer>;

const HINT = 'Name its encoding with `encoding`, or save it as UTF-8.';

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. TextDecoder gets these wrong in Node 20. */
const WINDOWS_1252 = '€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ';

/** A UTF-8 character of several bytes, as it looks in Latin-1, or else one byte beyond ASCII. */
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** JSON opens with an ASCII character, so without a byte-order mark the place of the zero gives the order. */
export function utf16Of([first, second]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

async function* decodeUtf16(chunks: Bytes, encoding: string, path: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk?: Buffer): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      const fault = chunk ? 'holds bytes that are not valid UTF-16' : 'is cut off in the middle of a character';
      throw new NetmendError(`${nameOf(path)} starts as UTF-16 but ${fault}.`);
    }
  };
  for await (const chunk of chunks) yield decode(chunk);
  decode();
}

/** The length of `bytes` without a UTF-8 character that is unfinished at their end. */
function finishedLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte < 0xc0) continue;
    const needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    return back < needed ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

async function* decodeBytes(chunks: Bytes, path: string, events: ReadEvents): AsyncGenerator<string> {
  let offset = 0;
  let sawUtf8 = false;
  let firstStray: string | undefined;
  let sample = '';

  const mixed = (): NetmendError =>
    new NetmendError(
      `${nameOf(path)} is partly UTF-8, but ${firstStray} is not: it is damaged or in another encoding. ${HINT}`,
    );

  function decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (isUtf8(bytes)) {
      if (firstStray) throw mixed();
      sawUtf8 = true;
      const text = bytes.toString('utf8');
      return offset === 0 && text.startsWith('\ufeff') ? text.slice(1) : text;
    }
    const text = bytes.toString('latin1').replace(BEYOND_ASCII, (found: string, index: number) => {
      const where = (): string => `byte ${offset + index + 1} (0x${bytes[index].toString(16)})`;
      if (found.length > 1 && isUtf8(bytes.subarray(index, index + found.length))) sawUtf8 = true;
      else firstStray ??= where();
      if (sawUtf8 && firstStray) throw mixed();
      if (sawUtf8) return found;
      const characters = found.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
      if (characters.includes('\0')) {
        throw new NetmendError(`${nameOf(path)} is neither UTF-8 nor Windows-1252: see ${where()}. ${HINT}`);
      }
      return characters;
    });
    if (!sample) {
      const index = bytes.findIndex((byte) => byte >= 0x80);
      const around = text.slice(Math.max(0, index - 20), index + 20).split('"');
      sample = JSON.stringify(around.find((part) => /[\x80-\uffff]/.test(part)));
    }
    return text;
  }

  let unfinished: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = unfinished.length > 0 ? Buffer.concat([unfinished, chunk]) : chunk;
    const length = finishedLength(bytes);
    unfinished = Buffer.from(bytes.subarray(length));
    yield decode(bytes.subarray(0, length));
    offset += length;
  }
  if (unfinished.length > 0) {
    // Windows-1252 may end in a letter that looks like the start of a UTF-8 character.
    if (firstStray || (!sawUtf8 && unfinished.length === 1)) yield decode(unfinished);
    else throw new NetmendError(`${nameOf(path)} is cut off in the middle of a character.`);
  }
  if (firstStray) {
    events.warn(
      `${nameOf(path)} is not UTF-8 and was read as Windows-1252, giving text such as ${sample}. ` +
        'If that looks wrong, name its encoding with `encoding`.',
    );
  }
}

/** `head` is the start of `chunks`. The text comes without its byte-order mark. */
export async function* decode(
  chunks: Bytes,
  head: Buffer,
  path: string,
  events: ReadEvents,
  encoding?: string,
): AsyncGenerator<string> {
  const utf16 = utf16Of(head);
  if (encoding !== undefined) yield* (await import('./encodings.js')).decodeAs(chunks, encoding, path);
  else yield* utf16 ? decodeUtf16(chunks, utf16, path) : decodeBytes(chunks, path, events);
}
