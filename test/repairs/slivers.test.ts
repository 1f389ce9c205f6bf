import { describe, expect, test } from 'vitest';
import { mergeNodes, removeDuplicates, removeSpurs } from '../../src/index.js';
import { build, degrees, drawn, mend, propertiesOf, run } from '../support/lines.js';

describe('mergeNodes', () => {
  const row = ['-9 0, 0 0', '0 0, 0.7 0', '0.7 0, 1.5 0', '1.5 0, 2.2 0', '2.2 0, 9 0'];
  const sides = ['0 0, -5 9', '0.7 0, -2 -9', '1.5 0, 4 9', '2.2 0, 7 -9'];

  test('closeness does not chain, in any order of the lines', () => {
    const [first, second] = [[...row, ...sides], [...row, ...sides].reverse()].map((lines) =>
      mend(lines, mergeNodes, { tolerance: 1 }),
    );
    expect(degrees(first.network)).toEqual([1, 1, 1, 1, 1, 1, 4, 4]);
    expect(drawn(second.network)).toEqual(drawn(first.network));
    expect(run(first.network, mergeNodes, { tolerance: 1 }).changes).toEqual([]);
  });

  test('a free end comes to a junction, which stays, and the change says how far', () => {
    const { changes } = mend(['-9 0, 0 0', '0 0, 9 0', '0 0, 0 -9', '0 9, 0 0.5'], mergeNodes, { tolerance: 1 });
    expect(changes).toEqual([{ kind: 'near nodes', at: [0, 0], sources: [0, 1, 2, 3], distance: 0.5 }]);
  });

  test('a link that goes hands its total on', () => {
    const lines = ['-9 0, 0 0', '0 0, 0.2 0', '0.2 0, 9 0'].map((line) => [line, { cost: 10 }]);
    const { network } = mend(lines, mergeNodes, { tolerance: 1 }, { roles: { totals: ['cost'] } });
    expect(network.size).toBe(2);
    expect(propertiesOf(network).reduce((sum, { cost }) => sum + cost, 0)).toBeCloseTo(30, 9);
  });

  test('a short line on its own stays, and so does a tiny link that is a bridge', () => {
    expect(mend(['0 0, 0.5 0'], mergeNodes, { tolerance: 1 }).changes).toEqual([]);
    const lines = ['-9 0, 0 0', ['0 0, 0.6 0', { bridge: 'yes' }], '0.6 0, 9 0'];
    expect(mend(lines, mergeNodes, { tolerance: 1 }).changes).toEqual([]);
  });

  test('a long line whose ends meet becomes a ring', () => {
    expect(degrees(mend(['0 0, 9 0, 9 9, 0 0.5'], mergeNodes, { tolerance: 1 }).network)).toEqual([2]);
  });
});

describe('removeSpurs', () => {
  const street = ['0 0, 50 0', '50 0, 90 0'];

  test('a short dead end goes, and a short line on its own stays', () => {
    const { network, changes } = mend([...street, '50 0, 50 3', '70 20, 72 20'], removeSpurs, { maxLength: 5 });
    expect(drawn(network)).toEqual([...street, '70 20, 72 20']);
    expect(changes).toEqual([{ kind: 'spur', at: [50, 3], sources: [2], distance: 3 }]);
  });

  test('a dead end is measured through its false nodes', () => {
    const lines = [...street, '50 0, 50 3', '50 3, 50 6'];
    expect(mend(lines, removeSpurs, { maxLength: 5 }).changes).toEqual([]);
    expect(drawn(mend(lines, removeSpurs, { maxLength: 6 }).network)).toEqual(street);
  });

  test('of two short prongs, the longer is the end of the line', () => {
    const { network } = mend(['0 0, 50 0', '50 0, 52 1', '50 0, 53 -1'], removeSpurs, { maxLength: 5 });
    expect(drawn(network)).toEqual(['0 0, 50 0', '50 0, 53 -1']);
  });

  test('a kept node keeps its dead end', () => {
    expect(mend([...street, '50 0, 50 3'], removeSpurs, { maxLength: 5, keep: [[50, 3]] }).changes).toEqual([]);
  });

  test('it needs a length', () => {
    expect(() => removeSpurs(build(street), {})).toThrow(/maxLength/);
  });
});

describe('removeDuplicates with a tolerance', () => {
  const lines = ['0 0, 20 0, 40 5', '0 0, 20 0.3, 40 5'];

  test('keeps one course with both sources', () => {
    const { network, changes } = mend(lines, removeDuplicates, { tolerance: 0.5 });
    expect(network.mapEdges((_edge, { sources }) => sources)).toEqual([[0, 1]]);
    expect(changes).toMatchObject([{ kind: 'near duplicate', sources: [0, 1] }]);
  });

  test('leaves them without one, or with one that is too small', () => {
    expect(mend(lines, removeDuplicates).changes).toEqual([]);
    expect(mend(lines, removeDuplicates, { tolerance: 0.1 }).changes).toEqual([]);
  });
});
