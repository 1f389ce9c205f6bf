import type { Position } from 'geojson';
import { compareDistances, comparePositions, inclusive, plan } from '../../geometry/positions.js';
import { isLift } from '../../network/levels.js';
import { sourcesOf } from '../../network/merge.js';
import { dropSlivers } from '../../network/pieces.js';
import { oppositeEnd } from '../../network/tails.js';
import type { Edge, End, Network, NodeId } from '../../network/types.js';
import { endOf, Workspace } from '../../network/workspace.js';
import { aTolerance, checkOptions, type Rules } from '../../support/options.js';
import { countArms, onward, twinOf } from '../alongside/arms.js';
import { FALSE_NODE_RULES } from '../chains/remove-false-nodes.js';
import { type Change, compareChanges, type Result, untilSettled } from '../change.js';
import { keptNodes } from '../points/kept.js';

export interface RemoveSpursOptions {
  /** The longest dead end to drop: metres on longitude and latitude, otherwise the unit of the coordinates. */
  maxLength: number;
  /** The positions of nodes that must stay, with the dead ends that lead to them. */
  keep?: readonly Position[];
}

const RULES: Rules<RemoveSpursOptions> = { maxLength: aTolerance, keep: FALSE_NODE_RULES.keep };

export interface Spur {
  tip: Position;
  root: NodeId;
  edges: Edge[];
  length: number;
}

function spurFrom(workspace: Workspace, tip: End, maxLength: number, kept: Set<NodeId>): Spur | undefined {
  const longest = inclusive(workspace.space, maxLength, tip.at);
  const spur: Spur = { tip: plan(tip.at), root: tip.node, edges: [], length: 0 };
  for (let leg: End | undefined = tip; leg; leg = onward(workspace, oppositeEnd(leg), kept)) {
    spur.length += leg.edge.attributes.length;
    if (spur.length > longest || isLift(leg.edge)) return undefined;
    spur.edges.push(leg.edge, ...[twinOf(workspace, leg)?.edge ?? []].flat());
    spur.root = oppositeEnd(leg).node;
  }
  return spur;
}

/** Shortest first, and only while the root is still a junction: of two short prongs, the longer is the line's end. */
export function dropSpurs(
  workspace: Workspace,
  maxLength: number,
  kept: Set<NodeId>,
  goes?: (spur: Spur) => boolean,
): Change[] {
  const spurs: Spur[] = [];
  for (const edge of workspace.edges) {
    if (edge.dropped || edge.attributes.length > maxLength * (1 + 1e-6)) continue;
    for (const tip of [endOf(edge, true), endOf(edge, false)]) {
      const isTip = workspace.degree(tip.node) === 1 || (tip.atStart && countArms(workspace, tip.node) === 1);
      const spur = isTip && !kept.has(tip.node) && spurFrom(workspace, tip, maxLength, kept);
      if (spur && goes?.(spur) !== false) spurs.push(spur);
    }
  }
  spurs.sort((a, b) => compareDistances(a.length, b.length) || comparePositions(a.tip, b.tip));
  const changes = spurs.flatMap(({ tip, root, edges, length }): Change[] => {
    if (countArms(workspace, root) < 3) return [];
    dropSlivers(workspace, edges);
    return [{ kind: 'spur', at: tip, sources: sourcesOf(edges), distance: length }];
  });
  workspace.sweep();
  return changes;
}

/** Drops the short dead ends that stick out from a junction. A short line on its own stays. */
export function removeSpurs(network: Network, options: RemoveSpursOptions): Result {
  checkOptions('removeSpurs', options, RULES);
  const workspace = new Workspace(network);
  const kept = keptNodes(workspace, options.keep);
  return { changes: untilSettled([() => dropSpurs(workspace, options.maxLength, kept)]).sort(compareChanges) };
}
