import { expect, test } from 'vitest';
import { removeFalseNodes, toGeoJSON } from '../../src/index.js';
import {
  build,
  collection,
  degrees,
  drawn,
  feature,
  mend,
  positions,
  propertiesOf,
  read,
  run,
  totalLength,
} from '../support/lines.js';

test('a chain in any order becomes one line', () => {
  const network = build(['0 0, 1 0', '3 0, 4 0', '1 0, 2 0', '2 0, 3 0']);
  run(network, removeFalseNodes);
  expect(drawn(network)).toEqual(['0 0, 1 0, 2 0, 3 0, 4 0']);
});

test('pieces that agree keep their direction', () => {
  const network = build(['5 0, 9 0', '0 0, 5 0']);
  run(network, removeFalseNodes);
  expect(drawn(network)).toEqual(['0 0, 5 0, 9 0']);
});

test('where pieces disagree the greater length sets the direction', () => {
  const network = build(['0 0, 3 0', '10 0, 3 0']);
  run(network, removeFalseNodes);
  expect(drawn(network)).toEqual(['10 0, 3 0, 0 0']);
});

test('a merged loop starts at its junction', () => {
  const network = build(['-3 0, 0 0', '2 2, 2 -2', '2 -2, 0 0', '0 0, 2 2']);
  run(network, removeFalseNodes);
  expect(drawn(network)).toEqual(['-3 0, 0 0', '0 0, 2 2, 2 -2, 0 0']);
});

test('a lone ring survives', () => {
  const network = build(['0 0, 3 0', '3 0, 3 4', '3 4, 0 0']);
  run(network, removeFalseNodes);
  expect(network.size).toBe(1);
  expect(degrees(network)).toEqual([2]);
  expect(totalLength(network)).toBeCloseTo(12, 5);
});

test('a sound loop is left alone', () => {
  const lines = ['0 0, 4 0', '4 0, 9 0', '4 0, 6 3, 2 3, 4 0'];
  const network = build(lines);
  run(network, removeFalseNodes);
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('parallel edges survive', () => {
  const network = build(['-2 0, 0 0', '0 0, 6 0', '0 0, 3 2', '3 2, 6 0', '6 0, 8 0']);
  run(network, removeFalseNodes);
  expect(drawn(network)).toEqual(['-2 0, 0 0', '0 0, 3 2, 6 0', '0 0, 6 0', '6 0, 8 0']);
});

test('a chain that crosses itself is one line', () => {
  const network = build(['0 0, 4 0, 4 2', '4 2, 2 2, 2 -2']);
  run(network, removeFalseNodes);
  expect(drawn(network)).toEqual(['0 0, 4 0, 4 2, 2 2, 2 -2']);
});

test('merged properties come from the longest piece that has them', () => {
  const network = build([
    ['0 0, 1 0', { name: 'Elm', kind: 'path', lit: true }],
    ['1 0, 4 0', { name: 'Elm', kind: 'road', lit: null }],
  ]);
  run(network, removeFalseNodes);
  expect(drawn(network)).toEqual(['0 0, 1 0, 4 0']);
  expect(propertiesOf(network)).toEqual([{ name: 'Elm', kind: 'road', lit: true }]);
});

test('aggregate sums and lists', () => {
  const network = build([
    ['0 0, 1 0', { cost: 2, ref: 'a' }],
    ['1 0, 4 0', { cost: 5, ref: 'b' }],
  ]);
  run(network, removeFalseNodes, { aggregate: { cost: 'sum', ref: 'list' } });
  expect(drawn(network)).toEqual(['0 0, 1 0, 4 0']);
  expect(propertiesOf(network)).toEqual([{ cost: 7, ref: ['a', 'b'] }]);
});

test('splitOn keeps the node where a property changes', () => {
  const network = build([
    ['0 0, 1 0', { lane: 'yes' }],
    ['1 0, 2 0', { lane: 'yes' }],
    ['2 0, 3 0', { lane: 'no' }],
  ]);
  run(network, removeFalseNodes, { splitOn: ['lane'] });
  expect(drawn(network)).toEqual(['0 0, 1 0, 2 0', '2 0, 3 0']);
});

test('keep protects a node', () => {
  const network = build(['0 0, 1 0', '1 0, 2 0', '2 0, 3 0']);
  run(network, removeFalseNodes, { keep: [[1, 0]] });
  expect(drawn(network)).toEqual(['0 0, 1 0', '1 0, 2 0, 3 0']);
});

test('rivers that meet head on stay two lines', () => {
  const lines = ['0 0, 3 1', '7 0, 3 1'];
  const network = build(lines, { oneway: true });
  run(network, removeFalseNodes);
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('one-way and two-way pieces do not merge', () => {
  const network = build([['0 0, 1 0', { oneway: 'yes' }], ['1 0, 2 0', { oneway: 'no' }], '2 0, 3 0'], {
    oneway: 'oneway',
  });
  run(network, removeFalseNodes);
  expect(drawn(network)).toEqual(['0 0, 1 0', '1 0, 2 0, 3 0']);
});

const CHAIN = [
  ['0 0, 1 0', { n: 2, name: 'a' }],
  ['4 0, 1 0', { n: 6 }],
  ['4 0, 8 0', { n: null, name: 'c' }],
];

test.each([
  ['sum', 8],
  ['list', [2, 6]],
  ['min', 2],
  ['max', 6],
  ['mean', 5],
  ['first', 2],
  [(values, lengths) => `${values} over ${lengths}`, '2,6 over 1,3'],
])('aggregate %s passes over nulls, and runs along the line', (how, expected) => {
  expect(propertiesOf(mend(CHAIN, removeFalseNodes, { aggregate: { n: how } }).network)).toEqual([
    { n: expected, name: 'c' },
  ]);
});

test('each false node is a change that names the properties that differed', () => {
  expect(mend(CHAIN, removeFalseNodes, { aggregate: { n: 'sum' } }).changes).toEqual([
    { kind: 'false node', at: [1, 0], sources: [0, 1], differed: ['name'] },
    { kind: 'false node', at: [4, 0], sources: [1, 2], differed: ['name'] },
  ]);
});

test('arithmetic on text is refused, and a function may throw, with the graph untouched', () => {
  const network = build([...CHAIN, '20 0, 21 0', ['21 0, 22 0', { name: 'boom' }]]);
  const stored = network.export();
  expect(() => removeFalseNodes(network, { aggregate: { name: 'sum' } })).toThrow(
    'feature 0 has "a", which is no number',
  );
  const name = (values) => (values.includes('boom') ? JSON.parse('boom') : '');
  expect(() => removeFalseNodes(network, { aggregate: { name } })).toThrow(SyntaxError);
  expect(network.export()).toEqual(stored);
});

test('the parts of one feature count once in a sum', () => {
  const geometry = { type: 'MultiLineString', coordinates: [positions('0 0, 1 0'), positions('1 0, 2 0')] };
  const network = read([{ type: 'Feature', properties: { cost: 10 }, geometry }, feature(['2 0, 3 0', { cost: 1 }])], {
    space: 'planar',
  });
  run(network, removeFalseNodes, { aggregate: { cost: 'sum' } });
  expect(propertiesOf(network)).toEqual([{ cost: 11 }]);
});

test('the merged line has the id of its longest piece, and the foreign members of all', () => {
  const network = read(
    [
      { ...feature('0 0, 1 0'), id: 'short', note: 'kept' },
      { ...feature('1 0, 5 0'), id: 'long' },
    ],
    { space: 'planar' },
  );
  run(network, removeFalseNodes);
  expect(toGeoJSON(network, { sources: true }).features).toMatchObject([
    { id: 'long', note: 'kept', properties: { sources: [0, 1] } },
  ]);
});

test('properties with awkward names are merged like any other', () => {
  const odd = JSON.parse('{"__proto__": {"a": 1}, "constructor": "c", "length": 7, "sources": "s"}');
  const { network } = mend([['0 0, 1 0', odd], '1 0, 5 0'], removeFalseNodes, { splitOn: 'toString' });
  expect(JSON.stringify(propertiesOf(network))).toBe(JSON.stringify([odd]));
});

test('splitOn compares lists and objects by value', () => {
  const lines = [
    ['0 0, 1 0', { refs: [1, 2] }],
    ['1 0, 2 0', { refs: [1, 2] }],
    ['2 0, 3 0', { refs: [1, 3] }],
  ];
  expect(drawn(mend(lines, removeFalseNodes, { splitOn: ['refs'] }).network)).toEqual(['0 0, 1 0, 2 0', '2 0, 3 0']);
});

test('two heights at a false node both stay', () => {
  const { network } = mend(['0 0 1, 1 0 2', '1 0 3, 2 0 3', '2 0 3, 3 0 4'], removeFalseNodes);
  expect(drawn(network)).toEqual(['0 0 1, 1 0 2, 1 0 3, 2 0 3, 3 0 4']);
});

test('one-ways drawn against each other merge into a line whose tag is still true', () => {
  const { network } = mend(
    [
      ['0 0, 1 0', { oneway: 'yes' }],
      ['5 0, 1 0', { oneway: '-1' }],
    ],
    removeFalseNodes,
    {},
    { oneway: 'oneway' },
  );
  expect(drawn(network)).toEqual(['5 0, 1 0, 0 0']);
  expect(propertiesOf(network)).toEqual([{ oneway: '-1' }]);
  expect(network.getSourceAttribute(network.edges()[0], 'x')).toBe(0);
});

test('a ring starts at its kept node', () => {
  const { network } = mend(['0 0, 3 0', '3 0, 3 4', '3 4, 0 0'], removeFalseNodes, { keep: [[3, 4]] });
  expect(drawn(network)).toEqual(['3 4, 0 0, 3 0, 3 4']);
});

test('a long chain needs no deep stack', () => {
  const { network } = mend(
    Array.from({ length: 20_000 }, (_, i) => `${i} 0, ${i + 1} 0`),
    removeFalseNodes,
  );
  expect([network.size, totalLength(network)]).toEqual([1, 20_000]);
});
