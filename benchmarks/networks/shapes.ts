// Shapes on which simple code takes quadratic time. Each is made at a size `n`, and at a tenth of it.

import { damage } from './damage.js';
import { fromOrigin, type Line } from './lines.js';
import { seeded, shuffle } from './random.js';
import { gridCity } from './sound.js';

export interface Shape {
  name: string;
  n: number;
  tolerance?: number;
  lines(n: number): Line[];
}

const times = <Item>(n: number, make: (i: number) => Item): Item[] => Array.from({ length: n }, (_, i) => make(i));

const line = (...numbers: number[]): Line =>
  times(numbers.length / 2, (i) => fromOrigin(numbers[2 * i], numbers[2 * i + 1]));

/** Strokes of 5 m that touch nothing, 20 m apart. */
function strokes(n: number): Line[] {
  const random = seeded(1);
  const side = Math.ceil(Math.sqrt(n));
  return times(n, (i) => {
    const [x, y, angle] = [(i % side) * 20 + 5 * random(), Math.floor(i / side) * 20 + 5 * random(), 7 * random()];
    return line(x, y, x + 5 * Math.cos(angle), y + 5 * Math.sin(angle));
  });
}

function diagonals(count: number, extent: number): Line[] {
  const random = seeded(2);
  const near = (): number => (extent / 4) * random();
  return times(count, (i) =>
    i % 2
      ? line(near(), near(), extent - near(), extent - near())
      : line(near(), extent - near(), extent - near(), near()),
  );
}

/** Rows of strokes, turned by 45°, with a tenth as many long lines in the lanes between them. Nothing is near another. */
function slantedLanes(n: number): Line[] {
  const side = Math.ceil(Math.sqrt(n));
  const turned = (u: number, v: number): number[] => [(u - v) * Math.SQRT1_2, (u + v) * Math.SQRT1_2];
  const inLane = Math.ceil(n / 10 / side);
  const pitch = 20 + 4 * inLane;
  const short = times(n, (i) => {
    const [u, v] = [(i % side) * pitch, Math.floor(i / side) * pitch];
    return line(...turned(u, v), ...turned(u + 5, v + 2));
  });
  const long = times(n / 10, (i) => {
    const v = Math.floor(i / inLane) * pitch + 12 + 4 * (i % inLane);
    return line(...turned(0, v), ...turned(side * pitch, v));
  });
  return [...short, ...long];
}

/** A rim of `n` lines round `east`, 0, and what `inside` draws from each of its vertices, given the opposite one too. */
function wheel(n: number, east: number, inside: (at: number[], opposite: number[], i: number) => Line[]): Line[] {
  const rim = (i: number): number[] => {
    const angle = (2 * Math.PI * (i % n)) / n;
    return [east + n * Math.cos(angle), n * Math.sin(angle)];
  };
  return times(n, (i) => [line(...rim(i), ...rim(i + 1)), ...inside(rim(i), rim(i + n / 2), i)]).flat();
}

function star(n: number, radiusOf: (i: number) => number): Line[] {
  return times(n, (i) =>
    line(0, 0, radiusOf(i) * Math.cos((2 * Math.PI * i) / n), radiusOf(i) * Math.sin((2 * Math.PI * i) / n)),
  );
}

/** Lines of 50 m in bundles of `width`, each within 0.8 m of all the others in its bundle. */
function bundles(n: number, width: number): Line[] {
  const random = seeded(3);
  return times(n, (i) => {
    const y = 20 * Math.floor(i / width);
    return [0, 25, 50].map((x) => fromOrigin(x + 0.3 * random(), y + 0.7 * random()));
  });
}

/** Pairs of lines that meet in a node, with all the nodes within `radius` of one point. */
function cloud(n: number, radius: number): Line[] {
  const random = seeded(4);
  return times(n, (i) => {
    const polar = (r: number, turn: number): number[] => [r * Math.cos(turn), r * Math.sin(turn)];
    const turn = (2 * Math.PI * i) / n;
    const node = polar(radius * Math.sqrt(random()), turn);
    return [turn, turn + Math.PI / n].map((course) => line(...node, ...polar(n, course)));
  }).flat();
}

/** A mesh of `n` links of 0.3 m, so that each node has dozens of others within the tolerance. */
function fineMesh(n: number): Line[] {
  const random = seeded(5);
  const side = Math.ceil(Math.sqrt(n / 2));
  const nodes = times(side * side, (i) =>
    fromOrigin(0.3 * (i % side) + 0.1 * random(), 0.3 * Math.floor(i / side) + 0.1 * random()),
  );
  return nodes.flatMap((node, i) =>
    [(i + 1) % side > 0 ? nodes[i + 1] : undefined, nodes[i + side]].flatMap((next) => (next ? [[node, next]] : [])),
  );
}

export const SHAPES: Shape[] = [
  {
    name: 'one chain',
    n: 200_000,
    lines: (n) =>
      shuffle(
        times(n, (i) => line(5 * i, i % 2, 5 * i + 5, 1 - (i % 2))),
        seeded(1),
      ),
  },
  {
    name: 'undershoots onto one segment',
    n: 100_000,
    lines: (n) => [line(0, 0, 3 * n + 3, 0), ...times(n, (i) => line(3 * i + 3, 10, 3 * i + 3, 0.4))],
  },
  {
    name: 'overshoots across one long line',
    n: 100_000,
    lines: (n) => [
      times(n, (i) => fromOrigin(3 * i, 0.1 * (i % 2))),
      ...times(n, (i) => line(3 * i + 1.5, 10, 3 * i + 1.5, -0.4)),
    ],
  },
  { name: 'edges at one node', n: 100_000, lines: (n) => star(n, () => n) },
  {
    name: 'edges of mixed lengths at one node',
    n: 100_000,
    lines: (n) => star(n, (i) => n * (1 + ((i * 0.618034) % 1))),
  },
  { name: 'copies of one line', n: 100_000, lines: (n) => times(n, () => line(0, 0, 10, 5, 20, 0)) },
  {
    name: 'long diagonals among short lines',
    n: 100_000,
    lines: (n) => [...strokes(n), ...diagonals(n / 100, 20 * Math.sqrt(n))],
  },
  { name: 'parallel long diagonals among short lines', n: 100_000, lines: slantedLanes },
  {
    name: 'a tolerance far too large, on a city',
    n: 100_000,
    tolerance: 100_000,
    lines: (n) => damage(gridCity(n, 0)).lines,
  },
  { name: 'a tolerance far too large, on loose strokes', n: 100_000, tolerance: 100_000, lines: strokes },
  { name: 'near-parallel bundles of ten', n: 50_000, lines: (n) => bundles(n, 10) },
  { name: 'one near-parallel bundle', n: 10_000, lines: (n) => bundles(n, n) },
  { name: 'a cloud of nodes within the tolerance', n: 10_000, lines: (n) => cloud(n, 0.45) },
  { name: 'a mesh finer than the tolerance', n: 100_000, lines: fineMesh },
];

export const ENCLOSURE_SHAPES: Shape[] = [
  {
    name: 'spokes of three wheels',
    n: 60_000,
    lines: (n) => times(3, (hub) => wheel(n / 3, hub * n, (at) => [line(hub * n, 0, ...at)])).flat(),
  },
  {
    name: 'lines that cross in one point',
    n: 30_000,
    lines: (n) => wheel(2 * n, 0, (at, opposite, i) => (i < n ? [line(...at, ...opposite)] : [])),
  },
  { name: 'parallel long diagonals among short lines', n: 100_000, lines: slantedLanes },
];
