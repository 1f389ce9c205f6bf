// Distances along the network from one node, as far as a limit. They tell a fault from a sound shape: an end that is
// close to a line because it has only just left that line has nothing to be joined to.
//
//         /                    |
//     ---+-----            ---------         left: a short stub, which stays. right: an undershoot.

import { beside } from '../geometry/positions.js';
import type { Edge, LineLocation, NodeId } from './types.js';
import type { Workspace } from './workspace.js';

/** Bound the work where the tolerance is far too large, or a node has thousands of edges. */
const MOST_JUNCTIONS = 10;
const MOST_FALSE_NODES = 5000;
const MOST_EDGES_AT_NODE = 16;

/** A join this much shorter than the way round is a real gain, whatever the tolerance. */
const WORTHWHILE_SAVING = 20;

export class NetworkDistances {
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
  isShortcut(to: NodeId | LineLocation, distance: number): boolean {
    const way = typeof to === 'number' ? this.toNode(to) : this.toLocation(to);
    return way <= Math.min(this.limit, WORTHWHILE_SAVING * distance) * (1 + 1e-6);
  }

  toNode(node: NodeId): number {
    if (node === this.start) return 0;
    if (this.firstEdge && this.firstEdge.attributes.length > this.limit * (1 + 1e-6)) return Infinity;
    this.reached ??= this.search();
    return this.reached.get(node) ?? Infinity;
  }

  toLocation(location: LineLocation): number {
    const { source, target } = location.edge;
    return Math.min(this.through(source, location, true), this.through(target, location, false));
  }

  private through(node: NodeId, { edge, index, t, at }: LineLocation, forward: boolean): number {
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

  /** Dijkstra's search over junctions. It runs through false nodes without a stop, as they offer no choice. */
  private search(): Map<NodeId, number> {
    const { workspace } = this;
    const reached = new Map([[this.start, 0]]);
    const distanceTo = (node: NodeId): number => reached.get(node) ?? Infinity;
    let open = [this.start];
    const follow = (from: NodeId, first: Edge): void => {
      let distance = distanceTo(from);
      for (let node = from, edge = first, steps = 0; steps < MOST_FALSE_NODES; steps++) {
        node = edge.source === node ? edge.target : edge.source;
        distance += edge.attributes.length;
        if (distance > this.limit * (1 + 1e-6) || distance >= distanceTo(node)) return;
        const isNew = !reached.has(node);
        reached.set(node, distance);
        if (workspace.degree(node) !== 2) {
          if (isNew && workspace.degree(node) > 2) open.push(node);
          return;
        }
        edge = workspace.otherEdge(node, edge);
      }
    };
    for (let settled = 0; open.length > 0 && settled < MOST_JUNCTIONS; ) {
      // Nodes that tie are taken together, so the order of the edges does not decide which are reached.
      const nearest = open.reduce((least, node) => Math.min(least, distanceTo(node)), Infinity) * (1 + 1e-6);
      const next = open.filter((node) => distanceTo(node) <= nearest);
      open = open.filter((node) => distanceTo(node) > nearest);
      settled += next.length;
      for (const node of next) {
        if (workspace.degree(node) <= MOST_EDGES_AT_NODE)
          for (const edge of workspace.edgesAt(node)) follow(node, edge);
      }
    }
    return reached;
  }
}
