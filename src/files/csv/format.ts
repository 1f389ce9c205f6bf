import type { Format } from '../format.js';

const EXTENSION = /\.[ct]sv$/i;
/** The start of a cell of WKT, hexadecimal WKB or GeoJSON. */
const GEOMETRY_CELL =
  /(?:^|[,;\t|]) ?"?(?:[a-z]*(?:string|curve|polygon|point|collection) ?z?m? ?\(|(?:\\x|0x)?(?:01[\da-f]{4}00|00[\da-f]0000)[\da-f]{30}|\{ ?""(?:type|coordinates)"")/im;

function recognises(head: Buffer, path: string): boolean {
  const wide = head[0] >= 0xfe || (head[0] === 0) !== (head[1] === 0);
  // Without its zeros, UTF-16 reads as any other encoding does.
  const text = wide ? head.toString('latin1').replaceAll('\0', '') : head.toString('latin1');
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they tell other formats from text
  const isBinary = wide ? head[2] === 0 && head[3] === 0 : /^.{0,3}\0|[\x01-\x08]/.test(text.slice(0, 16));
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a record separator starts a GeoJSON sequence
  if (isBinary || /^[\s\x80-\xff]{0,9}(?:[<[{\x1e]|version https:|$)/.test(text)) return false;
  return EXTENSION.test(path.replace(/\.gz$/i, '')) || GEOMETRY_CELL.test(text);
}

export const CSV: Format = {
  name: 'CSV',
  recognises,
  extension: EXTENSION,
  reader: async () => (await import('./read.js')).readCsv,
  writer: async () => (await import('./write.js')).writeCsv,
};
