// Networks without faults, to be damaged.

import { readFileSync } from 'node:fs';
import { fromGeoJSON, removeDuplicates, removeFalseNodes, splitAtJunctions, toGeoJSON } from '../../src/index.js';
import { between, distance, frameAt, fromOrigin, type Line, linesOf } from './lines.js';
import { seeded } from './random.js';

/** A real network in metres, with a node at each junction and nowhere else. No end is moved to get there. */
export function soundLines(path: string): Line[] {
  const network = fromGeoJSON(JSON.parse(readFileSync(path, 'utf8')));
  removeDuplicates(network);
  splitAtJunctions(network);
  removeDuplicates(network);
  removeFalseNodes(network);
  const lines = linesOf(toGeoJSON(network, { others: false }));
  const place =
    network.getAttribute('space') === 'planar' ? ([x, y]: number[]) => [x, y] : frameAt(lines[0][0]).toMetres;
  // A repeated vertex has no course to draw a fault along.
  return lines.map((line) => line.map(place).filter((at, i, all) => i === 0 || distance(all[i - 1], at) > 0));
}

/** About `count` streets on a warped grid of 80 m, with T-junctions and dead ends. `bends` is the most in one street. */
export function gridCity(count: number, bends: number, seed = 1): Line[] {
  const random = seeded(seed);
  const side = Math.ceil(Math.sqrt(count / 1.75));
  const jitter = (size: number): number => (random() - 0.5) * size;
  const corners = Array.from({ length: side * side }, (_, i) =>
    fromOrigin((i % side) * 80 + jitter(20), Math.floor(i / side) * 80 + jitter(20)),
  );
  const street = (a: number[], b: number[]): Line => {
    const inner = Math.floor(random() * (bends + 1));
    const middle = Array.from({ length: inner }, (_, n) =>
      between(a, b, (n + 1) / (inner + 1)).map((value) => value + jitter(3)),
    );
    return [a, ...middle, b];
  };
  const lines: Line[] = [];
  corners.forEach((corner, i) => {
    const [column, row] = [i % side, Math.floor(i / side)];
    const isRim = (value: number): boolean => value === 0 || value === side - 1;
    if (column < side - 1) lines.push(street(corner, corners[i + 1]));
    if (row === side - 1) return;
    // Leaving out only every other street of a column never leaves a corner with two.
    const optional = row % 2 === 1 && row < side - 2 && !isRim(column);
    const roll = optional ? random() : 1;
    if (roll > 0.6) lines.push(street(corner, corners[i + side]));
    else if (roll < 0.1) lines.push(street(corner, between(corner, corners[i + side], 0.5)));
  });
  return lines;
}
