// A .dbf. Every field is as wide as its longest value, so numbers keep all their digits, and only text can be too long.

import { quote } from '../../support/errors.js';
import type { AnyFeature, Batches } from '../batches.js';
import { type Cell, cellOf, type FittedColumn, ID_COLUMN } from '../table/columns.js';
import { distinctNames, listNames, renamings } from '../table/names.js';
import type { Table } from '../table/table.js';

const BLOCK = 32;
const NAME_BYTES = 10;
const TEXT_BYTES = 254;
const MOST_DECIMALS = 15;
const [DBASE_III, END_OF_FIELDS, END_OF_FILE] = [3, 13, 26];
/** A fixed date, so that the same input gives the same bytes. Years count from 1900. */
const DATE = [100, 1, 1];

export interface Encoder {
  /** For the .cpg. */
  label: string;
  /** Undefined for text that the encoding lacks a character of. */
  encode(text: string): Buffer | undefined;
}

export const UTF8: Encoder = { label: 'UTF-8', encode: (text) => Buffer.from(text) };

interface Field {
  column: FittedColumn;
  letter: 'C' | 'N' | 'D' | 'L';
  width: number;
  scale: number;
}

/** Readers take a field for an integer of 32 bits, one of 64 or a real by its width and decimals. */
function fieldFor(column: FittedColumn): Field {
  const { type } = column;
  const declared = (usual: number): number =>
    Number.isInteger(column.width) ? Math.min(Math.max(column.width as number, 1), TEXT_BYTES) : usual;
  if (type === 'boolean') return { column, letter: 'L', width: 1, scale: 0 };
  if (type === 'date') return { column, letter: 'D', width: 8, scale: 0 };
  if (type === 'int16' || type === 'int32') return { column, letter: 'N', width: Math.min(declared(9), 9), scale: 0 };
  if (type === 'int64') return { column, letter: 'N', width: Math.min(Math.max(declared(18), 10), 20), scale: 0 };
  if (!type.startsWith('float') && type !== 'decimal') return { column, letter: 'C', width: declared(1), scale: 0 };
  const scale = Math.min(Math.max(Number(column.scale ?? MOST_DECIMALS) || 1, 1), MOST_DECIMALS);
  return { column, letter: 'N', width: Math.max(declared(24), scale + 2), scale };
}

/** Empty for null. */
function textOf(cell: Cell, letter: Field['letter']): string {
  if (letter === 'L') return cell === null ? '?' : cell ? 'T' : 'F';
  if (cell === null || (letter === 'N' && typeof cell === 'number' && !Number.isFinite(cell))) return '';
  return letter === 'D' ? String(cell).replaceAll('-', '') : String(cell);
}

export class DbfWriter {
  private readonly fields: Field[];
  private readonly names: string[];
  private readonly cut = new Set<string>();
  private readonly blank = new Set<string>();
  private readonly infinite = new Set<string>();
  /** The encoding lacks a character. */
  unfit = false;

  constructor(
    private readonly table: Table,
    readonly encoder: Encoder,
  ) {
    const columns = table.idColumn ? [...table.columns, table.idColumn] : table.columns;
    // A table needs a field. This one is dropped when it is read.
    const standIn: FittedColumn = { name: ID_COLUMN, type: 'int32', inferred: true, holdsIds: true };
    this.fields = (columns.length > 0 ? columns : [standIn]).map(fieldFor);
    this.names = distinctNames(this.wanted(), (name, suffix) => {
      return (
        (this.shortened(name.replaceAll('\0', '').trim(), NAME_BYTES - suffix.length).trimEnd() || 'field') + suffix
      );
    });
  }

  private wanted(): string[] {
    return this.fields.map(({ column }) => column.name);
  }

  private encode(text: string): Buffer {
    const bytes = this.encoder.encode(text);
    this.unfit ||= !bytes;
    return bytes ?? Buffer.from(text);
  }

  private sizeOf(text: string): number {
    return this.encoder === UTF8 ? Buffer.byteLength(text) : this.encode(text).length;
  }

  /** The whole characters that fit. */
  private shortened(text: string, bytes: number): string {
    if (this.sizeOf(text) <= bytes) return text;
    let length = 0;
    let size = 0;
    for (const character of text) {
      size += this.sizeOf(character);
      if (size > bytes) break;
      length += character.length;
    }
    return text.slice(0, length);
  }

  measure(feature: AnyFeature): void {
    for (const field of this.fields) {
      const { column, letter } = field;
      const cell = cellOf(feature, column);
      if (cell === null || letter === 'L' || letter === 'D') continue;
      const text = textOf(cell, letter);
      const size = letter === 'N' ? text.length : this.sizeOf(text);
      if (size > TEXT_BYTES) this.cut.add(column.name);
      if (size > field.width) field.width = Math.min(size, TEXT_BYTES);
      if (letter === 'C' && (text === '' || text.endsWith(' ') || text.includes('\0'))) this.blank.add(column.name);
      if (letter === 'N' && text === '') this.infinite.add(column.name);
      // Programs round what they show to the field's decimals.
      const point = field.scale > 0 ? text.indexOf('.') : -1;
      if (point >= 0) field.scale = Math.min(Math.max(field.scale, text.length - point - 1), MOST_DECIMALS);
      if (field.scale > 0) field.width = Math.max(field.width, field.scale + 2);
    }
  }

  /** The names and columns that are cut short. */
  get losses(): number {
    return this.cut.size + this.wanted().filter((name, i) => name !== this.names[i]).length;
  }

  private get rowBytes(): number {
    return this.fields.reduce((sum, { width }) => sum + width, 1);
  }

  get bytes(): number {
    return BLOCK * (this.fields.length + 1) + 2 + this.table.count * this.rowBytes;
  }

  /** Sentences that follow the name of the file. */
  warnings(): string[] {
    const renamed = renamings(this.wanted(), this.names);
    const untyped = this.fields
      .filter(
        ({ letter, column }) =>
          letter === 'C' && column.type !== 'text' && (!column.inferred || column.type === 'json'),
      )
      .map(({ column }) => `${quote(column.name)} (${column.type})`);
    const named = (names: Set<string>): string => listNames([...names]);
    return [
      renamed !== undefined && `needs distinct names of at most ${NAME_BYTES} bytes, so ${renamed}.`,
      this.cut.size > 0 && `holds ${TEXT_BYTES} bytes of a text, so longer ones are cut in ${named(this.cut)}.`,
      untyped.length > 0 && `has no type for ${listNames(untyped, String)}, and holds the values as text.`,
      this.blank.size > 0 &&
        `cannot hold spaces at the end of a text, nor tell an empty one from null, as in ${named(this.blank)}.`,
      this.infinite.size > 0 && `has null for the infinite numbers in ${named(this.infinite)}.`,
    ].filter((warning) => warning !== false);
  }

  private header(): Buffer {
    const header = Buffer.alloc(BLOCK * (this.fields.length + 1) + 1);
    header.set([DBASE_III, ...DATE]);
    header.writeUInt32LE(this.table.count, 4);
    header.writeUInt16LE(header.length, 8);
    header.writeUInt16LE(this.rowBytes, 10);
    for (const [i, { letter, width, scale }] of this.fields.entries()) {
      const at = BLOCK * (i + 1);
      header.set(this.encode(this.names[i]), at);
      header.write(letter, at + 11);
      header.set([width, scale], at + 16);
    }
    header[header.length - 1] = END_OF_FIELDS;
    return header;
  }

  async *dbf(batches: Batches): AsyncGenerator<Uint8Array> {
    yield this.header();
    const { rowBytes } = this;
    for await (const batch of batches) {
      const bytes = Buffer.alloc(batch.length * rowBytes, ' ');
      let at = 0;
      for (const feature of batch) {
        at++;
        for (const { column, letter, width } of this.fields) {
          const text = textOf(cellOf(feature, column), letter);
          // Buffer.write leaves out a character that does not fit whole.
          if (letter === 'N')
            bytes.write(text, at + Math.max(0, width - text.length), Math.min(width, text.length), 'latin1');
          else if (this.encoder === UTF8) bytes.write(text, at, width);
          else bytes.set(this.encode(this.shortened(text, width)), at);
          at += width;
        }
      }
      yield bytes;
    }
    yield Uint8Array.of(END_OF_FILE);
  }
}
