import type { Position } from 'geojson';
import { samePlace } from '../geometry/positions.js';
import { isLift } from './levels.js';
import type { Edge, End, NodeId } from './types.js';
import { endOf, type Workspace } from './workspace.js';

export function oppositeEnd({ edge, atStart }: End): End {
  return endOf(edge, !atStart);
}

/** Where the line goes on after `end`'s node, if that is a false node on one level. */
export function continuation(workspace: Workspace, { edge, node }: End): End | undefined {
  if (workspace.degree(node) !== 2) return undefined;
  const next = workspace.otherEdge(node, edge);
  const isLevel = (each: Edge): boolean => !isLift(each) && !each.attributes.endLevels;
  if (next === edge || next.attributes.level !== edge.attributes.level) return undefined;
  return isLevel(edge) && isLevel(next) ? endOf(next, next.source === node) : undefined;
}

/** The edges behind a dangle, through false nodes, that begin within `length` of it: each by its nearer end. */
export function tailOf(workspace: Workspace, end: End, length: number): End[] {
  const tail = [end];
  for (let walked = end.edge.attributes.length; walked <= length; ) {
    const next = continuation(workspace, oppositeEnd(tail[tail.length - 1]));
    if (!next) break;
    tail.push(next);
    walked += next.edge.attributes.length;
  }
  return tail;
}

/** Where a dead end that is no longer than `length` starts: at a junction, or at the line's other free end. */
export function rootOfStub(workspace: Workspace, end: End, length: number): End | undefined {
  const longest = length * (1 + 1e-6);
  if (end.edge.attributes.length > longest) return undefined;
  const tail = tailOf(workspace, end, longest);
  return lengthOfTail(tail) <= longest ? oppositeEnd(tail[tail.length - 1]) : undefined;
}

export function lengthOfTail(tail: End[]): number {
  return tail.reduce((sum, { edge }) => sum + edge.attributes.length, 0);
}

/** The edges from a dangle to the place `root`, or as far toward it as nothing else joins them. */
export function edgesUpTo(workspace: Workspace, dangle: NodeId, root: Position): Edge[] {
  const edges: Edge[] = [];
  for (let end = workspace.freeEnd(dangle); end; ) {
    edges.push(end.edge);
    const far = oppositeEnd(end);
    end = samePlace(workspace.space, far.at, root) ? undefined : continuation(workspace, far);
  }
  return edges;
}
