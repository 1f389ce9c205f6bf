// Skew heaps of arcs, cheapest first, that can be melded and made cheaper as a whole. A heap is known by its top arc,
// and the empty one is -1. Of two arcs that cost the same, the lower number is first.

export class ArcHeaps {
  /** True for the top of a heap. Below it, the discounts of the arcs above are still to be taken off. */
  readonly cost: Float64Array;
  private readonly discounts: Float64Array;
  private readonly left: Int32Array;
  private readonly right: Int32Array;

  constructor(arcs: number) {
    this.cost = new Float64Array(arcs);
    this.discounts = new Float64Array(arcs);
    this.left = new Int32Array(arcs).fill(-1);
    this.right = new Int32Array(arcs).fill(-1);
  }

  discount(heap: number, amount: number): void {
    if (heap < 0) return;
    this.cost[heap] -= amount;
    this.discounts[heap] += amount;
  }

  withoutTop(heap: number): number {
    this.passDown(heap);
    return this.meld(this.left[heap], this.right[heap]);
  }

  meld(first: number, second: number): number {
    const { cost, left, right } = this;
    let top = -1;
    let last = -1;
    for (let a = first, b = second; ; ) {
      if (a < 0 || (b >= 0 && (cost[b] - cost[a] || b - a) < 0)) [a, b] = [b, a];
      if (last < 0) top = a;
      else left[last] = a;
      if (b < 0) return top;
      this.passDown(a);
      last = a;
      a = right[last];
      right[last] = left[last];
    }
  }

  private passDown(arc: number): void {
    this.discount(this.left[arc], this.discounts[arc]);
    this.discount(this.right[arc], this.discounts[arc]);
    this.discounts[arc] = 0;
  }
}
