import { expect, test } from 'vitest';
import { consolidateIntersections } from '../../src/index.js';
import { degrees, drawn } from '../support/lines.js';
import { line, mapped, noded, roundabout, smallBlock } from './places.js';
import { reworked } from './simplified.js';

const consolidated = (lines, options, readOptions = {}) =>
  reworked(consolidateIntersections, lines, readOptions, options);

const staggered = (link = [line('0 0, 8 0')]) => [
  line('-100 0, 0 0'),
  line('0 0, 0 100'),
  ...link,
  line('8 0, 100 0'),
  line('8 0, 8 -100'),
];

test('a staggered crossing becomes one node in its middle', () => {
  const { network, changes } = consolidated(staggered(), { tolerance: 8 });
  expect(degrees(network)).toEqual([1, 1, 1, 1, 4]);
  expect(drawn(network)).toContain('-100 0, 4 0');
  expect(changes).toEqual([{ kind: 'intersection', at: [4, 0], sources: [2], distance: 4 }]);
});

test.each([7.9, 0])('at a tolerance of %d it stays', (tolerance) => {
  expect(consolidated(staggered(), { tolerance }).changes).toEqual([]);
});

test('a link is measured through its false nodes', () => {
  const pieces = [line('0 0, 4 0'), line('4 0, 8 0')];
  expect(consolidated(staggered(pieces), { tolerance: 5 }).changes).toEqual([]);
  expect(consolidated(staggered(pieces), { tolerance: 8 }).changes).toMatchObject([{ sources: [2, 3] }]);
});

test('the four corners of a crossing become one, though the diagonal is longer than the tolerance', () => {
  expect(degrees(consolidated(smallBlock(12), { tolerance: 12 }).network).at(-1)).toBe(8);
});

test('a small roundabout becomes one node', () => {
  const { network } = consolidated(
    roundabout([0, 90, 180, 270], { radius: 8, flare: 0 }),
    { tolerance: 15 },
    { oneway: 'oneway' },
  );
  expect(degrees(network)).toEqual([1, 1, 1, 1, 4]);
});

test('nodes that are only close in plan stay two', () => {
  expect(consolidated(staggered([line('0 0, -20 -40, 4 -60, 8 0')]), { tolerance: 10 }).changes).toEqual([]);
  expect(consolidated(staggered([]), { tolerance: 10 }).changes).toEqual([]);
});

test('a short dead end stays, and so does a short bridge', () => {
  expect(consolidated([line('-100 0, 0 0'), line('0 0, 100 0'), line('0 0, 0 5')], { tolerance: 10 }).changes).toEqual(
    [],
  );
  expect(
    consolidated(staggered([line('0 0, 8 0', { bridge: 'yes' })]), { tolerance: 10 }, { level: 'bridge' }).changes,
  ).toEqual([]);
});

test('a long row of junctions does not shrink to a point', () => {
  const sides = Array.from({ length: 20 }, (_, n) => line(`${8 * n} 0, ${8 * n} 100`));
  const { network, changes } = consolidated(noded([line('-100 0, 300 0'), ...sides]), { tolerance: 10 });
  expect(network.filterNodes((node) => network.degree(node) > 2).length).toBeGreaterThanOrEqual(6);
  expect(Math.max(...changes.map(({ distance }) => distance))).toBeLessThanOrEqual(10);
});

test('a kept node is where the others go', () => {
  expect(
    consolidated(staggered(), { tolerance: 10, keep: [[8, 0]] }).network.someNode(
      (_node, { x, y }) => x === 8 && y === 0,
    ),
  ).toBe(true);
});

test('on longitude and latitude the tolerance is in metres', () => {
  const lines = mapped(staggered(), ([x, y]) => [12 + x / 55597, 60 + y / 111195]);
  expect(consolidated(lines, { tolerance: 7.9 }, { space: 'geographic' }).changes).toHaveLength(0);
  expect(consolidated(lines, { tolerance: 8.1 }, { space: 'geographic' }).changes).toHaveLength(1);
});

test('the tolerance is needed', () => {
  expect(() => consolidated(staggered(), {})).toThrow(/needs `tolerance`/);
});

test('two short streets between two new nodes do not come to lie on each other', () => {
  const lines = noded(
    [
      ...[-4, 4].map((y) => line(`-100 ${y}, 0 ${y}, 9 ${y}, 18 ${y}, 100 ${y}`)),
      ...[0, 18].map((x) => line(`${x} -100, ${x} 100`)),
    ],
    { crossings: true },
  );
  const { network } = consolidated(lines, { tolerance: 10 });
  const middles = drawn(network).flatMap((text) => /^0 0, \S+ (\S+), 18 0$/.exec(text)?.[1] ?? []);
  expect(middles.map(Math.round)).toEqual([-4, 4]);
});
