// Distances along the network from one node, as far as a limit. They tell a fault from a sound shape: an end that is
// close to a line because it has only just left that line has nothing to be joined to.
//
//         /                    |
//     ---+-----            ---------         left: a short stub, which stays. right: an undershoot.

import { beside } from '../geometry/positions.js';
import type { Edge, NodeId, Spot } from './types.js';
import type { Workspace } from './workspace.js';

/** Bound the work where the tolerance is far too large, or a node has thousands of edges. */
const MOST_NODES = 48;
const MOST_EDGES_AT_NODE = 64;

/** A join this much shorter than the way round is a real gain, whatever the tolerance. */
const WORTHWHILE_SAVING = 20;

export class Ways {
  private readonly workspace: Workspace;
  private readonly start: NodeId;
  private readonly firstEdge: Edge | undefined;
  private readonly limit: number;
  private reached?: Map<NodeId, number>;
  private walks?: Map<number, number[]>;

  /** `firstEdge` is the one edge at `start`, where that is a dangle: most are too long to need a search. */
  constructor(workspace: Workspace, start: NodeId, limit: number, firstEdge?: Edge) {
    this.workspace = workspace;
    this.start = start;
    this.limit = limit;
    this.firstEdge = firstEdge;
  }

  /** Whether a join of length `distance` would only close a tiny loop. */
  isShortcut(to: NodeId | Spot, distance: number): boolean {
    const way = typeof to === 'number' ? this.toNode(to) : this.toSpot(to);
    return way <= Math.min(this.limit, WORTHWHILE_SAVING * distance) * (1 + 1e-6);
  }

  toNode(node: NodeId): number {
    if (node === this.start) return 0;
    if (this.firstEdge && this.firstEdge.attributes.length > this.limit * (1 + 1e-6)) return Infinity;
    this.reached ??= this.search();
    return this.reached.get(node) ?? Infinity;
  }

  toSpot(spot: Spot): number {
    const { source, target } = spot.edge;
    return Math.min(this.through(source, spot, true), this.through(target, spot, false));
  }

  private through(node: NodeId, { edge, index, t, at }: Spot, forward: boolean): number {
    const toNode = this.toNode(node);
    if (toNode === Infinity) return Infinity;
    const { space } = this.workspace;
    const vertex = forward || t === 0 ? index : index + 1;
    const walked = this.walk(edge, forward)[forward ? vertex : edge.coordinates.length - 1 - vertex] ?? Infinity;
    return toNode + walked + space.distance(edge.coordinates[vertex], beside(space, at, edge.coordinates[vertex]));
  }

  /** The distance to each vertex of an edge from one of its ends, as far as the limit. */
  private walk(edge: Edge, forward: boolean): number[] {
    this.walks ??= new Map();
    const name = 2 * edge.id + Number(forward);
    let marks = this.walks.get(name);
    if (!marks) {
      marks = [0];
      const line = edge.coordinates;
      for (let n = 1; n < line.length && marks[n - 1] <= this.limit; n++) {
        const i = forward ? n : line.length - n;
        marks.push(marks[n - 1] + this.workspace.space.distance(line[i - 1], line[i]));
      }
      this.walks.set(name, marks);
    }
    return marks;
  }

  private search(): Map<NodeId, number> {
    const { workspace } = this;
    const reached = new Map([[this.start, 0]]);
    const open = new Set([this.start]);
    for (let settled = 0; open.size > 0 && settled < MOST_NODES; ) {
      let nearest = Infinity;
      for (const node of open) nearest = Math.min(nearest, reached.get(node) as number);
      // Nodes that tie are taken together, so the order of the edges does not decide which are reached.
      for (const node of [...open].filter((each) => (reached.get(each) as number) <= nearest * (1 + 1e-6))) {
        open.delete(node);
        settled++;
        if (workspace.degree(node) > MOST_EDGES_AT_NODE) continue;
        for (const edge of workspace.edgesAt(node)) {
          const other = edge.source === node ? edge.target : edge.source;
          const distance = (reached.get(node) as number) + edge.attributes.length;
          if (distance > this.limit * (1 + 1e-6) || distance >= (reached.get(other) ?? Infinity)) continue;
          reached.set(other, distance);
          open.add(other);
        }
      }
    }
    return reached;
  }
}
