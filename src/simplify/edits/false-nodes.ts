import { semanticsOf } from '../../network/space-of.js';
import type { NodeId } from '../../network/types.js';
import { findChains } from '../../repairs/chains/chains.js';
import { applyChains } from '../../repairs/chains/remove-false-nodes.js';
import type { StreetMap } from '../streets/street-map.js';

function changesDirection(map: StreetMap, node: NodeId): boolean {
  if (map.workspace.degree(node) !== 2) return false;
  const [a, b] = map.workspace.endsAt(node).map(({ edge, atStart }) => map.flowOf({ edge, forward: atStart }));
  return a + b !== 0;
}

/**
 * Merges the lines that edits have left in a row, where they agree in everything. Other false nodes stay.
 * Returns the nodes that were touched since the last call.
 */
export function removeLeftNodes(map: StreetMap): NodeId[] {
  const { workspace, kept } = map;
  const fresh = [...new Set(map.fresh.splice(0))];
  const left = fresh.filter((node) => workspace.degree(node) === 2 && !kept.has(node));
  const edges = left.flatMap((node) => map.edgesAt(node)).sort((a, b) => a.id - b.id);
  const mayGo = new Set(left);
  const stays = (node: NodeId): boolean => !mayGo.has(node) || map.isPinned(node) || changesDirection(map, node);
  // A line that was opened says that it is two-way, where the next may say nothing.
  const except = semanticsOf(workspace.network).meaning.oneways.map(({ name }) => name);
  const ends = new Set(edges.flatMap(({ source, target }) => [source, target]).filter(stays));
  const chains = findChains(workspace, edges, {
    stops: { names: [], others: 'all', except },
    kept: ends,
    keepsTurns: true,
  });
  for (const chain of chains) for (const { edge } of chain) map.forgetEdge(edge);
  applyChains(workspace, chains);
  return fresh;
}
