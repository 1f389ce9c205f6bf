// A Shapefile's attributes: a dBase table, with a header of 32 bytes, 32 more for each field, and rows of one length.

import type { Column } from '../../geojson/schema.js';
import { put } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import type { InputFile } from '../input/input-file.js';
import { Window } from '../input/window.js';
import { counted, distinctNames, listNames, renamings } from '../table/names.js';
import { nullRow } from '../table/null-row.js';
import { CodePage } from './code-page.js';

const BLOCK = 32;
const [END_OF_FIELDS, SPACE, STAR] = [13, 32, 42];
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** Whole numbers with fewer digits fit 32 bits. */
const INT64_WIDTH = 10;

interface Field {
  column: Column;
  letter: string;
  offset: number;
  width: number;
}

function columnOf(name: string, letter: string, width: number, scale: number): Column | undefined {
  if (letter === 'C') return { name, type: 'text', width };
  if (letter === 'L') return { name, type: 'boolean' };
  if (letter === 'D') return { name, type: 'date' };
  if (letter === 'I' && width === 4) return { name, type: 'int32' };
  if (letter !== 'N' && letter !== 'F') return undefined;
  if (scale > 0 || width > 20) return { name, type: 'float64', width, scale };
  return { name, type: width < INT64_WIDTH ? 'int32' : 'int64', width };
}

/** Undefined for text that is no number. */
function numberOf(text: string, type: Column['type']): number | bigint | undefined {
  const plain = text.trimStart().replace(',', '.');
  if (!NUMBER.test(plain)) return undefined;
  const number = Number(plain);
  if (type === 'int64' && !Number.isSafeInteger(number) && /^-?\d+$/.test(plain)) return BigInt(plain);
  return Number.isFinite(number) ? number : undefined;
}

export class Dbf {
  readonly count: number;
  private readonly start: number;
  private readonly rowBytes: number;
  private readonly fields: Field[] = [];
  private readonly nulls: Record<string, unknown>;
  private readonly window: Window;
  private startsWithSpace = false;
  private unreadable = 0;
  private firstUnreadable = '';

  static async open(file: InputFile, shapes: InputFile, encoding: string | undefined): Promise<Dbf> {
    return new Dbf(file, await CodePage.of(shapes, file.read(29, 1)[0], encoding));
  }

  private constructor(
    private readonly file: InputFile,
    readonly codePage: CodePage,
  ) {
    const head = file.read(0, BLOCK);
    this.count = head.readUInt32LE(4);
    this.start = head.readUInt16LE(8);
    this.rowBytes = head.readUInt16LE(10);
    this.window = new Window(file);
    if (this.start < BLOCK || this.start + this.count * this.rowBytes > file.size) {
      throw new NetmendError(`${file.name} is cut off or damaged: it is too short for its ${this.count} rows.`);
    }
    this.readFields(file.read(0, this.start));
    this.nulls = nullRow(this.columns);
  }

  private readFields(header: Buffer): void {
    const blocks: Buffer[] = [];
    for (let at = BLOCK; at + BLOCK <= header.length && header[at] !== END_OF_FIELDS; at += BLOCK) {
      blocks.push(header.subarray(at, at + BLOCK));
    }
    const lengthWith = (widthOf: (block: Buffer) => number): number =>
      blocks.reduce((sum, block) => sum + widthOf(block), 1);
    const narrow = (block: Buffer): number => block[16];
    // Clipper widens text with the byte that counts decimals.
    const wide = (block: Buffer): number =>
      block.toString('latin1', 11, 12) === 'C' ? block.readUInt16LE(16) : block[16];
    const widthOf = lengthWith(wide) === this.rowBytes ? wide : narrow;
    if (lengthWith(widthOf) !== this.rowBytes && this.count > 0) {
      throw new NetmendError(`${this.file.name} is damaged: its fields do not add up to the length of a row.`);
    }
    const given = blocks.map((block) => {
      const end = block.subarray(0, 11).indexOf(0);
      return this.text(block, 0, end < 0 ? 11 : end, 10)?.trim() ?? '';
    });
    // Names that were cut to ten bytes may be the same.
    const names = new Set(given).size === given.length ? given : distinctNames(given, (name, suffix) => name + suffix);
    const renamed = renamings(given, names);
    if (renamed) this.file.warn(`${this.file.name} has fields of one name, so ${renamed}.`);
    const unread: string[] = [];
    let offset = 1;
    for (const [i, block] of blocks.entries()) {
      const letter = block.toString('latin1', 11, 12).toUpperCase();
      const width = widthOf(block);
      const column = columnOf(names[i], letter, width, block[17]);
      if (column) this.fields.push({ column, letter, offset, width });
      else unread.push(names[i]);
      offset += width;
    }
    if (unread.length > 0) {
      this.file.warn(
        `${this.file.name} has fields of types that a Shapefile may not have, such as memos. Left out: ${listNames(unread)}.`,
      );
    }
  }

  get columns(): Column[] {
    return this.fields.map(({ column }) => column);
  }

  /** Null where it is blank. */
  private text(bytes: Buffer, start: number, limit: number, width = limit - start): string | null {
    let end = start;
    let high = 0;
    for (let at = start; at < limit && bytes[at] !== 0; at++) {
      if (bytes[at] !== SPACE) end = at + 1;
      high |= bytes[at];
    }
    if (end === start) return null;
    return high < 128
      ? bytes.toString('latin1', start, end)
      : this.codePage.read(bytes.subarray(start, end), end - start >= width);
  }

  private value(bytes: Buffer, row: number, { column, letter, offset, width }: Field): unknown {
    let start = row + offset;
    const limit = start + width;
    if (letter === 'I') return bytes.readInt32LE(start);
    if (letter === 'C') return this.text(bytes, start, limit);
    while (start < limit && bytes[start] === SPACE) start++;
    const text = bytes[start] === STAR ? null : this.text(bytes, start, limit);
    if (text === null) return null;
    if (letter === 'L') return /^[TY1]/i.test(text) ? true : /^[FN0]/i.test(text) ? false : null;
    if (letter === 'D') return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
    const number = numberOf(text, column.type);
    if (number === undefined && this.unreadable++ === 0)
      this.firstUnreadable = `${quote(text)} in ${quote(column.name)}`;
    return number ?? null;
  }

  /** Undefined for a row that is marked as deleted. An error's message is a clause to follow the feature's name. */
  row(index: number): Record<string, unknown> | undefined {
    const at = this.window.reach(this.start + index * this.rowBytes, this.rowBytes);
    const { bytes } = this.window;
    if (bytes[at] === STAR) return undefined;
    // Some programs start every row with a zero byte. Among rows that start with a space, it is a lost sector.
    this.startsWithSpace ||= bytes[at] === SPACE;
    if (this.startsWithSpace && bytes[at] === 0 && !bytes.subarray(at, at + this.rowBytes).some(Boolean))
      throw new NetmendError('has only zero bytes for its row, so the .dbf is damaged');
    const properties = { ...this.nulls };
    for (const field of this.fields) put(properties, field.column.name, this.value(bytes, at, field));
    return properties;
  }

  /** After the last row. */
  warn(): void {
    this.codePage.warn();
    if (this.unreadable === 0) return;
    this.file.warn(
      `${this.file.name} has ${counted(this.unreadable, 'number')} that cannot be read, such as ${this.firstUnreadable}. Null stands in.`,
    );
  }
}
