import { IntList } from './int-list.js';

/** Links the items that have the same hash, latest first. Items are numbered from 0 as they are added. */
export class HashChains {
  private heads: Int32Array;
  /** For each item: its hash, and the item before it in its bucket, or -1. */
  private readonly links = new IntList();

  constructor(expected: number) {
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(expected + 16))).fill(-1);
    this.links.reserve(2 * Math.ceil(1.3 * expected));
  }

  get size(): number {
    return this.links.length / 2;
  }

  add(hash: number): void {
    this.links.pushPair(hash, -1);
    if (this.size <= 2 * this.heads.length) {
      this.link(this.size - 1);
      return;
    }
    this.heads = new Int32Array(4 * this.heads.length).fill(-1);
    for (let item = 0; item < this.size; item++) this.link(item);
  }

  /** The latest item with this hash, or -1. */
  latest(hash: number): number {
    return this.seek(this.heads[hash & (this.heads.length - 1)], hash);
  }

  /** The item before this one with the same hash, or -1. */
  before(item: number): number {
    return this.seek(this.links.items[2 * item + 1], this.links.items[2 * item]);
  }

  private seek(from: number, hash: number): number {
    const { items } = this.links;
    let item = from;
    while (item >= 0 && items[2 * item] !== hash) item = items[2 * item + 1];
    return item;
  }

  private link(item: number): void {
    const bucket = this.links.items[2 * item] & (this.heads.length - 1);
    this.links.items[2 * item + 1] = this.heads[bucket];
    this.heads[bucket] = item;
  }
}
