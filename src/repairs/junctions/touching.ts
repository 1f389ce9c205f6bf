// Picks out the few vertices that may be at a junction that has no node. It looks at every vertex, so it works on the
// segment tree's own arrays and allocates nothing.

import type { Position } from 'geojson';
import type { Box } from '../../geometry/box.js';
import type { Edge } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { Query } from '../../spatial/query.js';
import type { SegmentTree } from '../../spatial/segment-tree.js';
import { IntList } from '../../support/int-list.js';

/** Inner vertices are first tried this many at a time. */
const GROUP = 8;

/** Counts the segments at some vertices. Where all is well, those are the line's own and, at a node, one for each end. */
class SegmentCounter {
  private readonly workspace: Workspace;
  private readonly tree: SegmentTree;
  private readonly distance: number;
  private readonly query = new Query();
  private readonly found = new IntList();
  private readonly at = [0.5, 0.5];
  private readonly oneTreeHasAll: boolean;

  constructor(workspace: Workspace, tree: SegmentTree, distance: number) {
    const { batches, bounds } = workspace.segments;
    const { period } = workspace.space;
    this.workspace = workspace;
    this.tree = tree;
    this.distance = distance;
    this.oneTreeHasAll = batches.length === 1 && (period === 0 || bounds[2] - bounds[0] < period - 1);
  }

  /** Whether more segments than expected pass through the box of the vertices from `first` to `last`. */
  meetsMore(first: number, last: number, expected: number): boolean {
    const { query, found, at } = this;
    const { xy } = this.tree;
    let minX = xy[2 * first];
    let minY = xy[2 * first + 1];
    let maxX = minX;
    let maxY = minY;
    for (let i = 2 * first + 2; i <= 2 * last; i += 2) {
      minX = Math.min(minX, xy[i]);
      minY = Math.min(minY, xy[i + 1]);
      maxX = Math.max(maxX, xy[i]);
      maxY = Math.max(maxY, xy[i + 1]);
    }
    at[0] = Math.max(-minX, maxX);
    at[1] = Math.max(-minY, maxY);
    const { space } = this.workspace;
    const slack = this.workspace.rounding(at);
    const padX = slack + (this.distance && space.reachX(at[1], this.distance));
    const padY = slack + this.distance / space.scaleY;
    if (!this.oneTreeHasAll)
      return this.meetsMoreInAnyTree([minX - padX, minY - padY, maxX + padX, maxY + padY], expected);
    query.ax = query.bx = (minX + maxX) / 2;
    query.ay = query.by = (minY + maxY) / 2;
    query.padX = (maxX - minX) / 2 + padX;
    query.padY = (maxY - minY) / 2 + padY;
    found.length = 0;
    this.tree.collect(query, found, expected);
    return found.length > expected;
  }

  private meetsMoreInAnyTree(box: Box, expected: number): boolean {
    let count = 0;
    return this.workspace.segments.search(box, () => ++count > expected);
  }

  /** Whether each segment at these inner vertices makes clear headway one way, so that none can touch another. */
  runsOn(first: number, last: number): boolean {
    const { xy } = this.tree;
    const dx = xy[2 * last + 2] - xy[2 * first - 2];
    const dy = xy[2 * last + 3] - xy[2 * first - 1];
    const least = 1e-3 * (dx * dx + dy * dy);
    for (let i = 2 * first; i <= 2 * last + 2; i += 2) {
      if ((xy[i] - xy[i - 2]) * dx + (xy[i + 1] - xy[i - 1]) * dy <= least) return false;
    }
    return true;
  }

  /** Whether the steps from an inner vertex to its two neighbours are within a few degrees of each other. */
  mayTurnBack(vertex: number): boolean {
    const { xy } = this.tree;
    const ax = xy[2 * vertex - 2] - xy[2 * vertex];
    const ay = xy[2 * vertex - 1] - xy[2 * vertex + 1];
    const bx = xy[2 * vertex + 2] - xy[2 * vertex];
    const by = xy[2 * vertex + 3] - xy[2 * vertex + 1];
    return ax * bx + ay * by > 16 * Math.abs(ax * by - ay * bx);
  }
}

function scanLine(
  workspace: Workspace,
  counter: SegmentCounter,
  edge: Edge,
  start: number,
  end: number,
  nodesSeen: Uint8Array,
  sites: Position[],
): void {
  const { source, target } = edge;
  if (nodesSeen[source] === 0 && counter.meetsMore(start, start, workspace.degree(source)))
    sites.push(edge.coordinates[0]);
  nodesSeen[source] = 1;
  if (nodesSeen[target] === 0 && counter.meetsMore(end, end, workspace.degree(target)))
    sites.push(edge.coordinates[end - start]);
  nodesSeen[target] = 1;
  for (let first = start + 1; first < end; first += GROUP) {
    const last = Math.min(first + GROUP, end) - 1;
    if (last > first && counter.runsOn(first, last) && !counter.meetsMore(first, last, last - first + 2)) continue;
    for (let vertex = first; vertex <= last; vertex++) {
      if (counter.mayTurnBack(vertex) || counter.meetsMore(vertex, vertex, 2))
        sites.push(edge.coordinates[vertex - start]);
    }
  }
}

/** The vertices that may lie within `distance` of another line or another stretch of their own, or where a line may turn back. */
export function touchingVertices(workspace: Workspace, distance = 0): Position[] {
  const nodesSeen = new Uint8Array(workspace.nodeKeys.length);
  const sites: Position[] = [];
  for (const { tree, lines } of workspace.segments.batches) {
    const counter = new SegmentCounter(workspace, tree, distance);
    const linesSeen = new Uint8Array(lines.length);
    // In the tree's order, so that one search finds in the processor's cache what the last one fetched.
    for (let box = 0; box < tree.boxCount; box++) {
      const n = tree.lineOf[tree.runs.items[2 * tree.children[box]]];
      if (linesSeen[n] === 1 || lines[n].dropped) continue;
      linesSeen[n] = 1;
      scanLine(workspace, counter, lines[n], tree.starts[n], tree.starts[n + 1] - 1, nodesSeen, sites);
    }
  }
  return sites;
}
