// Picks out the few vertices that may be at a junction that has no node. It looks at every vertex, so it works on the
// segment tree's own arrays and allocates nothing.

import type { Position } from 'geojson';
import { IntList } from '../network/int-list.js';
import type { Batch } from '../network/segment-index.js';
import { Query, type SegmentTree } from '../network/segment-tree.js';
import type { Edge } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';

class Probe {
  private readonly workspace: Workspace;
  private readonly query = new Query();
  private readonly found = new IntList();
  private readonly at = [0.5, 0.5];
  private readonly oneTreeHasAll: boolean;

  constructor(workspace: Workspace) {
    const { batches, bounds } = workspace.segments;
    const { period } = workspace.space;
    this.workspace = workspace;
    this.oneTreeHasAll = batches.length === 1 && (period === 0 || bounds[2] - bounds[0] < period - 1);
  }

  /** Where all is well, a node is on the segments that end at it, and an inner vertex on its own two. */
  isSuspect(tree: SegmentTree, vertex: number, expected: number): boolean {
    const { workspace, query, found, at } = this;
    const { xy } = tree;
    at[0] = query.ax = query.bx = xy[2 * vertex];
    at[1] = query.ay = query.by = xy[2 * vertex + 1];
    query.padX = query.padY = workspace.rounding(at);
    if (!this.oneTreeHasAll) return isOnMore(workspace, at, expected);
    found.length = 0;
    tree.collect(query, found, expected);
    return found.length > expected;
  }
}

function isOnMore(workspace: Workspace, at: Position, expected: number): boolean {
  let count = 0;
  return workspace.segments.along(at, at, workspace.rounding(at), () => ++count > expected);
}

/** Whether the steps from a vertex to its two neighbours are within a few degrees of each other. */
function mayTurnBack(ax: number, ay: number, bx: number, by: number): boolean {
  return ax * bx + ay * by > 16 * Math.abs(ax * by - ay * bx);
}

function scan(workspace: Workspace, { tree, lines }: Batch<Edge>, nodesSeen: Uint8Array, sites: Position[]): void {
  const probe = new Probe(workspace);
  const { starts, lineOf, children, xy } = tree;
  const runs = tree.runs.items;
  const linesSeen = new Uint8Array(lines.length);
  // In the tree's order, so that one search finds in the processor's cache what the last one fetched.
  for (let box = 0; box < tree.boxCount; box++) {
    const n = lineOf[runs[2 * children[box]]];
    const edge = lines[n];
    if (linesSeen[n] === 1 || edge.dropped) continue;
    linesSeen[n] = 1;
    const first = starts[n];
    const last = starts[n + 1] - 1;
    for (let vertex = first; vertex <= last; vertex++) {
      let suspect: boolean;
      if (vertex === first || vertex === last) {
        const node = vertex === first ? edge.source : edge.target;
        suspect = nodesSeen[node] === 0 && probe.isSuspect(tree, vertex, workspace.degree(node));
        nodesSeen[node] = 1;
      } else {
        const x = xy[2 * vertex];
        const y = xy[2 * vertex + 1];
        suspect =
          mayTurnBack(xy[2 * vertex - 2] - x, xy[2 * vertex - 1] - y, xy[2 * vertex + 2] - x, xy[2 * vertex + 3] - y) ||
          probe.isSuspect(tree, vertex, 2);
      }
      if (suspect) sites.push(edge.coordinates[vertex - first]);
    }
  }
}

/** The vertices that may lie on another line or on another stretch of their own, or where a line may turn back. */
export function touchingVertices(workspace: Workspace): Position[] {
  const nodesSeen = new Uint8Array(workspace.nodeKeys.length);
  const sites: Position[] = [];
  for (const batch of workspace.segments.batches) scan(workspace, batch, nodesSeen, sites);
  return sites;
}

/** The same test for one vertex. */
export function mayTouch(workspace: Workspace, edge: Edge, index: number): boolean {
  const line = edge.coordinates;
  if (index === 0 || index === line.length - 1) {
    return isOnMore(workspace, line[index], workspace.degree(index === 0 ? edge.source : edge.target));
  }
  const [x, y] = line[index];
  return (
    mayTurnBack(line[index - 1][0] - x, line[index - 1][1] - y, line[index + 1][0] - x, line[index + 1][1] - y) ||
    isOnMore(workspace, line[index], 2)
  );
}
