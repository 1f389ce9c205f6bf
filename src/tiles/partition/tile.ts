// A tile's file has every feature that passes through its rectangle, in the order of the input, and an index of their
// covers. A feature's *home* is the tile in which it starts; in the others it is a guest.

import Flatbush from 'flatbush';
import type { InputFeature } from '../../geojson/features.js';
import type { Box } from '../../geometry/box.js';
import { IntList } from '../../support/int-list.js';
import { type ByteWriter, viewOf } from '../work/bytes.js';
import type { WorkFile } from '../work/file.js';
import type { Folder } from '../work/folder.js';
import type { Plan } from './plan.js';
import { readFeature, recordEnd } from './record.js';

const BOX_BYTES = 32;
/** A read of its own costs a feature as much as this many bytes of one long read. */
const BYTES_FOR_READ = 2 ** 14;

/** What precedes a feature's record on its way to a tile: | source | home | count | boxes | */
export function writeLabel(writer: ByteWriter, source: number, home: number, boxes: Box[]): void {
  writer.int(source);
  writer.int(home);
  writer.int(boxes.length);
  for (const box of boxes) for (let i = 0; i < 4; i++) writer.double(box[i]);
}

function writeTile(folder: Folder, tile: number, bytes: Buffer): void {
  const view = viewOf(bytes);
  const [sources, homes, owners] = [new IntList(), new IntList(), new IntList()];
  const starts: number[] = [];
  const boxStarts: number[] = [];
  for (let at = 0; at < bytes.length; at = recordEnd(view, at)) {
    sources.push(view.getInt32(at, true));
    homes.push(view.getInt32(at + 4, true));
    let count = view.getInt32(at + 8, true);
    for (at += 12; count > 0; count--, at += BOX_BYTES) {
      owners.push(starts.length);
      boxStarts.push(at);
    }
    starts.push(at);
  }
  starts.push(bytes.length);
  const index = boxStarts.length > 0 ? new Flatbush(boxStarts.length) : undefined;
  const side = (at: number): number => view.getFloat64(at, true);
  for (const at of boxStarts) index?.add(side(at), side(at + 8), side(at + 16), side(at + 24));
  index?.finish();
  folder.write(`tile-${tile}`, undefined, {
    records: bytes,
    starts: Float64Array.from(starts),
    sources: sources.items.subarray(0, sources.length),
    homes: homes.items.subarray(0, homes.length),
    owners: owners.items.subarray(0, owners.length),
    index: new Uint8Array((index?.data as ArrayBuffer | undefined) ?? new ArrayBuffer(0)),
  });
}

/** Collects a batch of tiles from their shares of each sorted chunk. */
export function indexTiles(folder: Folder, { chunks, tiles, tilesInBatch }: Plan, batch: number): void {
  const first = batch * tilesInBatch;
  const count = Math.min(tilesInBatch, tiles - first);
  const shares = Array.from({ length: count }, (): Buffer[] => []);
  for (let chunk = 0; chunk + 1 < chunks.length; chunk++) {
    const file = folder.read(`sorted-${chunk}`);
    const bounds = file.doubles('bounds', first, first + count + 1);
    const bytes = file.bytes('shares', bounds[0], bounds[count]);
    for (let n = 0; n < count; n++) shares[n].push(bytes.subarray(bounds[n] - bounds[0], bounds[n + 1] - bounds[0]));
  }
  for (let n = 0; n < count; n++) writeTile(folder, first + n, Buffer.concat(shares[n]));
  folder.write(`indexed-${batch}`, undefined);
}

/** The place of `value` among ascending ones, each the first of `stride` numbers. It must be there. */
export function placeOf(values: Int32Array, value: number, stride = 1): number {
  let low = 0;
  for (let high = values.length / stride - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (values[stride * middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A feature is known here by its place in the tile. */
export class Tile {
  readonly sources: Int32Array;
  readonly homes: Int32Array;
  private readonly file: WorkFile<undefined>;
  private readonly starts: Float64Array;
  private records: Buffer | undefined;
  private index: { boxes: Flatbush; owners: Int32Array } | undefined;

  constructor(folder: Folder, tile: number) {
    this.file = folder.read(`tile-${tile}`);
    this.sources = this.file.ints('sources');
    this.homes = this.file.ints('homes');
    this.starts = this.file.doubles('starts');
  }

  readAll(): InputFeature[] {
    return this.readAtOnce([...this.sources.keys()]);
  }

  read(places: number[]): InputFeature[] {
    if (this.records || places.length * BYTES_FOR_READ > this.starts[this.sources.length])
      return this.readAtOnce(places);
    return this.file.whileOpen(() =>
      places.map((place) => {
        const bytes = this.file.bytes('records', this.starts[place], this.starts[place + 1]);
        return readFeature(bytes, viewOf(bytes), 0);
      }),
    );
  }

  /** Visits the features whose cover meets the box, some of them more than once. */
  search(box: Box, visit: (place: number) => void): void {
    if (this.sources.length === 0) return;
    this.index ??= { boxes: Flatbush.from(this.file.bytes('index').buffer), owners: this.file.ints('owners') };
    for (const id of this.index.boxes.search(box[0], box[1], box[2], box[3])) visit(this.index.owners[id]);
  }

  private readAtOnce(places: number[]): InputFeature[] {
    this.records ??= this.file.bytes('records');
    const { records, starts } = this;
    const view = viewOf(records);
    return places.map((place) => readFeature(records, view, starts[place]));
  }
}
