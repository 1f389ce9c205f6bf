// The places of nodes by id, in memory that does not grow with the file.
//
// Nodes gather in a buffer, which holds a city. A full buffer is sorted and goes to a temporary file, in pages; only
// the first id of each page stays in memory. Pages whose ids go on rising form a run, so a sorted file, as nearly all
// are, is one run, and finding a node takes two binary searches and at most one read.

import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import type { Position } from 'geojson';
import { explain } from '../output/destination.js';
import { Scratch } from '../output/scratch.js';
import { UNITS_PER_DEGREE } from './elements.js';

const NODE_BYTES = 16;
const PAGE_NODES = 128;
const PAGE_BYTES = PAGE_NODES * NODE_BYTES;
const BUFFER_PAGES = 2 ** 14;
const CACHED_PAGES = 2 ** 14;

/** Node `i` has its id at `ids[2i]`, and its place at `places[4i + 2]` and `places[4i + 3]`, in the same bytes. */
class Nodes {
  readonly bytes: Uint8Array;
  readonly ids: Float64Array;
  readonly places: Int32Array;

  /** The system gives memory only to the part that is used. */
  constructor(pages: number) {
    this.bytes = new Uint8Array(pages * PAGE_BYTES);
    this.ids = new Float64Array(this.bytes.buffer);
    this.places = new Int32Array(this.bytes.buffer);
  }

  set(index: number, id: number, x: number, y: number): void {
    this.ids[2 * index] = id;
    this.places[4 * index + 2] = x;
    this.places[4 * index + 3] = y;
  }

  find(id: number, start: number, end: number): Position | undefined {
    const index = lastUpTo(id, this.ids, 2, start, end);
    if (index < start || this.ids[2 * index] !== id) return undefined;
    return [this.places[4 * index + 2] / UNITS_PER_DEGREE, this.places[4 * index + 3] / UNITS_PER_DEGREE];
  }

  sort(count: number): void {
    const ids = this.ids.slice(0, 2 * count);
    const places = new Int32Array(ids.buffer);
    const order = new Uint32Array(count).map((_, index) => index).sort((a, b) => ids[2 * a] - ids[2 * b]);
    for (let to = 0; to < count; to++) {
      const from = order[to];
      this.set(to, ids[2 * from], places[4 * from + 2], places[4 * from + 3]);
    }
  }
}

/** The last index whose id is at most `id`, or `start - 1`. */
function lastUpTo(id: number, ids: ArrayLike<number>, stride: number, start: number, end: number): number {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ids[stride * middle] <= id) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

class PagedNodes {
  private readonly scratch = new Scratch();
  private readonly path = this.scratch.path('nodes');
  private readonly descriptor = openSync(this.path, 'wx+');
  private readonly firstIds: number[] = [];
  private readonly runs: { start: number; end: number; lastId: number }[] = [];
  /** A page has one slot that it can take. */
  private readonly cache = new Nodes(CACHED_PAGES);
  private readonly pageInSlot = new Int32Array(CACHED_PAGES).fill(-1);

  append({ bytes, ids }: Nodes): void {
    try {
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      throw explain(error, `The temporary file ${this.path}`);
    }
    const last = this.runs.at(-1);
    const start = last && last.lastId <= ids[0] ? (this.runs.pop() ?? last).start : this.firstIds.length;
    for (let at = 0; at < ids.length; at += 2 * PAGE_NODES) this.firstIds.push(ids[at]);
    this.runs.push({ start, end: this.firstIds.length, lastId: ids[ids.length - 2] });
  }

  find(id: number): Position | undefined {
    for (const { start, end, lastId } of this.runs) {
      if (!(id >= this.firstIds[start] && id <= lastId)) continue;
      const page = lastUpTo(id, this.firstIds, 1, start, end);
      const slot = page % CACHED_PAGES;
      if (this.pageInSlot[slot] !== page) {
        readSync(this.descriptor, this.cache.bytes, slot * PAGE_BYTES, PAGE_BYTES, page * PAGE_BYTES);
        this.pageInSlot[slot] = page;
      }
      const position = this.cache.find(id, slot * PAGE_NODES, (slot + 1) * PAGE_NODES);
      if (position) return position;
    }
    return undefined;
  }

  close(): void {
    closeSync(this.descriptor);
    this.scratch.remove();
  }
}

export class NodeStore {
  private readonly buffer: Nodes;
  private count = 0;
  private sorted = true;
  private paged: PagedNodes | undefined;

  constructor(private readonly bufferPages: number = BUFFER_PAGES) {
    this.buffer = new Nodes(bufferPages);
  }

  get onDisk(): boolean {
    return this.paged !== undefined;
  }

  private sort(): void {
    if (!this.sorted) this.buffer.sort(this.count);
    this.sorted = true;
  }

  add(id: number, x: number, y: number): void {
    if (this.count === this.bufferPages * PAGE_NODES) {
      this.sort();
      this.paged ??= new PagedNodes();
      this.paged.append(this.buffer);
      this.count = 0;
    }
    if (this.count > 0 && id < this.buffer.ids[2 * this.count - 2]) this.sorted = false;
    this.buffer.set(this.count++, id, x, y);
  }

  /** Sorts what was added out of order, so calls should not alternate with `add`. */
  positionOf(id: number): Position | undefined {
    this.sort();
    return this.paged?.find(id) ?? this.buffer.find(id, 0, this.count);
  }

  close(): void {
    this.paged?.close();
    this.paged = undefined;
  }
}
