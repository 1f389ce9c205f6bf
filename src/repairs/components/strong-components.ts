// Tarjan's algorithm, with a stack of its own: that of graphology-components recurses, and overflows on a long road.

import { adjacency, type Links } from './links.js';

/** For each node, a node that stands for all those that it can both reach and be reached from. */
export function strongComponents(links: Links): Int32Array {
  const { nodes } = links;
  const { first, heads } = adjacency(links);
  const next = first.slice();
  const component = new Int32Array(nodes).fill(-1);
  // When each node was first seen, counting from 1, and the earliest such moment that it leads back to.
  const seen = new Int32Array(nodes);
  const low = new Int32Array(nodes);
  const path: number[] = [];
  const unassigned: number[] = [];
  let clock = 0;
  const enter = (node: number): void => {
    seen[node] = low[node] = ++clock;
    path.push(node);
    unassigned.push(node);
  };
  for (let start = 0; start < nodes; start++) {
    if (!seen[start]) enter(start);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (next[node] < first[node + 1]) {
        const head = heads[next[node]];
        // The arc is looked at again when the search comes back from its head.
        if (!seen[head]) enter(head);
        else {
          if (component[head] < 0) low[node] = Math.min(low[node], low[head]);
          next[node]++;
        }
        continue;
      }
      path.pop();
      if (low[node] === seen[node]) while (component[node] < 0) component[unassigned.pop() as number] = node;
    }
  }
  return component;
}
