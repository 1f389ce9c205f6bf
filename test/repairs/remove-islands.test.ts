import { expect, test } from 'vitest';
import { removeIslands } from '../../src/index.js';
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
