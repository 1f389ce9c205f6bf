export interface Sampled<Item> {
  items: Item[];
  /** The weight that each stands for. */
  step: number;
}

/** The item at every n-th unit of weight, where n doubles whenever there are too many. A heavy item is in it many times. */
export class Sample<Item> implements Sampled<Item> {
  items: Item[] = [];
  step = 1;
  private readonly most: number;
  private seen = 0;
  private next = 0;

  /** `most` must be even. */
  constructor(most: number) {
    this.most = most;
  }

  /** Whether the next item is one to `add`. */
  wants(weight = 1): boolean {
    this.seen += weight;
    return this.next < this.seen;
  }

  add(item: Item): void {
    while (this.next < this.seen) {
      this.next += this.step;
      if (this.items.push(item) < this.most) continue;
      this.items = this.items.filter((_, n) => n % 2 === 0);
      this.step *= 2;
    }
  }

  merge({ items, step }: Sampled<Item>): void {
    for (const item of items) if (this.wants(step)) this.add(item);
  }
}
