// The findings that come from one-ways. They depend on a whole component, and `repair` mends none of them unasked.

import type { Network } from '../network/types.js';
import type { Workspace } from '../network/workspace.js';
import { findOutliers, type Outlier } from '../repairs/components/components.js';
import { adjacency, type Links, linksOf } from '../repairs/components/links.js';
import { islandChange } from '../repairs/components/remove-islands.js';
import type { Core } from '../repairs/components/traps.js';
import { findReversed, reversedChange } from '../repairs/flow/reversed.js';
import { type Finding, findingOf, spell } from './finding.js';

/** For lines that all run as drawn, as water does. So do streets that are drawn once each way, but most have a twin. */
export function isFlow(links: Links): boolean {
  const out = adjacency(links);
  const into = adjacency({ ...links, source: links.target, target: links.source });
  const leadsTo = new Int32Array(links.nodes).fill(-1);
  let twins = 0;
  for (let node = 0; node < links.nodes; node++) {
    for (let i = into.first[node]; i < into.first[node + 1]; i++) leadsTo[into.heads[i]] = node;
    for (let i = out.first[node]; i < out.first[node + 1]; i++) twins += Number(leadsTo[out.heads[i]] === node);
  }
  return twins <= links.source.length / 2;
}

export function longestInEachComponent(cores: Core[]): Core[] {
  const seen = new Set<number>();
  return cores.filter(({ component }) => !seen.has(component) && seen.add(component));
}

export function trapReason(
  network: Network,
  { length, canEnter, canLeave }: Pick<Outlier, 'length' | 'canEnter' | 'canLeave'>,
): string {
  const lines = `lines of ${spell(network, length)} in all`;
  if (canEnter !== canLeave) return `One-ways lead ${canEnter ? 'into' : 'out of'} ${lines}, but none leads back.`;
  return `No round trip leads through these ${lines}, because of their one-ways.`;
}

export function directionFindings(workspace: Workspace): Finding[] {
  const { network, space } = workspace;
  if (network.directedSize === 0) return [];
  const edges = workspace.edgesSince(0);
  const runAsDrawn = edges.every(({ directed, attributes }) => directed && !attributes.reversed);
  if (runAsDrawn && isFlow(linksOf(edges, workspace.nodeKeys.length))) {
    return findReversed(workspace).map((edge) => findingOf(network, reversedChange(space, edge), false));
  }
  return findOutliers(workspace, longestInEachComponent).map((trap) => ({
    ...findingOf(network, { ...islandChange(trap), kind: 'trap' }, false),
    reason: trapReason(network, trap),
  }));
}
