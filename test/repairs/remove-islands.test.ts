import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removeIslands } from '../../src/index.js';
import { strongComponents } from '../../src/repairs/components/strong-components.js';
import { build, collection, drawn, mend, run } from '../support/lines.js';

test('short islands go when asked', () => {
  const network = build(['0 0, 9 0', '20 0, 21 0']);
  run(network, removeIslands, { minLength: 5 });
  expect(drawn(network)).toEqual(['0 0, 9 0']);
});

const ISLANDS = ['0 0, 9 0', ['20 0, 21 0', { name: 'pier' }], '21 0, 22 0', '21 0, 21 1', '30 0, 35 0'];

test('what is dropped comes back, with a change for each island', () => {
  const { changes, dropped, network } = mend(ISLANDS, removeIslands, { minLength: 5 });
  expect(changes).toEqual([{ kind: 'island', at: [20, 0], sources: [1, 2, 3], distance: 3 }]);
  expect(dropped).toEqual(collection(ISLANDS.slice(1, 4)));
  expect(drawn(network)).toEqual(['0 0, 9 0', '30 0, 35 0']);
});

test('the largest is the longest, not the one with the most nodes', () => {
  expect(drawn(mend(ISLANDS, removeIslands, { keepLargest: true }).network)).toEqual(['0 0, 9 0']);
});

test('one-ways connect in either direction', () => {
  expect(mend(['0 0, 3 0', '7 0, 3 0'], removeIslands, { keepLargest: true }, { oneway: true }).changes).toEqual([]);
});

test('it must be told what an island is', () => {
  expect(() => removeIslands(build(ISLANDS), {})).toThrow('`minLength` or `keepLargest`');
});

const one = (line) => [line, { oneway: 'yes' }];
const TRAPPED = [
  '0 0, 20 0',
  '20 0, 20 20',
  '20 20, 0 0',
  one('20 0, 30 0'),
  '30 0, 37 0',
  one('-5 0, 0 0'),
  '50 0, 53 0',
];
const strongly = (lines, options) => mend(lines, removeIslands, { ...options, strong: true }, { oneway: 'oneway' });

test('with `strong`, what cannot be both reached and left goes too', () => {
  const { network, changes, dropped } = strongly(TRAPPED, { keepLargest: true });
  expect(drawn(network)).toEqual(TRAPPED.slice(0, 3).sort());
  expect(dropped).toEqual(collection(TRAPPED.slice(3)));
  expect(changes).toEqual([
    { kind: 'island', at: [50, 0], sources: [6], distance: 3 },
    { kind: 'trap', at: [20, 0], sources: [3, 4], distance: 17 },
    { kind: 'trap', at: [0, 0], sources: [5], distance: 5 },
  ]);
});

test('strong components that are long enough stay, with the one-ways between them', () => {
  expect(strongly(TRAPPED, { minLength: 6 }).dropped).toEqual(collection(TRAPPED.slice(5)));
});

test('a long one-way adds nothing to the size of a strong component', () => {
  const { network } = strongly(['0 0, 5 0', one('20 0, 900 0'), '20 0, 20 1'], { keepLargest: true });
  expect(drawn(network)).toEqual(['0 0, 5 0']);
});

test('`strong` alone is refused', () => {
  expect(() => strongly(TRAPPED, { keepLargest: false })).toThrow('`strong` says what a component is');
});

function componentsOf(nodes, rows) {
  const [source, target] = [0, 1].map((end) => Int32Array.from(rows, (row) => row[end]));
  const directed = Uint8Array.from(rows, (row) => row[2]);
  return strongComponents({ nodes, source, target, directed, length: new Float64Array(rows.length) });
}

test('a one-way ring of 200,000 lines does not overflow the stack', () => {
  const ring = Array.from({ length: 200_000 }, (_, i) => [i, (i + 1) % 200_000, 1]);
  expect(new Set(componentsOf(200_000, ring)).size).toBe(1);
});

test('nodes are in one strong component just where each reaches the other', () => {
  const nodes = [...Array(9).keys()];
  const row = fc.tuple(fc.nat(8), fc.nat(8), fc.constantFrom(1, 1, 1, 0));
  const holds = (rows) => {
    const reached = nodes.map((start) => {
      const seen = new Set([start]);
      for (const node of seen) {
        for (const [a, b, directed] of rows) if (a === node || (b === node && !directed)) seen.add(a).add(b);
      }
      return seen;
    });
    const found = componentsOf(9, rows);
    return nodes.every((a) => nodes.every((b) => (found[a] === found[b]) === (reached[a].has(b) && reached[b].has(a))));
  };
  fc.assert(fc.property(fc.array(row, { maxLength: 18, size: 'max' }), holds), { seed: 1, numRuns: 1000 });
});
