/** A growing list of whole numbers that the garbage collector need not look into. */
export class IntList {
  items = new Int32Array(256);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(this.length + 1);
    this.items[this.length++] = value;
  }

  pushPair(first: number, second: number): void {
    this.push(first);
    this.push(second);
  }

  reserve(capacity: number): void {
    if (capacity <= this.items.length) return;
    const items = new Int32Array(Math.max(capacity, 2 * this.items.length));
    items.set(this.items);
    this.items = items;
  }
}
