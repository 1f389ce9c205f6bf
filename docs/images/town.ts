// A made-up town with every common fault, each drawn large enough to see.

import type { Position } from 'geojson';

/** Streets on a grid, as `x y` pairs. A vertex off the grid is a fault. */
const STREETS = [
  '0 0, 2 0',
  '2 0, 4.83 0',
  '5 0, 6.5 0',
  '6.5 0, 7 0, 7 1.92',
  '7 2.08, 7 5, 5 5',
  '5 5, 3.55 5',
  '3.42 5, 2 5',
  '2 5, 0 5, 0 3',
  '0 3, 0 1',
  '0 1, 0 0',
  '2 -0.6, 2 0',
  '2 0, 2 1',
  '2 1, 2 3',
  '2 3, 2 4.85',
  '5 0, 5 1',
  '5 1, 5 3',
  '5 3, 5 5',
  '5 5, 5 5.6',
  '-0.6 3, 0 3',
  '0 3, 2 3',
  '2 3, 2.9 3',
  '3.06 3, 5 3',
  '5 3, 7.17 3',
  '0 1, 2 1',
  '2 1, 5 1',
  '5 1, 7 1, 7.6 1',
  '1 1, 1 2, 2.18 2',
  '1 3.15, 1 4.3',
  '3 1, 3 2, 4 2, 4 2.85',
  '2.17 4, 5 4',
  '6 3.15, 6 4.85',
  '5.75 0, 5.75 1.17',
  '5.15 2, 6.3 2',
];

/** The long streets bend. They share their bends with the streets that end on them, so those still touch. */
function bend([x, y]: Position): Position {
  return [x + 0.22 * Math.sin(y * 0.85) + 0.06 * y, y + 0.25 * Math.sin(x * 0.7 + 0.6)];
}

export function parseLine(text: string): Position[] {
  return text.split(',').map((pair) => pair.trim().split(' ').map(Number));
}

/** With a vertex at each quarter of the grid. */
function densify(line: Position[]): Position[] {
  return line.flatMap((to, index) => {
    const from = line[Math.max(index - 1, 0)];
    const axis = from[0] === to[0] ? 1 : 0;
    const [low, high] = [Math.min(from[axis], to[axis]), Math.max(from[axis], to[axis])];
    const between: Position[] = [];
    for (let step = Math.floor(low * 4) + 1; step < high * 4; step++) between.push(to.with(axis, step / 4));
    return [...(from[axis] < to[axis] ? between : between.reverse()), to];
  });
}

export const town: Position[][] = STREETS.map((street) => densify(parseLine(street)).map(bend));
