// The rows of an ordinary table, from the pages of an SQLite file. Every byte of a page must be accounted for, so damage
// that SQLite itself would read past is refused.
//
// A table is a B-tree. A page has a header, a list of where its cells are, free room, and the cells:
//
//   branch cell:  child page | highest key in it
//   leaf cell:    length | key | record, or its start and the first page of the rest
//   record:       length of the header | a type for each value | the values

import type { SQLiteValue } from 'node-sqlite3-wasm';
import { NetmendError } from '../../support/errors.js';
import { conversion } from '../input/conversion.js';
import type { InputFile } from '../input/input-file.js';
import { Window } from '../input/window.js';

export type Key = number | bigint;

/** A row that is older than some columns has no values for those. */
export type StoredRow = [key: Key, values: SQLiteValue[]];

const [BRANCH, LEAF] = [5, 13];
/** The first page starts with it. */
const FILE_HEADER_BYTES = 100;
const SMALLEST_PAGE = 480;
const UTF8 = 1;
/** SQLite's own limit. */
const MAX_DEPTH = 20;
/** By a value's type: null, six sizes of integer, a real, 0 and 1. Higher types are blobs and text. */
const VALUE_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];
const [REAL, ZERO, FIRST_BLOB] = [7, 8, 12];

function narrowed(integer: bigint): Key {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

export class Pages {
  private readonly window: Window;
  private readonly pageBytes: number;
  /** A page may end in bytes that are kept for an extension. */
  private readonly usable: number;
  /** No sound table has more than the file. */
  private pagesLeft: number;
  private page = 1;
  private at = 0;
  private lastKey: Key = -Infinity;

  constructor(
    private readonly file: InputFile,
    private readonly decode: (bytes: Buffer, start: number, end: number) => string,
  ) {
    const header = file.read(0, FILE_HEADER_BYTES);
    this.pageBytes = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
    this.usable = this.pageBytes - header[20];
    this.pagesLeft = file.size / this.pageBytes;
    if (this.usable < SMALLEST_PAGE || !Number.isInteger(Math.log2(this.pageBytes))) throw this.damaged();
    // The count of pages holds only if it was written with the last change.
    const stated = header.readUInt32BE(24) === header.readUInt32BE(92) ? header.readUInt32BE(28) : 0;
    if (!Number.isInteger(this.pagesLeft) || this.pagesLeft < stated) {
      throw new NetmendError(`${file.name} is cut off: its ${file.size} bytes end before its last page does.`);
    }
    if (header.readUInt32BE(56) > UTF8)
      throw conversion({ name: 'an SQLite database in UTF-16', extension: 'gpkg', layered: true }, file.path);
    this.window = new Window(file);
  }

  private damaged(): NetmendError {
    return new NetmendError(`${this.file.name} is cut off or damaged: its page ${this.page} does not add up.`);
  }

  private load(page: number): Buffer {
    if (!(Number.isInteger(page) && page > 0) || --this.pagesLeft < 0) throw this.damaged();
    const at = this.window.reach((page - 1) * this.pageBytes, this.pageBytes);
    return this.window.bytes.subarray(at, at + this.usable);
  }

  /** Seven bits to a byte, and eight in a ninth. */
  private varint(bytes: Buffer): Key {
    let value = 0;
    for (let i = 0; i < 7; i++) {
      if (this.at >= bytes.length) throw this.damaged();
      const byte = bytes[this.at++];
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    const eighth = bytes[this.at++] ?? 0;
    const wide = (BigInt(value) << 7n) | BigInt(eighth & 127);
    return narrowed(eighth < 128 ? wide : BigInt.asIntN(64, (wide << 8n) | BigInt(bytes[this.at++] ?? 0)));
  }

  private record(bytes: Buffer, start: number, end: number): SQLiteValue[] {
    this.at = start;
    const headerEnd = start + Number(this.varint(bytes));
    const values: SQLiteValue[] = [];
    let from = headerEnd;
    while (this.at < headerEnd) {
      const type = Number(this.varint(bytes));
      const to = from + (type >= FIRST_BLOB ? Math.floor((type - FIRST_BLOB) / 2) : VALUE_BYTES[type]);
      if (!(to <= end)) throw this.damaged();
      if (type >= FIRST_BLOB) values.push(type % 2 === 1 ? this.decode(bytes, from, to) : bytes.subarray(from, to));
      else if (to === from) values.push(type === 0 ? null : type - ZERO);
      else if (to - from < 8) values.push(bytes.readIntBE(from, to - from));
      else values.push(type === REAL ? bytes.readDoubleBE(from) : narrowed(bytes.readBigInt64BE(from)));
      from = to;
    }
    if (from !== end) throw this.damaged();
    return values;
  }

  /** How much of a record of this length lies in its cell. */
  private localBytes(length: number): number {
    const most = this.usable - 35;
    if (length <= most) return length;
    const least = Math.floor(((this.usable - 12) * 32) / 255) - 23;
    const filling = least + ((length - least) % (this.usable - 4));
    return filling <= most ? filling : least;
  }

  private joined(start: Buffer, length: number, first: number): Buffer {
    const pieces = [start];
    for (let size = start.length, next = first; size < length; size += this.usable - 4) {
      const page = this.load(next);
      pieces.push(page.subarray(4));
      next = page.readUInt32BE();
    }
    return Buffer.concat(pieces, length);
  }

  /** The bytes from the first cell to the end that no cell holds. */
  private freeBytes(bytes: Buffer, header: Buffer): number {
    let free = header[7];
    for (let at = header.readUInt16BE(1), last = 0; at !== 0; last = at, at = bytes.readUInt16BE(at)) {
      if (at <= last || at + 4 > bytes.length) throw this.damaged();
      free += bytes.readUInt16BE(at + 2);
    }
    return free;
  }

  /** The rows under a page, in the order of their keys, a leaf at a time. */
  *rows(page: number, depth = 0): Generator<StoredRow[]> {
    const bytes = this.load(page);
    this.page = page;
    const header = bytes.subarray(page === 1 ? FILE_HEADER_BYTES : 0);
    const isLeaf = header[0] === LEAF;
    const list = isLeaf ? 8 : 12;
    const count = header.readUInt16BE(3);
    if (!(isLeaf || header[0] === BRANCH) || depth > MAX_DEPTH || list + 2 * count > header.length)
      throw this.damaged();
    if (count === 0 && depth > 0) throw this.damaged();
    let unaccounted = bytes.length - (header.readUInt16BE(5) || 65_536) - this.freeBytes(bytes, header);
    const rows: StoredRow[] = [];
    const children: [page: number, highest: Key][] = [];
    for (let i = 0; i < count; i++) {
      const cell = header.readUInt16BE(list + 2 * i);
      this.at = isLeaf ? cell : cell + 4;
      const length = isLeaf ? Number(this.varint(bytes)) : 0;
      const key = this.varint(bytes);
      const start = this.at;
      const local = this.localBytes(length);
      const end = start + local + (local < length ? 4 : 0);
      if (length < 0 || end > bytes.length || key <= this.lastKey) throw this.damaged();
      unaccounted -= Math.max(4, end - cell);
      if (!isLeaf) {
        children.push([bytes.readUInt32BE(cell), key]);
        continue;
      }
      this.lastKey = key;
      const whole =
        local < length && this.joined(bytes.subarray(start, start + local), length, bytes.readUInt32BE(end - 4));
      rows.push([key, whole ? this.record(whole, 0, length) : this.record(bytes, start, end)]);
    }
    if (unaccounted !== 0) throw this.damaged();
    if (isLeaf) return yield rows;
    for (const [child, highest] of [...children, [header.readUInt32BE(8), Infinity] as const]) {
      yield* this.rows(child, depth + 1);
      if (this.lastKey > highest) throw this.damaged();
    }
  }
}
