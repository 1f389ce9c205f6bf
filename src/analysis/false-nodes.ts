// The false nodes that are faults of the input, and not the work of a repair.

import { PointTable } from '../geometry/point-table.js';
import { plan } from '../geometry/positions.js';
import { propertiesAllow, sourcesOf } from '../network/merge.js';
import { spaceOf } from '../network/space-of.js';
import type { End, Network } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';
import { partOf } from '../repairs/chains/chains.js';
import { chainRulesOf } from '../repairs/chains/remove-false-nodes.js';
import { twinPassages } from '../repairs/chains/twins.js';
import type { Change } from '../repairs/change.js';
import type { RepairOptions } from '../repairs/options.js';

/** Whether a street that is drawn once each way runs through a node, and nothing else meets there. */
function joinsTwins(network: Network, node: string): boolean {
  if (network.degree(node) !== 4 || network.inDegree(node) !== 2 || network.outDegree(node) !== 2) return false;
  return network.everyNeighbor(
    node,
    (next) => network.hasDirectedEdge(node, next) && network.hasDirectedEdge(next, node),
  );
}

/** Closing a gap leaves a false node too, but that one is no fault of the input. */
export function withoutNewFalseNodes(network: Network, changes: Change[]): Change[] {
  if (changes.length === 0) return changes;
  const space = spaceOf(network);
  const places = new PointTable();
  network.forEachNode((node, { x, y }) => {
    if (network.degree(node) === 2 || joinsTwins(network, node)) places.add(space.canonicalX(x), y);
  });
  return changes.filter(({ kind, at }) => kind !== 'false node' || places.find(space.canonicalX(at[0]), at[1]) >= 0);
}

/** Those that only `thorough` removes, one for each direction. Each node is judged alone, so a ring needs no seam. */
export function twinFalseNodes(workspace: Workspace, options: RepairOptions): Change[] {
  const { network } = workspace;
  if (network.directedSize === 0 || options.thorough || options.removeFalseNodes === false) return [];
  const { stops, kept } = chainRulesOf(workspace, options);
  const mayMerge = ([exit, next]: End[]): boolean =>
    propertiesAllow(network, { edge: exit.edge, opposite: exit.atStart }, partOf(next), stops);
  const found: Change[] = [];
  for (let node = 0; node < workspace.nodeKeys.length; node++) {
    if (workspace.degree(node) !== 4 || kept.has(node)) continue;
    const passages = twinPassages(workspace, workspace.endsAt(node)[0]);
    if (!passages?.every(mayMerge)) continue;
    for (const [exit, next] of passages)
      found.push({ kind: 'false node', at: plan(exit.at), sources: sourcesOf([exit.edge, next.edge]) });
  }
  return found;
}
