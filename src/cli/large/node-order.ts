import { FIRST_NODE_KEY } from '../../geojson/graph-builder.js';
import { compareInputOrder } from '../../network/merge.js';
import type { Network } from '../../network/types.js';

/**
 * The network with its nodes numbered in the order in which the output meets them. A repair's own keys tell when each
 * node was made, which tiles cannot know, and the ids in a file must not depend on how it was made.
 */
export function withNodesInOrder(network: Network): Network {
  const copy = network.nullCopy() as Network;
  const keys = new Map<string, string>();
  const keyOf = (node: string): string => {
    const key = keys.get(node) ?? copy.addNode(String(FIRST_NODE_KEY + keys.size), network.getNodeAttributes(node));
    keys.set(node, key);
    return key;
  };
  const edges = [...network.edgeEntries()].sort((a, b) => compareInputOrder(a.attributes, b.attributes));
  for (const { edge, attributes, source, target, undirected } of edges)
    copy[undirected ? 'addUndirectedEdgeWithKey' : 'addDirectedEdgeWithKey'](
      edge,
      keyOf(source),
      keyOf(target),
      attributes,
    );
  return copy;
}
