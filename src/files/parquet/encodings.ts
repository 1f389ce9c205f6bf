// The values of a page. hyparquet's decoders believe the counts in their input, and one wrong byte can make them fill
// the heap, which no handler catches. So runs are decoded here, and the other decoders get counts that were checked.
// They are not on its main entry, which is why its version is pinned.

import type { Encoding, SchemaElement } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { byteStreamSplit } from 'hyparquet/src/encoding.js';
import { readPlain } from 'hyparquet/src/plain.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import type { UnpackBudget } from '../input/unpack-block.js';
import type { Stored } from './leaf-types.js';

export interface Bytes {
  view: DataView;
  offset: number;
}

export const bytesOf = ({ buffer, byteOffset, length }: Uint8Array): Bytes => ({
  view: new DataView(buffer, byteOffset, length),
  offset: 0,
});

export function take(bytes: Bytes, length: number): Uint8Array {
  const { view, offset } = bytes;
  if (!(length >= 0 && offset + length <= view.byteLength)) throw new Error('a length is wrong');
  bytes.offset += length;
  return new Uint8Array(view.buffer, view.byteOffset + offset, length);
}

/** Bytes that come after their length. */
export function takeCounted(bytes: Bytes): Uint8Array {
  bytes.offset += 4;
  return take(bytes, bytes.view.getUint32(bytes.offset - 4, true));
}

/** Fills `values` with integers of `width` bits, which come as repeats of one value and as packed groups of eight. */
export function readRuns<Values extends Uint8Array | Uint32Array>(
  source: Uint8Array,
  width: number,
  values: Values,
): Values {
  if (width > 32) throw new Error('a width is wrong');
  const bytes = bytesOf(source);
  for (let at = 0; at < values.length && width > 0; ) {
    const header = readVarInt(bytes) >>> 0;
    const count = Math.min((header >>> 1) * (header & 1 ? 8 : 1), values.length - at);
    const run = take(bytes, Math.ceil(((header & 1 ? count : 1) * width) / 8));
    if (header & 1) unpackBits(run, width, values, at, at + count);
    else
      values.fill(
        run.reduceRight((value, byte) => value * 256 + byte, 0),
        at,
        at + count,
      );
    at += count;
  }
  return values;
}

function unpackBits(
  run: Uint8Array,
  width: number,
  values: Uint8Array | Uint32Array,
  start: number,
  end: number,
): void {
  for (let at = start, bit = 0; at < end; at++) {
    let value = 0;
    for (let filled = 0; filled < width; ) {
      const count = Math.min(8 - (bit & 7), width - filled);
      value |= ((run[bit >>> 3] >> (bit & 7)) & ((1 << count) - 1)) << filled;
      filled += count;
      bit += count;
    }
    values[at] = value;
  }
}

function readDeltas<Values extends Int32Array | BigInt64Array>(bytes: Bytes, values: Values): Values {
  const ahead = { ...bytes };
  const [blockSize, miniblocks, count] = [readVarInt(ahead), readVarInt(ahead), readVarInt(ahead)];
  if (!(miniblocks > 0 && blockSize >= miniblocks && (blockSize / miniblocks) % 8 === 0) || count !== values.length)
    throw new Error('a count is wrong');
  deltaBinaryUnpack(bytes, count, values);
  return values;
}

function readLengthsFirst(bytes: Bytes, count: number): Uint8Array[] {
  return Array.from(readDeltas(bytes, new Int32Array(count)), (length) => take(bytes, length));
}

/** Each value shares a start with the one before. */
function readPrefixed(bytes: Bytes, count: number, budget: UnpackBudget): Uint8Array[] {
  const shared = readDeltas(bytes, new Int32Array(count));
  let previous: Uint8Array = new Uint8Array();
  return readLengthsFirst(bytes, count).map((rest, index) => {
    if (shared[index] < 0 || shared[index] > previous.length) throw new Error('a length is wrong');
    budget.spend(shared[index]);
    previous = Buffer.concat([previous.subarray(0, shared[index]), rest]);
    return previous;
  });
}

/** The fewest bytes that a value takes. */
function sizeOf({ type, type_length: length = 0 }: SchemaElement): number {
  if (type === 'FIXED_LEN_BYTE_ARRAY') return length > 0 ? length : Infinity;
  return type === 'BOOLEAN' ? 1 / 8 : type === 'INT96' ? 12 : type === 'INT64' || type === 'DOUBLE' ? 8 : 4;
}

/** In any encoding but the dictionary's. */
export function readValues(
  bytes: Bytes,
  count: number,
  encoding: Encoding,
  element: SchemaElement,
  budget: UnpackBudget,
): ArrayLike<Stored> {
  const { type = 'BYTE_ARRAY', type_length: length } = element;
  const isBytes = type.endsWith('BYTE_ARRAY');
  if (count === 0) return [];
  if (encoding === 'PLAIN' || encoding === 'BYTE_STREAM_SPLIT') {
    if (count * sizeOf(element) > bytes.view.byteLength - bytes.offset) throw new Error('a count is wrong');
    if (encoding !== 'PLAIN') return byteStreamSplit(bytes, count, type, length);
    if (type === 'BYTE_ARRAY') return Array.from({ length: count }, () => takeCounted(bytes));
    return readPlain(bytes, type, count, length);
  }
  if (encoding === 'RLE' && type === 'BOOLEAN')
    return Array.from(readRuns(takeCounted(bytes), 1, new Uint8Array(count)), Boolean);
  if (encoding === 'DELTA_BINARY_PACKED' && type === 'INT32') return readDeltas(bytes, new Int32Array(count));
  if (encoding === 'DELTA_BINARY_PACKED' && type === 'INT64') return readDeltas(bytes, new BigInt64Array(count));
  if (encoding === 'DELTA_LENGTH_BYTE_ARRAY' && isBytes) return readLengthsFirst(bytes, count);
  if (encoding === 'DELTA_BYTE_ARRAY' && isBytes) return readPrefixed(bytes, count, budget);
  if (encoding === 'ALP') return alpDecode(bytes, count, type);
  throw new Error('its encoding is unknown');
}
