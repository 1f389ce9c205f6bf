import { PointTable } from '../geometry/point-table.js';
import { IntList } from './int-list.js';
import type { Edge } from './types.js';
import type { Workspace } from './workspace.js';

/** Finds edges that run between the same two nodes. Each call looks at the edges that are new since the last. */
export class Parallels {
  private readonly workspace: Workspace;
  private readonly pairs: PointTable;
  /** The latest edge of each pair of nodes, and for each edge the one of its pair before it, or -1. */
  private readonly latest = new IntList();
  private readonly earlier = new IntList();

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.pairs = new PointTable(workspace.edges.length);
  }

  find(): Edge[][] {
    const { pairs, latest, earlier } = this;
    const { edges } = this.workspace;
    const crowded = new Set<number>();
    for (let id = earlier.length; id < edges.length; id++) {
      const { source, target } = edges[id];
      const pair = pairs.add(Math.min(source, target), Math.max(source, target));
      if (pair === latest.length) latest.push(-1);
      let before = latest.items[pair];
      while (before >= 0 && edges[before].dropped) before = earlier.items[before];
      if (before >= 0) crowded.add(pair);
      earlier.push(before);
      latest.items[pair] = id;
    }
    return [...crowded].map((pair) => {
      const group: Edge[] = [];
      for (let id = latest.items[pair]; id >= 0; id = earlier.items[id]) if (!edges[id].dropped) group.push(edges[id]);
      return group.reverse();
    });
  }
}
