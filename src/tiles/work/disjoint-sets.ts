import { IntList } from '../../support/int-list.js';

/** Union-find over the numbers from 0. A set goes by its lowest member. */
export class DisjointSets {
  private readonly parents = new IntList();

  constructor(size = 0) {
    while (this.size < size) this.add();
  }

  get size(): number {
    return this.parents.length;
  }

  add(): number {
    this.parents.push(this.size);
    return this.size - 1;
  }

  find(member: number): number {
    const { items } = this.parents;
    let at = member;
    while (items[at] !== at) at = items[at] = items[items[at]];
    return at;
  }

  /** Says whether they were in different sets. */
  join(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    this.parents.items[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }
}
