// One leaf column, an entry at a time, with one page of it in memory: a row group may hold a whole country.
//
// An entry has two levels. Its definition level counts the optional and repeated fields on its path that are present,
// so only at the highest is there a value. Its repetition level says which list it continues, and 0 starts a row.

import * as zlib from 'node:zlib';
import type { ColumnMetaData, Encoding, SchemaElement } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { NetmendError, quote } from '../../support/errors.js';
import type { InputFile } from '../input/input-file.js';
import { MAX_TOKEN_LENGTH, MIB } from '../input/limits.js';
import type { UnpackBudget, Unpacker } from '../input/unpack-block.js';
import { type Bytes, bytesOf, readRuns, readValues, take, takeCounted } from './encodings.js';
import type { Stored } from './leaf-types.js';

type PageHeader = ReturnType<typeof parquetHeader>;

export interface Levels {
  definition: number;
  repetition: number;
}

const MAX_PAGE_BYTES = 1024 * MIB;
const MAX_PAGE_ENTRIES = 2 ** 25;
const NONE = new Uint8Array();

export class LeafCursor {
  private position = 0;
  private end = 0;
  /** The entries of the row group that are in later pages. */
  private unread = 0;
  private unpack: Unpacker | undefined;
  private dictionary: unknown[] | undefined;
  private count = 0;
  private at = 0;
  private valueAt = 0;
  private definitions: Uint8Array = NONE;
  private repetitions: Uint8Array = NONE;
  private stored: ArrayLike<Stored> = [];
  private indexes: Uint32Array | undefined;

  constructor(
    private readonly file: InputFile,
    private readonly budget: UnpackBudget,
    readonly path: string[],
    private readonly element: SchemaElement,
    private readonly highest: Levels,
    private readonly convert: (stored: Stored) => unknown,
  ) {}

  /** Moves to a row group. */
  open(chunk: ColumnMetaData, unpack: Unpacker | undefined): void {
    const [data, dictionary] = [Number(chunk.data_page_offset), Number(chunk.dictionary_page_offset)];
    this.position = dictionary > 0 && (dictionary < data || data === 0) ? dictionary : data;
    this.end = this.position + Number(chunk.total_compressed_size);
    this.unread = Number(chunk.num_values);
    this.unpack = unpack;
    this.dictionary = undefined;
    if (!(this.position >= 4 && this.end <= this.file.size && this.unread >= 0)) this.fail('it lies outside the file');
  }

  fail(cause: string): never {
    throw new NetmendError(`${this.file.name} is damaged in the column ${quote(this.path.join('.'))}: ${cause}.`);
  }

  get finished(): boolean {
    return this.at === this.count && this.unread === 0;
  }

  /** Of the next entry. */
  definition(): number {
    if (this.at === this.count) this.turnPage();
    return this.highest.definition && this.definitions[this.at];
  }

  /** Of the next entry, or 0 at the end. */
  repetition(): number {
    if (this.highest.repetition === 0 || this.finished) return 0;
    if (this.at === this.count) this.turnPage();
    return this.repetitions[this.at];
  }

  /** Passes an entry that stops short of the field at this definition level. */
  skip(definition: number): void {
    if (this.definition() >= definition) this.fail('it disagrees with its neighbours about a null');
    this.at++;
  }

  value(): unknown {
    if (this.definition() !== this.highest.definition) this.fail('a value is missing');
    this.at++;
    if (this.indexes) return (this.dictionary as unknown[])[this.indexes[this.valueAt++]];
    try {
      return this.convert(this.stored[this.valueAt++]);
    } catch (error) {
      this.fail((error as Error).message);
    }
  }

  private turnPage(): void {
    try {
      do this.readPage();
      while (this.at === this.count);
    } catch (error) {
      if (error instanceof NetmendError) throw error;
      // Any other kind of error is a decoder that ran off the end of its bytes.
      this.fail((error as Error).name === 'Error' ? (error as Error).message : 'a page cannot be decoded');
    }
  }

  /** Its length is not stated, and it may hold a long value as a statistic. */
  private readHeader(): PageHeader {
    for (let size = 256; ; size *= 16) {
      const left = this.end - this.position;
      const bytes = bytesOf(this.file.read(this.position, Math.min(size, left)));
      try {
        const header = parquetHeader(bytes);
        this.position += bytes.offset;
        return header;
      } catch {
        if (size >= left || size >= MAX_TOKEN_LENGTH) throw new Error("a page's header cannot be read");
      }
    }
  }

  private readPage(): void {
    if (this.unread === 0 || this.position >= this.end) throw new Error('it has too few values');
    const header = this.readHeader();
    const { type, compressed_page_size: packedSize, uncompressed_page_size: size, crc } = header;
    if (!(Number.isInteger(packedSize) && packedSize >= 0 && this.position + packedSize <= this.end && size >= 0))
      throw new Error("a page's length is wrong");
    if (size > MAX_PAGE_BYTES) throw new Error('a page is larger than the limit of 1 GiB');
    this.budget.spend(size);
    const packed = this.file.read(this.position, packedSize);
    this.position += packedSize;
    // Node has crc32 from 20.15 on.
    if (crc !== undefined && zlib.crc32 && zlib.crc32(packed) !== crc >>> 0)
      throw new Error("a page's checksum is wrong");
    const { dictionary_page_header: dictionary, data_page_header: first, data_page_header_v2: second } = header;
    if (type === 'DICTIONARY_PAGE' && dictionary) {
      if (!(dictionary.num_values >= 0 && dictionary.num_values <= MAX_PAGE_ENTRIES))
        throw new Error('a count is wrong');
      const stored = readValues(this.unpacked(packed, size), dictionary.num_values, 'PLAIN', this.element, this.budget);
      this.dictionary = Array.from(stored, this.convert);
    } else if (type === 'DATA_PAGE' && first) {
      const bytes = this.unpacked(packed, size);
      const levels = (highest: number, encoding: Encoding): Uint8Array => {
        if (highest > 0 && encoding !== 'RLE') throw new Error('the encoding of its levels is unknown');
        return highest > 0 ? takeCounted(bytes) : NONE;
      };
      const repetitions = levels(this.highest.repetition, first.repetition_level_encoding);
      const definitions = levels(this.highest.definition, first.definition_level_encoding);
      this.decode(first, repetitions, definitions, bytes);
    } else if (type === 'DATA_PAGE_V2' && second) {
      // Here the levels are not packed with the values.
      const bytes = bytesOf(packed);
      const repetitions = take(bytes, second.repetition_levels_byte_length);
      const definitions = take(bytes, second.definition_levels_byte_length);
      const rest = packed.subarray(bytes.offset);
      const values = second.is_compressed === false ? bytesOf(rest) : this.unpacked(rest, size - bytes.offset);
      this.decode(second, repetitions, definitions, values);
    } else if (type !== 'INDEX_PAGE') throw new Error("a page's type is unknown");
  }

  private unpacked(packed: Uint8Array, size: number): Bytes {
    if (!this.unpack && packed.length !== size) throw new Error("a page's length is wrong");
    return bytesOf(this.unpack && size > 0 ? this.unpack(packed, size) : packed);
  }

  private decode(
    { num_values: count, encoding }: { num_values: number; encoding: Encoding },
    repetitions: Uint8Array,
    definitions: Uint8Array,
    bytes: Bytes,
  ): void {
    if (!(count >= 0 && count <= this.unread)) throw new Error('a count is wrong');
    if (count > MAX_PAGE_ENTRIES) throw new Error(`a page has more than the limit of ${MAX_PAGE_ENTRIES} values`);
    this.budget.spend(count);
    this.unread -= count;
    [this.count, this.at, this.valueAt] = [count, 0, 0];
    this.repetitions = readLevels(repetitions, this.highest.repetition, count);
    this.definitions = readLevels(definitions, this.highest.definition, count);
    let present = count;
    for (let i = 0; i < this.definitions.length; i++) if (this.definitions[i] < this.highest.definition) present--;
    this.indexes = undefined;
    if (present > 0 && (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY')) {
      const [width] = take(bytes, 1);
      this.indexes = readRuns(take(bytes, bytes.view.byteLength - bytes.offset), width, new Uint32Array(present));
      if (largest(this.indexes) >= (this.dictionary?.length ?? 0)) throw new Error('a value is not in its dictionary');
    } else this.stored = readValues(bytes, present, encoding, this.element, this.budget);
  }
}

function largest(values: Uint8Array | Uint32Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

function readLevels(bytes: Uint8Array, highest: number, count: number): Uint8Array {
  if (highest === 0) return NONE;
  const levels = readRuns(bytes, 32 - Math.clz32(highest), new Uint8Array(count));
  if (largest(levels) > highest) throw new Error('a level is too high');
  return levels;
}
