import type { Position } from 'geojson';
import { compareDistances, comparePositions, plan } from '../../geometry/positions.js';
import { compareInputOrder, mergeChain, sourcesOf } from '../../network/merge.js';
import { profileOf } from '../../network/space-of.js';
import { oppositeEnd } from '../../network/tails.js';
import type { End, Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { type Aggregate, anAggregate } from '../../properties/aggregate.js';
import { aSplitOn, namedIn, type SplitOn } from '../../properties/compare.js';
import { noteLosses } from '../../properties/losses.js';
import { checkOptions, isPosition, type Rules } from '../../support/options.js';
import type { Change, Result } from '../change.js';
import { keptNodes } from '../points/kept.js';
import { checkAggregate } from './aggregate.js';
import { type Chain, type ChainRules, courseOf, findChains, partOf, reverseChain } from './chains.js';

export interface RemoveFalseNodesOptions {
  /** A node stays where one of these properties changes; with `true`, where any does that describes the line. */
  splitOn?: SplitOn;
  /** How to combine a property's values. By default the longest piece that has one gives it. */
  aggregate?: Aggregate;
  /** The positions of nodes that must stay. */
  keep?: readonly Position[];
}

export const FALSE_NODE_RULES: Rules<RemoveFalseNodesOptions> = {
  splitOn: aSplitOn,
  aggregate: anAggregate,
  keep: { expected: 'a list of positions [x, y]', accepts: (value) => Array.isArray(value) && value.every(isPosition) },
};

export function chainRulesOf(workspace: Workspace, options: RemoveFalseNodesOptions): ChainRules {
  const { splitOn, keep, aggregate = {} } = options;
  const all = [splitOn].flat().includes(true) ? 'all' : undefined;
  const others = splitOn === undefined ? profileOf(workspace.network)?.splitOn : all;
  return {
    stops: { names: namedIn(splitOn), others, except: Object.keys(aggregate) },
    kept: keptNodes(workspace, keep),
  };
}

function compareLegs({ edge: a }: End, { edge: b }: End): number {
  return (
    compareInputOrder(a.attributes, b.attributes) ||
    comparePositions(a.coordinates[0], b.coordinates[0]) ||
    comparePositions(a.coordinates[1], b.coordinates[1])
  );
}

/** One-ways run as they ran. Otherwise the greater length decides, and on a tie the earliest piece. */
function oriented(chain: Chain): Chain {
  let forward = 0;
  let backward = 0;
  let earliest = chain[0];
  for (const leg of chain) {
    if (leg.atStart) forward += leg.edge.attributes.length;
    else backward += leg.edge.attributes.length;
    if (compareLegs(leg, earliest) < 0) earliest = leg;
  }
  return (compareDistances(forward, backward) || (earliest.atStart ? 1 : -1)) > 0 ? chain : reverseChain(chain);
}

export function applyChains(workspace: Workspace, found: Chain[], aggregate?: Aggregate): Change[] {
  const chains = found.map(oriented);
  // A user's function may throw, so all of them run before the graph is touched.
  const merged = chains.map((chain) =>
    mergeChain(workspace.network, chain.map(partOf), courseOf(workspace, chain), aggregate),
  );
  const changes: Change[] = [];
  chains.forEach((chain, n) => {
    const { attributes, differed, losses } = merged[n];
    for (let i = 1; i < chain.length; i++) {
      const sources = sourcesOf([chain[i - 1].edge, chain[i].edge]);
      changes.push({ kind: 'false node', at: plan(chain[i].at), sources, differed: differed[i - 1] });
    }
    noteLosses(changes[changes.length - 1], losses);
    for (const { edge } of chain) workspace.dropEdge(edge);
    workspace.addEdge(attributes, chain[0].node, oppositeEnd(chain[chain.length - 1]).node, chain[0].edge.directed);
  });
  workspace.sweep();
  return changes;
}

/** Joins each chain of lines that only continue one another into one line, and keeps every vertex. */
export function removeFalseNodes(network: Network, options: RemoveFalseNodesOptions = {}): Result {
  checkOptions('removeFalseNodes', options, FALSE_NODE_RULES);
  const workspace = new Workspace(network);
  checkAggregate(workspace.edges, options.aggregate ?? {});
  const chains = findChains(workspace, workspace.edges, chainRulesOf(workspace, options));
  return { changes: applyChains(workspace, chains, options.aggregate) };
}
