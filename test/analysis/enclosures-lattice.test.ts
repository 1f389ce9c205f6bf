// Random lines on a small lattice are full of overlaps, touches and triple crossings. On whole numbers the count of
// blocks is known exactly; moved to where the coordinates round, it must stay the same.

import fc from 'fast-check';
import type { Position } from 'geojson';
import { describe, expect, test, vi } from 'vitest';
import { enclosures, extendLines, fromGeoJSON, type Network } from '../../src/index.js';
import { type Blocks, box, lineStrings, path, polygonOf, totalArea, validBlocks } from './enclosures-checks.js';

vi.setConfig({ testTimeout: 120_000 });

const RUNS = { seed: 1, numRuns: 100 };

const coordinate = fc.integer({ min: 0, max: 8 });
const aPoint = fc.tuple(coordinate, coordinate);
const aLine = fc.oneof(
  fc.array(aPoint, { minLength: 2, maxLength: 4 }),
  aPoint.map(([x, y]) => box(x, y, x + 1, y + 1)),
  aPoint.map(([x, y]) => path(`${x} ${y}, ${x + 1} ${y}, ${x} ${y + 1}, ${x} ${y}`)),
);
const someLines: fc.Arbitrary<Position[][]> = fc.array(aLine, { maxLength: 12, size: 'max' });

/** Euler's formula: edges - vertices + components. Each quotient of small whole numbers rounds one way, so it is exact. */
function exactCount(lines: Position[][]): number {
  const segments = lines
    .flatMap((line) => line.slice(1).map((end, i) => [line[i], end]))
    .filter(([a, b]) => String(a) !== String(b));
  const cross = (a: Position, b: Position, p: Position): number =>
    (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
  const edges = new Map<string, string[]>();
  for (const [a, b] of segments) {
    const stops = segments.flatMap(([p, q]) => {
      const [before, after] = [cross(a, b, p), cross(a, b, q)];
      if (before * after > 0 || cross(p, q, a) * cross(p, q, b) > 0) return [];
      if (before !== after) return [[0, 1].map((axis) => (q[axis] * before - p[axis] * after) / (before - after))];
      return [p, q].filter((at) => (at[0] - a[0]) * (at[0] - b[0]) + (at[1] - a[1]) * (at[1] - b[1]) <= 0);
    });
    const names = [...new Set(stops.sort((u, v) => u[0] - v[0] || u[1] - v[1]).map(String))];
    for (let i = 1; i < names.length; i++) edges.set(`${names[i - 1]} ${names[i]}`, [names[i - 1], names[i]]);
  }
  const parents = new Map<string, string>();
  const root = (name: string): string => (parents.has(name) ? root(parents.get(name) as string) : name);
  let cycles = 0;
  for (const [from, to] of edges.values()) {
    if (root(from) === root(to)) cycles++;
    else parents.set(root(from), root(to));
  }
  return cycles;
}

function inRings(rings: Position[][], [x, y]: Position): boolean {
  const passes = (a: Position, b: Position): boolean =>
    a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1]);
  return rings.flatMap((ring) => ring.slice(1).filter((end, i) => passes(ring[i], end))).length % 2 === 1;
}

const wrap = (x: number): number => (x > 180 ? x - 360 : x);
const places: [name: string, space: 'planar' | 'geographic', move: (at: Position) => Position][] = [
  ['whole numbers', 'planar', (at) => at],
  ['tenths round the origin', 'planar', ([x, y]) => [(x - 4) * 0.1, (y - 4) * 0.1]],
  ['UTM, turned', 'planar', ([x, y]) => [424_000.1 + 8.1 * x - 5.3 * y, 4_512_000.7 + 5.3 * x + 8.1 * y]],
  ['longitude and latitude', 'geographic', ([x, y]) => [11.97 + x * 1e-3, 57.7 + y * 1e-3]],
  ['the antimeridian', 'geographic', ([x, y]) => [wrap(180 + (x - 4) * 1e-3), -16.8 + y * 1e-3]],
  ['the antimeridian, sheared', 'geographic', ([x, y]) => [wrap(179.9953 + x * 1e-3 + y * 1e-4), 65 + y * 1e-3]],
  ['Greenwich, from 0 to 360', 'geographic', ([x, y]) => [(359.9957 + x * 1e-3) % 360, 51.5 + y * 1e-3]],
];

describe.each(places)('on %s', (_name, space, move) => {
  const moved = (lines: Position[][]): Position[][] => lines.map((line) => line.map(move));
  const networkOf = (lines: Position[][]): Network => fromGeoJSON(lineStrings(moved(lines)), { space });
  const samples = Array.from({ length: 25 }, (_, n) => [0.3183 + 2 * (n % 5), 0.2718 + 2 * Math.floor(n / 5)]);

  function expectTiling(blocks: Blocks, rings: Position[][]): void {
    const whole = enclosures(networkOf([]), { limit: polygonOf(...moved(rings)) });
    expect(totalArea(blocks) / totalArea(whole)).toBeCloseTo(1, 8);
    const covering = samples
      .map(move)
      .map(([x, y]) =>
        blocks.features.filter(
          ({ geometry: { coordinates } }) =>
            inRings(coordinates, [x, y]) || (space === 'geographic' && inRings(coordinates, [x + 360, y])),
        ),
      );
    expect(covering.map(({ length }) => length)).toEqual(samples.map((at) => Number(inRings(rings, at))));
  }

  test('the blocks are valid, and as many as exact arithmetic finds', () => {
    const property = fc.property(someLines, (lines) => {
      expect(validBlocks(networkOf(lines)).features).toHaveLength(exactCount(lines));
    });
    fc.assert(property, RUNS);
  });

  test('the order and direction of the lines change no byte', () => {
    const property = fc.property(someLines, (lines) => {
      const mixed = lines.map((line, i) => (i % 2 ? line : line.toReversed())).toReversed();
      expect(JSON.stringify(enclosures(networkOf(mixed)))).toBe(JSON.stringify(enclosures(networkOf(lines))));
    });
    fc.assert(property, RUNS);
  });

  test('the blocks tile a limit that cuts the lines', () => {
    const rings = [path('1 0, 8 1, 7 8, 4 6, 0 7, 1 0'), box(3, 2, 5, 4)];
    const property = fc.property(someLines, (lines) => {
      expectTiling(validBlocks(networkOf(lines), { limit: polygonOf(...moved(rings)) }), rings);
    });
    fc.assert(property, RUNS);
  });

  test('lines that are extended to a limit divide it', () => {
    const ring = path('-2 -1, 11 -2, 12 11, -1 10, -2 -1');
    const limit = polygonOf(...moved([ring]));
    const property = fc.property(someLines, (lines) => {
      const network = networkOf(lines);
      extendLines(network, { tolerance: space === 'planar' ? 500 : 5000, target: limit });
      expectTiling(validBlocks(network, { limit }), [ring]);
    });
    fc.assert(property, RUNS);
    const single = fc.property(aPoint, aPoint, (a, b) => {
      fc.pre(String(a) !== String(b));
      const network = networkOf([[a, b]]);
      extendLines(network, { tolerance: space === 'planar' ? 500 : 5000, target: limit });
      expect(enclosures(network, { limit }).features).toHaveLength(2);
    });
    fc.assert(single, RUNS);
  });
});

test.each([0.5, 2, 8])('vertices scattered by %d times the rounding still give valid blocks that tile', (scatter) => {
  const step = (scatter * 2 ** -40 * 16) / 100;
  const noise = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 120, maxLength: 120 });
  const property = fc.property(someLines, noise, (lines, offsets) => {
    let next = 0;
    const scattered = lines.map((line) => line.map((at) => at.map((value) => 4 + value + step * offsets[next++])));
    const network = fromGeoJSON(lineStrings(scattered), { space: 'planar' });
    expect(totalArea(validBlocks(network, { limit: polygonOf(box(4, 4, 12, 12)) }))).toBeCloseTo(64, 7);
  });
  fc.assert(property, RUNS);
});
