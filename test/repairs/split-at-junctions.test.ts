import { expect, test } from 'vitest';
import { splitAtJunctions } from '../../src/index.js';
import { build, components, degrees, drawn, mend, run } from '../support/lines.js';

test('an end on a vertex splits the line', () => {
  const network = build(['0 0, 3 0, 6 0', '3 0, 3 4']);
  run(network, splitAtJunctions);
  expect(drawn(network)).toEqual(['0 0, 3 0', '3 0, 3 4', '3 0, 6 0']);
});

test('an end on a segment splits it, at map coordinates', () => {
  const network = build(['500000 6000000, 500030 6000010', '500010 6000020, 500010 6000003.333333']);
  run(network, splitAtJunctions);
  expect(network.size).toBe(3);
  expect(components(network)).toBe(1);
});

test('a shared inner vertex is a junction', () => {
  const network = build(['-2 0, 0 0, 2 0', '0 -2, 0 0, 0 2']);
  run(network, splitAtJunctions);
  expect(degrees(network)).toEqual([1, 1, 1, 1, 4]);
});

test('crossings are split when asked', () => {
  const network = build(['0 0, 6 6', '0 6, 6 0']);
  run(network, splitAtJunctions, { crossings: true });
  expect(drawn(network)).toEqual(['0 0, 3 3', '0 6, 3 3', '3 3, 6 0', '3 3, 6 6']);
});

test('three lines through one point make one node', () => {
  const network = build(['-2 0.1, 2 0.1', '0.3 -2, 0.3 2', '-1.7 -1.9, 2.3 2.1']);
  run(network, splitAtJunctions, { crossings: true });
  expect(network.size).toBe(6);
  expect(degrees(network)).toEqual([1, 1, 1, 1, 1, 1, 6]);
});

test('a cut beside a vertex leaves no sliver', () => {
  const network = build(['0 0, 2 3, 4 0', '2 9, 2 3.000000000001']);
  run(network, splitAtJunctions);
  expect(network.size).toBe(3);
  expect(components(network)).toBe(1);
});

test('a repeated vertex is no junction', () => {
  const network = build(['0 0, 2 1, 2 1, 5 1']);
  run(network, splitAtJunctions);
  expect(network.size).toBe(1);
});

test('a missing level, 0 and "0" are one level', () => {
  const network = build(['-2 0, 2 0', ['0 -2, 0 2', { layer: '0' }]], { level: 'layer' });
  run(network, splitAtJunctions, { crossings: true });
  expect(network.size).toBe(4);
});

test('a line that ends on itself, or passes one of its vertices again, is split there', () => {
  expect(degrees(mend(['0 0, 6 0, 6 3, 3 3, 3 0'], splitAtJunctions).network)).toEqual([1, 3]);
  expect(degrees(mend(['0 0, 3 0, 6 0, 6 3, 3 0, 3 -4'], splitAtJunctions).network)).toEqual([1, 1, 4]);
});

test('two lines that end together on a third split it', () => {
  expect(degrees(mend(['0 0, 10 0', '2 5, 4 0', '4 0, 6 5'], splitAtJunctions).network)).toEqual([1, 1, 1, 1, 4]);
});

test('a vertex that only touches a segment is a bare crossing', () => {
  const lines = ['0 0, 10 0', '4 -5, 4 0, 5 5'];
  expect(mend(lines, splitAtJunctions).changes).toEqual([]);
  expect(mend(lines, splitAtJunctions, { crossings: true }).changes).toEqual([
    { kind: 'crossing', at: [4, 0], sources: [0, 1] },
  ]);
});

test('two halves of a junction that differ in their last bits become one', () => {
  const lines = ['0 0, 5 5', '5 5, 0 9', '5 5, 0 5', '9 0, 5.000000000000002 5', '5.000000000000002 5, 9 9'];
  const { network } = mend(lines, splitAtJunctions);
  expect(network.getNodeAttributes(network.findNode((node) => network.degree(node) === 5))).toEqual({ x: 5, y: 5 });
});

test('with a tolerance a free end moves onto the line, and a connected node stays', () => {
  const { network } = mend(['0 0, 10 0', '2 5, 2 0.01', '5 5, 7 0.01', '7 0.01, 9 5'], splitAtJunctions, {
    tolerance: 0.02,
  });
  expect(drawn(network)).toEqual(['0 0, 2 0', '2 0, 7 0.01', '2 5, 2 0', '5 5, 7 0.01', '7 0.01, 10 0', '7 0.01, 9 5']);
});

test('an end on a bare segment of another level stays apart', () => {
  expect(mend([['0 0, 10 0', { layer: 1 }], '4 5, 4 0'], splitAtJunctions, {}, { level: 'layer' }).changes).toEqual([]);
});

test('a crossing on the ground does not take in the bridge that has a vertex above it', () => {
  const lines = ['-2 0, 0 0, 2 0', '0 -2, 0 0, 0 2', ['-2 -2, 0 0, 2 2', { layer: 1 }]];
  const { network } = mend(lines, splitAtJunctions, {}, { level: 'layer' });
  expect(components(network)).toBe(2);
  expect(splitAtJunctions(network).changes).toEqual([]);
});

test('one stray line far away does not widen the rounding error', () => {
  expect(mend(['0 0, 10 0', '4 5, 4 0.001', '1e15 0, 1e15 1e14'], splitAtJunctions).changes).toEqual([]);
});

test('a line across the spokes of a hub is split at each of them', () => {
  const spokes = Array.from({ length: 100 }, (_, i) => `0 0, ${i - 50} 10`);
  expect(mend([...spokes, '-99 5, 99 5'], splitAtJunctions, { crossings: true }).changes).toHaveLength(100);
});
