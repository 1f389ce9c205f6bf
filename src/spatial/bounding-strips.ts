// Long lines that fan out from a hub all have boxes that cover one another. But neighbours in the tree run nearly the
// same way, so a thin strip in their direction holds them far more tightly than a box.
//
//     +--------/-/
//     |     /-/  |      the box, and the strip in it
//     |  /-/     |
//     /-/--------+

import type { IntList } from '../support/int-list.js';
import type { Query } from './query.js';

/** The arrays of a segment tree. */
interface PackedTree {
  xy: Float64Array;
  runs: IntList;
  children: Int32Array;
  boxCount: number;
}

export class BoundingStrips {
  /** For each inner node: a unit vector across the strip, and the least and greatest distance along that vector. */
  private readonly values: Float64Array;
  private readonly firstNode: number;

  constructor(firstNode: number, count: number) {
    this.firstNode = firstNode;
    this.values = new Float64Array(4 * count);
  }

  /** Fits a node's strip to the boxes from `first` up to `end`, which are all those below it. */
  fit(node: number, { xy, runs, children }: PackedTree, first: number, end: number): void {
    const sample = 2 * runs.items[2 * children[(first + end) >> 1]];
    const angle = Math.atan2(xy[sample + 3] - xy[sample + 1], xy[sample + 2] - xy[sample]);
    const [x, y] = [-Math.sin(angle), Math.cos(angle)];
    let least = Infinity;
    let greatest = -Infinity;
    for (let box = first; box < end; box++) {
      const start = runs.items[2 * children[box]];
      for (let vertex = start; vertex <= start + Math.max(runs.items[2 * children[box] + 1], 1); vertex++) {
        const across = x * xy[2 * vertex] + y * xy[2 * vertex + 1];
        least = Math.min(least, across);
        greatest = Math.max(greatest, across);
      }
    }
    this.values.set([x, y, least, greatest], 4 * (node - this.firstNode));
  }

  misses(node: number, { ax, ay, bx, by, padX, padY }: Query, margin: number): boolean {
    const { values } = this;
    const i = 4 * (node - this.firstNode);
    const a = values[i] * ax + values[i + 1] * ay;
    const b = values[i] * bx + values[i + 1] * by;
    const pad = Math.abs(values[i]) * padX + Math.abs(values[i + 1]) * padY + 2 * margin;
    return Math.max(a, b) + pad < values[i + 2] || Math.min(a, b) - pad > values[i + 3];
  }
}

export function stripsOf(tree: PackedTree, levelEnds: number[], nodeSize: number): BoundingStrips {
  const strips = new BoundingStrips(tree.boxCount, levelEnds[levelEnds.length - 1] - tree.boxCount);
  for (let level = 1; level < levelEnds.length; level++) {
    const span = nodeSize ** level;
    for (let node = levelEnds[level - 1], first = 0; node < levelEnds[level]; node++, first += span) {
      strips.fit(node, tree, first, Math.min(first + span, tree.boxCount));
    }
  }
  return strips;
}
