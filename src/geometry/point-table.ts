const doubles = new Float64Array(2);
const words = new Int32Array(doubles.buffer);

export function hashPoint(x: number, y: number): number {
  // Adding zero turns -0 into 0, which has other bits.
  doubles[0] = x + 0;
  doubles[1] = y + 0;
  let mixed = Math.imul(words[0], 0x9e3779b1) ^ words[1];
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ words[2];
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) ^ words[3];
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Numbers distinct points 0, 1, 2, ... as they come, by hashing their bits: string keys cost several times as much. */
export class PointTable {
  size = 0;
  /** A point's number plus one, or 0 where the slot is free. */
  private slots: Int32Array;
  private coordinates: Float64Array;

  constructor(expected = 16) {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(expected, 16) * 2));
    this.slots = new Int32Array(capacity);
    this.coordinates = new Float64Array(capacity);
  }

  /** The point's number, or -1. */
  find(x: number, y: number): number {
    return this.slots[this.slotOf(x, y)] - 1;
  }

  /** The point's number, which is the old `size` when the point is new. */
  add(x: number, y: number): number {
    const slot = this.slotOf(x, y);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const id = this.size++;
    this.coordinates[2 * id] = x;
    this.coordinates[2 * id + 1] = y;
    this.slots[slot] = id + 1;
    if (2 * this.size === this.slots.length) this.grow();
    return id;
  }

  private slotOf(x: number, y: number): number {
    const { slots, coordinates } = this;
    const mask = slots.length - 1;
    for (let slot = hashPoint(x, y) & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot] - 1;
      if (id < 0 || (coordinates[2 * id] === x && coordinates[2 * id + 1] === y)) return slot;
    }
  }

  private grow(): void {
    const old = this.coordinates;
    this.slots = new Int32Array(2 * old.length);
    this.coordinates = new Float64Array(2 * old.length);
    this.coordinates.set(old);
    for (let id = 0; id < this.size; id++) this.slots[this.slotOf(old[2 * id], old[2 * id + 1])] = id + 1;
  }
}
