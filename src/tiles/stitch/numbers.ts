// Numbers the nodes of the whole result from 0, in the order in which its lines meet them.

import { sheetsOf } from './merge.js';
import type { StitchedNetwork } from './network.js';

const UNNUMBERED = -1;

/** By part, the number of each node of its skeleton. */
export function numberNodes(network: StitchedNetwork, chunks: number[]): Int32Array[] {
  const atBorders = new Int32Array(network.borderCount).fill(UNNUMBERED);
  // Until it is met, a node on a border has that border's number here, counted down from -2.
  const numbers = Array.from(network.shares(), ([share]) =>
    share.ends.map((_, node) => (share.isOnBorder(node) ? -2 - network.borderOf(share, node) : UNNUMBERED)),
  );
  let next = 0;
  const meet = (own: Int32Array, node: number): void => {
    if (own[node] === UNNUMBERED) own[node] = next++;
    if (own[node] >= 0) return;
    const border = -2 - own[node];
    if (atBorders[border] === UNNUMBERED) atBorders[border] = next++;
    own[node] = atBorders[border];
  };
  for (const sheet of sheetsOf(network.parts, 'ends', chunks)) {
    for (let n = 0; n < sheet.size; n++) {
      meet(numbers[sheet.part(n)], sheet.int(n, 0));
      meet(numbers[sheet.part(n)], sheet.int(n, 1));
    }
  }
  return numbers;
}
