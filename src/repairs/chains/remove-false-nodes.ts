import type { Position } from 'geojson';
import { compareDistances, plan } from '../../geometry/positions.js';
import { compareInputOrder, mergeAttributes, sourcesOf } from '../../network/merge.js';
import { oppositeEnd } from '../../network/tails.js';
import type { EdgeAttributes, Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { differences, put } from '../../properties/values.js';
import { checkOptions, isPosition, type Rules, someNames } from '../../support/options.js';
import type { Change, Result } from '../change.js';
import { type Aggregate, aggregateOver, anAggregate, checkAggregate } from './aggregate.js';
import { type Chain, type ChainRules, courseOf, findChains, reverseChain } from './chains.js';

export interface RemoveFalseNodesOptions {
  /** A node stays where one of these properties changes. */
  splitOn?: string | readonly string[];
  /** How to combine a property's values. By default the longest piece that has one gives it. */
  aggregate?: Aggregate;
  /** The positions of nodes that must stay. */
  keep?: readonly Position[];
}

export const FALSE_NODE_RULES: Rules<RemoveFalseNodesOptions> = {
  splitOn: someNames,
  aggregate: anAggregate,
  keep: { expected: 'a list of positions [x, y]', accepts: (value) => Array.isArray(value) && value.every(isPosition) },
};

export function chainRulesOf(workspace: Workspace, { splitOn = [], keep = [] }: RemoveFalseNodesOptions): ChainRules {
  return { splitOn: [splitOn].flat(), kept: new Set(keep.flatMap((at) => workspace.nodesAt(at))) };
}

/** One-ways run as they ran. Otherwise the greater length decides, and on a tie the earliest piece. */
function oriented(chain: Chain): Chain {
  let forward = 0;
  let backward = 0;
  let earliest = chain[0];
  for (const leg of chain) {
    if (leg.atStart) forward += leg.edge.attributes.length;
    else backward += leg.edge.attributes.length;
    if (compareInputOrder(leg.edge.attributes, earliest.edge.attributes) < 0) earliest = leg;
  }
  return (compareDistances(forward, backward) || (earliest.atStart ? 1 : -1)) > 0 ? chain : reverseChain(chain);
}

function attributesOf(workspace: Workspace, chain: Chain, aggregate: Aggregate): EdgeAttributes {
  const pieces = chain.map((leg) => leg.edge);
  const attributes = mergeAttributes(
    pieces.toSorted(
      ({ attributes: a }, { attributes: b }) => compareDistances(b.length, a.length) || compareInputOrder(a, b),
    ),
  );
  attributes.coordinates = courseOf(workspace, chain);
  attributes.length = pieces.reduce((sum, piece) => sum + piece.attributes.length, 0);
  for (const [name, how] of Object.entries(aggregate)) {
    const value = aggregateOver(attributes.reversed ? pieces.toReversed() : pieces, name, how);
    if (value !== undefined && attributes.properties) put(attributes.properties, name, value);
  }
  return attributes;
}

export function applyChains(workspace: Workspace, found: Chain[], aggregate: Aggregate = {}): Change[] {
  const chains = found.map(oriented);
  // A user's function may throw, so all of them run before the graph is touched.
  const merged = chains.map((chain) => attributesOf(workspace, chain, aggregate));
  const changes: Change[] = [];
  chains.forEach((chain, n) => {
    for (let i = 1; i < chain.length; i++) {
      const a = chain[i - 1].edge;
      const b = chain[i].edge;
      const differed = differences(a.attributes.properties, b.attributes.properties).filter(
        (name) => !Object.hasOwn(aggregate, name),
      );
      changes.push({ kind: 'false node', at: plan(chain[i].at), sources: sourcesOf([a, b]), differed });
    }
    for (const { edge } of chain) workspace.dropEdge(edge);
    workspace.addEdge(merged[n], chain[0].node, oppositeEnd(chain[chain.length - 1]).node, chain[0].edge.directed);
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
