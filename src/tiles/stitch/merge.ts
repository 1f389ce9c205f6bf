// Puts the records of all parts into the order of the input, a few chunks of features at a time.

import { IntList } from '../../support/int-list.js';
import { readValue, viewOf } from '../work/bytes.js';
import { RECORD_HEAD } from '../work/streams.js';
import type { Part } from './part.js';

/** A sheet takes further chunks while it stays this small, since each costs a read of every part. */
const SHEET_BYTES = 2 ** 24;
const SHEET_FEATURES = 2 ** 22;

/** The records of some chunks, in order. */
export class Sheet {
  readonly chunksDone: number;
  readonly size: number;
  private readonly shares: Buffer[];
  private readonly order: Int32Array;
  /** For each record: | part | source | start | end | */
  private readonly records: Int32Array;

  constructor(parts: Part[], shares: Buffer[], first: number, end: number, chunksDone: number) {
    this.chunksDone = chunksDone;
    const records = new IntList();
    const places = new Int32Array(end - first + 1);
    shares.forEach((bytes, part) => {
      const view = viewOf(bytes);
      const { superseded } = parts[part];
      for (let at = 0; at < bytes.length; ) {
        const source = view.getInt32(at, true);
        const start = at + RECORD_HEAD;
        at = start + view.getInt32(at + 4, true);
        if (superseded.has(source)) continue;
        records.pushPair(part, source);
        records.pushPair(start, at);
        places[source - first + 1]++;
      }
    });
    this.size = records.length / 4;
    this.shares = shares;
    this.records = records.items;
    this.order = new Int32Array(this.size);
    for (let n = 1; n < places.length; n++) places[n] += places[n - 1];
    for (let at = 0; at < records.length; at += 4) this.order[places[records.items[at + 1] - first]++] = at;
  }

  part(n: number): number {
    return this.records[this.order[n]];
  }

  bytes(n: number): Uint8Array {
    const at = this.order[n];
    const { buffer, byteOffset } = this.shares[this.records[at]];
    return new Uint8Array(buffer, byteOffset + this.records[at + 2], this.records[at + 3] - this.records[at + 2]);
  }

  /** The first or the second number of a pair. */
  int(n: number, place: 0 | 1): number {
    const at = this.order[n];
    return this.shares[this.records[at]].readInt32LE(this.records[at + 2] + 4 * place);
  }

  value<Value>(n: number): Value {
    const at = this.order[n];
    return readValue(this.shares[this.records[at]], this.records[at + 2], this.records[at + 3]);
  }
}

export function* sheetsOf(parts: Part[], stream: string, chunks: number[]): Generator<Sheet> {
  const bounds = parts.map(({ file }) => file.doubles(`bounds of ${stream}`));
  const bytesBefore = chunks.map((_, chunk) => bounds.reduce((sum, own) => sum + (own[chunk] ?? 0), 0));
  const fits = (first: number, end: number): boolean =>
    bytesBefore[end] - bytesBefore[first] <= SHEET_BYTES && chunks[end] - chunks[first] <= SHEET_FEATURES;
  for (let first = 0, end = 1; end < chunks.length; first = end++) {
    while (fits(first, end + 1)) end++;
    const shares = parts.map(({ file }, n) => file.bytes(stream, bounds[n][first] ?? 0, bounds[n][end] ?? 0));
    yield new Sheet(parts, shares, chunks[first], chunks[end], end);
  }
}

/** Each value with the number of its part. */
export function* valuesOf<Value>(parts: Part[], stream: string, chunks: number[]): Generator<[Value, part: number]> {
  for (const sheet of sheetsOf(parts, stream, chunks))
    for (let n = 0; n < sheet.size; n++) yield [sheet.value(n), sheet.part(n)];
}
