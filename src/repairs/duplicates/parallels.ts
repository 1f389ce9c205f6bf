import { hashPoint } from '../../geometry/point-table.js';
import type { Edge } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { HashChains } from '../../support/hash-chains.js';

/** Finds the edges that may run between the same two nodes. Each call looks at those that are new since the last. */
export class Parallels {
  private readonly edges: Edge[];
  private readonly pairs: HashChains;

  constructor({ edges }: Workspace) {
    this.edges = edges;
    this.pairs = new HashChains(edges.length);
  }

  find(): Edge[][] {
    const { edges, pairs } = this;
    const shared = new Set<number>();
    for (let id = pairs.size; id < edges.length; id++) {
      const { source, target } = edges[id];
      const hash = hashPoint(Math.min(source, target), Math.max(source, target));
      pairs.add(hash);
      if (this.liveFrom(pairs.before(id)) >= 0) shared.add(hash);
    }
    return [...shared].map((hash) => {
      const group: Edge[] = [];
      for (let id = this.liveFrom(pairs.latest(hash)); id >= 0; id = this.liveFrom(pairs.before(id)))
        group.push(edges[id]);
      return group.reverse();
    });
  }

  private liveFrom(first: number): number {
    let id = first;
    while (id >= 0 && this.edges[id].dropped) id = this.pairs.before(id);
    return id;
  }
}
