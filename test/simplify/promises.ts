// What must hold of every simplification.

import assert from 'node:assert/strict';
import { MultiGraph, MultiUndirectedGraph } from 'graphology';
import { checkInvariants } from '../support/invariants.js';
import { components } from '../support/lines.js';

export function reachable(network, from) {
  const reached = new Set([from]);
  for (const node of reached) network.forEachOutboundNeighbor(node, (next) => reached.add(next));
  return reached;
}

export const deadEnds = (network) => network.filterNodes((node) => network.degree(node) === 1);

export const levelsAt = (network, node) =>
  [...new Set(network.mapEdges(node, (_edge, { level }) => `${level}`))].sort();

export function stored(network) {
  const Graph = network.type === 'undirected' ? MultiUndirectedGraph : MultiGraph;
  return Graph.from(JSON.parse(JSON.stringify(network.export())));
}

/** Reachability is tried from at most `starts` nodes. */
export function checkPromises(before, after, changes, starts = 12) {
  checkInvariants(after);
  assert.equal(components(after), components(before), 'components');
  const told = new Set(
    [...changes, ...after.mapEdges((_edge, attributes) => attributes)].flatMap(({ sources }) => sources),
  );
  before.forEachEdge((_edge, { sources }) => assert(told.has(sources[0]), `feature ${sources[0]} is unaccounted for`));

  const stays = (node) =>
    after.hasNode(node) && after.getNodeAttribute(node, 'x') === before.getNodeAttribute(node, 'x');
  for (const node of deadEnds(before)) assert(stays(node) && after.degree(node) === 1, `dead end ${node} is lost`);
  const stayed = before.filterNodes(stays);
  for (let n = 0; n < stayed.length; n += Math.ceil(stayed.length / starts)) {
    const [was, is] = [before, after].map((network) => reachable(network, stayed[n]));
    assert(
      stayed.every((node) => !was.has(node) || is.has(node)),
      `less can be reached from ${stayed[n]}`,
    );
  }
}
