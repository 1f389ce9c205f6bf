import { expect, test } from 'vitest';
import { removeDuplicates, removeFalseNodes, toGeoJSON } from '../../src/index.js';
import { build, collection, drawn, mend, propertiesOf, run, totalLength } from '../support/lines.js';

test('a reversed copy is a duplicate', () => {
  const network = build(['0 0, 2 0', '2 0, 0 0', '2 0, 5 0']);
  run(network, removeDuplicates);
  run(network, removeFalseNodes);
  expect(network.size).toBe(1);
  expect(totalLength(network)).toBeCloseTo(5, 5);
});

test('opposite one-ways are no duplicates', () => {
  const lines = ['0 0, 2 0', '2 0, 0 0'];
  const network = build(lines, { oneway: true });
  run(network, removeDuplicates);
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('the line that stays has the sources and properties of all', () => {
  const lines = [['0 0, 2 0', { name: 'a', lit: null }], '5 5, 6 6', ['2 0, 0 0', { name: 'b', lit: true, lanes: 2 }]];
  const { network, changes } = mend(lines, removeDuplicates);
  expect(propertiesOf(network)).toEqual([{ name: 'a', lit: true, lanes: 2 }, {}]);
  expect(changes).toEqual([{ kind: 'duplicate', at: [1, 0], sources: [0, 2], differed: ['name', 'lit', 'lanes'] }]);
});

test('extra vertices and heights make no other course, and are kept', () => {
  expect(drawn(mend(['0 0, 4 0', '4 0 1, 3 0 2, 3 0 2, 0 0 3'], removeDuplicates).network)).toEqual([
    '0 0 3, 3 0 2, 3 0 2, 4 0 1',
  ]);
});

test('a reversed ring is a duplicate', () => {
  expect(drawn(mend(['0 0, 3 0, 3 4, 0 0', '0 0, 3 4, 3 0, 0 0'], removeDuplicates).network)).toEqual([
    '0 0, 3 0, 3 4, 0 0',
  ]);
});

test.each([
  ['another course', '0 0, 1 0.001, 2 0'],
  ['another level', ['0 0, 2 0', { layer: 1 }]],
  ['a one-way', ['0 0, 2 0', { oneway: 'yes' }]],
  ['another splitOn value', ['0 0, 2 0', { mode: 'tram' }]],
])('a line with %s is no duplicate', (_name, line) => {
  expect(
    mend(['0 0, 2 0', line], removeDuplicates, { splitOn: 'mode' }, { level: 'layer', oneway: 'oneway' }).changes,
  ).toEqual([]);
});

test('one-ways that run the same way are duplicates, however they are drawn', () => {
  const { network } = mend(
    [
      ['2 0, 0 0', { oneway: -1 }],
      ['0 0, 2 0', { oneway: 'yes' }],
    ],
    removeDuplicates,
    {},
    { oneway: 'oneway' },
  );
  expect([drawn(network), propertiesOf(network)]).toEqual([['2 0, 0 0'], [{ oneway: -1 }]]);
});

test('heights and measures count for more than vertices', () => {
  expect(drawn(mend(['0 0, 3 0, 6 0, 10 0', '0 0 5 1, 10 0 5 2'], removeDuplicates).network)).toEqual([
    '0 0 5 1, 10 0 5 2',
  ]);
});
