// After its first pass, a step of `repair` looks only near the segments that edits have drawn since. Such a segment
// runs from a line's new end, `from`, to its next vertex, `to`.

import type { Position } from 'geojson';
import { PointTable } from '../geometry/point-table.js';
import { inclusive } from '../geometry/positions.js';
import { overlaps, touches, within } from '../geometry/segments.js';
import type { Edge, NodeId } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';

export interface Disturbance {
  /** The vertices that may now be at a junction without a node. */
  sites: Position[];
  /** The dangles that may now have a line within the tolerance. */
  dangles: NodeId[];
}

/** Searches that meet more segments than this for each edge cost more than a pass over the whole network. */
const SEGMENTS_PER_EDGE = 8;

/** One new segment, and the ways in which another segment a-b can form a junction with it. */
class NewSegment {
  private readonly from: Position;
  private readonly to: Position;
  private readonly slack: number;
  private innerAtTo = 0;
  private copies = 0;

  constructor(from: Position, to: Position, slack: number) {
    this.from = from;
    this.to = to;
    this.slack = slack;
  }

  /**
   * Where all is well, only ends lie at `from`, and at `to` at most the line's own inner vertex, met from both sides.
   *
   *            \ /
   *     from----v----to
   */
  passesVertex(vertex: Position, isEnd: boolean): boolean {
    if (within(vertex, this.from, 0)) return !isEnd;
    if (within(vertex, this.to, 0)) return !isEnd && ++this.innerAtTo > 2;
    return touches(this.from, this.to, vertex, this.slack);
  }

  /**
   *     a---from---b
   *          |
   */
  endsOn(end: Position, a: Position, b: Position): boolean {
    return !within(a, end, 0) && !within(b, end, 0) && touches(a, b, end, this.slack);
  }

  /**
   *     from--------to
   *            b----'      the line turns back at `to`, or another one shares its way from there
   */
  isRetracedBy(a: Position, b: Position): boolean {
    const far = within(a, this.to, 0) ? b : within(b, this.to, 0) ? a : undefined;
    if (!far) return false;
    return within(far, this.from, 0) ? ++this.copies > 1 : overlaps(this.to, this.from, far, this.slack);
  }
}

/**
 * Visits the segments within the tolerance of those drawn since `mark`: `start` gets each new segment, and returns its
 * visitor. Says whether it got through them all, which it gives up where a pass over the whole network is cheaper.
 */
export function aroundRedrawn(
  workspace: Workspace,
  mark: number,
  tolerance: number,
  start: (from: Position, to: Position) => (edge: Edge, index: number, a: Position, b: Position) => void,
): boolean {
  const { redrawn, space } = workspace;
  let budget = 1000 + SEGMENTS_PER_EDGE * workspace.edges.length;
  for (let next = mark; next < redrawn.length; next++) {
    const { from, to } = redrawn[next];
    const slack = Math.max(workspace.rounding(from), workspace.rounding(to));
    const reach = Math.max(inclusive(space, tolerance, from), slack * space.scaleY);
    const visit = start(from, to);
    const gaveUp = workspace.segments.around(from, to, reach, (edge, index, a, b) => {
      visit(edge, index, a, b);
      return --budget <= 0;
    });
    if (gaveUp) return false;
  }
  return true;
}

/** What the segments drawn since `mark` have come near. Undefined stands for the whole network. */
export function disturbanceSince(workspace: Workspace, mark: number, tolerance: number): Disturbance | undefined {
  const found: Disturbance = { sites: [], dangles: [] };
  const seen = new PointTable();
  const addSite = (at: Position): void => {
    if (seen.size === seen.add(at[0], at[1])) found.sites.push(at);
  };
  const isComplete = aroundRedrawn(workspace, mark, tolerance, (from, to) => {
    const segment = new NewSegment(from, to, Math.max(workspace.rounding(from), workspace.rounding(to)));
    return (edge, index, a, b) => {
      const isFirst = index === 0;
      const isLast = index === edge.coordinates.length - 2;
      if (isFirst && workspace.degree(edge.source) === 1) found.dangles.push(edge.source);
      if (isLast && workspace.degree(edge.target) === 1) found.dangles.push(edge.target);
      if (segment.passesVertex(a, isFirst)) addSite(a);
      if (segment.passesVertex(b, isLast)) addSite(b);
      if (segment.endsOn(from, a, b)) addSite(from);
      if (segment.isRetracedBy(a, b) || segment.endsOn(to, a, b)) addSite(to);
    };
  });
  return isComplete ? found : undefined;
}
