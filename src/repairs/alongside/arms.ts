// The arms of a node are the lines that leave it. A street that is drawn once each way is one arm, so its dead end is a
// tip like any other, and its false nodes are passed like any other.

import type { Position } from 'geojson';
import { samePlace } from '../../geometry/positions.js';
import { isLift } from '../../network/levels.js';
import { oppositeEnd } from '../../network/tails.js';
import type { End, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import { areTwins, twinPassages } from '../chains/twins.js';

/** At a node with more ends than this, nothing is worked out for each pair of them. */
export const HUB = 32;

export function twinOf(workspace: Workspace, end: End): End | undefined {
  if (!end.edge.directed || workspace.degree(end.node) > HUB) return undefined;
  return workspace.endsAt(end.node).find((other) => other.edge.directed && areTwins(workspace, end, other));
}

export function countArms(workspace: Workspace, node: NodeId): number {
  const degree = workspace.degree(node);
  if (degree === 1 || degree > HUB || workspace.network.directedSize === 0) return degree;
  const ends = workspace.endsAt(node);
  const hasTwin = (end: End): boolean => ends.some((other) => other.edge.directed && areTwins(workspace, end, other));
  return degree - ends.filter((end) => end.edge.directed && end.atStart && hasTwin(end)).length;
}

/** The end by which a line goes on after leaving its edge by `exit`, where the node has no third arm. */
export function onward(workspace: Workspace, exit: End, kept: Set<NodeId>): End | undefined {
  const { edge, node } = exit;
  if (kept.has(node)) return undefined;
  if (workspace.degree(node) !== 2) return twinPassages(workspace, exit)?.[0][1];
  const next = workspace.otherEdge(node, edge);
  if (next === edge || isLift(next)) return undefined;
  const entry = endOf(next, next.source === node);
  return leadsBack(workspace, exit, entry) ? undefined : entry;
}

/** As twins do, and the two decks of a bridge. */
function leadsBack({ space }: Workspace, a: End, b: End): boolean {
  if (oppositeEnd(a).node !== oppositeEnd(b).node) return false;
  const courseFrom = ({ edge: { coordinates }, atStart }: End): Position[] =>
    (atStart ? coordinates : coordinates.toReversed()).filter(
      (at, i, line) => i === 0 || !samePlace(space, at, line[i - 1]),
    );
  const [there, back] = [courseFrom(a), courseFrom(b)];
  return there.length === back.length && there.every((at, i) => samePlace(space, at, back[i]));
}

/** A kept node stays where it is, and so does a lift, whose two nodes must be in one place. */
export function isPinned(workspace: Workspace, node: NodeId, kept: Set<NodeId>): boolean {
  return kept.has(node) || (workspace.levels.zTolerance !== undefined && workspace.edgesAt(node).some(isLift));
}
