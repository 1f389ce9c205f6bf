import { expect, test } from 'vitest';
import { damage } from '../../benchmarks/networks/damage.js';
import { collectionOf } from '../../benchmarks/networks/lines.js';
import { gridCity } from '../../benchmarks/networks/sound.js';
import { repair } from '../../src/index.js';
import { collection, components, degrees, drawn, mend, read, run } from '../support/lines.js';

const mended = (lines, tolerance = 1) => mend(lines, repair, { tolerance });

test('an end that has crossed an arm of its junction still goes to the junction', () => {
  const { network } = mended(['-9 0, 0 0', '0 0, 9 0', '0 0, 0 -9', '0.5 9, 0.5 -0.3']);
  expect(degrees(network)).toEqual([1, 1, 1, 1, 4]);
  expect(drawn(network)).toContain('0.5 9, 0 0');
});

test.each([
  ['an undershoot', '0.8 9, 0.8 0.4'],
  ['an overshoot', '0.8 9, 0.8 -0.4'],
])('%s beside a junction goes to the vertex that it is aimed at', (_name, line) => {
  const { network, changes } = mended(['-9 0, 0 0', '0 0, 0.8 0, 9 1', '0 0, -3 -9', line]);
  expect(degrees(network)).toEqual([1, 1, 1, 1, 3, 3]);
  expect(changes.at(-1).at).toEqual([0.8, 0]);
});

test('an end does not jump a line to reach a node that has nothing to do with it', () => {
  expect(
    mended(['-9 0, 9 0', '0 9, 0 0.2', '-5 -5, 0.1 -0.6', '0.1 -0.6, 5 -5', '0.1 -0.6, 0 -9']).changes,
  ).toMatchObject([{ kind: 'undershoot', at: [0, 0] }]);
});

test.each([
  ['fall short', ['0 9, 0 0.3', '0.05 -9, 0.05 -0.3']],
  ['run over', ['-0.05 9, -0.05 -0.3', '0.05 -9, 0.05 0.3']],
  ['come from one side', ['-5 5, -0.3 0.3', '5 5, 0.3 0.3']],
])('two ends that %s at a through line make one junction on it', (_name, lines) => {
  expect(degrees(mended(['-9 0, 9 0', ...lines]).network)).toEqual([1, 1, 1, 1, 4]);
});

test('parallel ends each join the line ahead, not each other', () => {
  expect(degrees(mended(['-9 0, 9 0', '0 9, 0 0.1', '9 9, 0.8 5, 0.8 0.1']).network)).toEqual([1, 1, 1, 1, 3, 3]);
});

test('a break beside a parallel line closes on itself', () => {
  expect(components(mended(['-30 0, 30 0', '-20 9, -9 0.6, -0.1 0.6', '0.1 0.62, 9 0.6, 20 9']).network)).toBe(2);
});

test('an overshoot at a slant, longer than the tolerance, ends on the line and no longer crosses it', () => {
  const { network } = mended(['-9 0, 9 0', '-8 2, 2 -0.5']);
  expect(drawn(network)).toEqual(['-8 2, 2 0', '-9 0, 2 0', '2 0, 9 0']);
});

test('a snap adds a piece, and leaves a parallel line where it is', () => {
  expect(drawn(mended(['-30 0, 9 0', '-20 9, -20 0.4, 2 0.5']).network)).toContain('-20 9, -20 0.4, 2 0.5, 2 0');
});

test.each([0.3, 0.9, 1.5])('a slanted stub of length %d is not tied back to its street', (length) => {
  expect(mended(['-9 0, 0 0', '0 0, 9 0', `0 0, ${0.8 * length} ${0.6 * length}`]).changes).toEqual([]);
});

test('a street that runs on a little past a side street keeps its dead end', () => {
  expect(drawn(mended(['0 0, 9.5 0', '9 9, 9 0']).network)).toEqual(['0 0, 9 0', '9 0, 9.5 0', '9 9, 9 0']);
});

test('an undershoot is found behind a densely drawn line', () => {
  const dense = Array.from({ length: 2001 }, (_, i) => `${i / 200 - 5} 0`).join(', ');
  expect(degrees(mended([dense, '0.0012 9, 0.0012 0.5']).network)).toEqual([1, 1, 1, 3]);
});

test('a barrier far away changes nothing', () => {
  const lines = collectionOf(damage(gridCity(1500, 2), { share: 0.5 }).lines);
  const barrier = collection(['500000 6500000, 500001 6500000']);
  const [without, beside] = [{}, { barrier }].map((options) => {
    const network = read(lines);
    expect(
      run(network, repair, { tolerance: 1, ...options }).changes.filter(({ kind }) => kind === 'gap').length,
    ).toBeGreaterThan(200);
    return drawn(network);
  });
  expect(beside).toEqual(without);
});
