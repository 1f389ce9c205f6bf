/** Union-find over the numbers from 0. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, member) => member);
  }

  find(member: number): number {
    const { parent } = this;
    let at = member;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** The set goes on under the name of `other`'s. */
  join(member: number, other: number): void {
    this.parent[this.find(member)] = this.find(other);
  }
}
