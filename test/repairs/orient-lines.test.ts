import { point } from '@turf/helpers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { againstFlow } from '../../src/repairs/flow/against-flow.js';
import { orientLines } from '../../src/repairs/flow/orient-lines.js';
import { build, drawn, mend, propertiesOf, run } from '../support/lines.js';

const RIVER = ['0 0, 10 0', '20 0, 10 0', '20 0, 30 0', '20 9, 20 0'];
const oriented = (lines, options?, read = { oneway: true }) => drawn(mend(lines, orientLines, options, read).network);

test.each([{ oneway: true }, {}])('a piece drawn upstream is turned, once, when read with %o', (read) => {
  const { network, changes } = mend(RIVER, orientLines, {}, read);
  expect(drawn(network)).toEqual(['0 0, 10 0', '10 0, 20 0', '20 0, 30 0', '20 9, 20 0']);
  expect(changes).toEqual([{ kind: 'reversed', at: [15, 0], sources: [1], distance: 10 }]);
  expect(run(network, orientLines).changes).toEqual([]);
});

test.each([[point([0.2, 0.1])], [[[0, 0]]]])('all water runs to the outlet %j', (outlets) => {
  expect(oriented(['0 0, 10 0', '10 0, 20 0', '10 9, 10 0'], { outlets })).toEqual([
    '10 0, 0 0',
    '10 9, 10 0',
    '20 0, 10 0',
  ]);
});

test('a braid stays, and so do the mouths of a delta that are given', () => {
  const delta = ['0 0, 10 0', '10 0, 15 3, 20 0', '10 0, 20 0', '20 0, 30 0', '20 0, 25 5'];
  const outlets = [point([30, 0]), point([25, 5])];
  expect(mend(delta, orientLines, { outlets }).changes).toEqual([]);
  expect(mend(delta, orientLines).changes.map(({ sources }) => sources)).toEqual([[4]]);
});

test('a component without a given outlet finds its own', () => {
  const lines = [...RIVER, '0 50, 10 50'];
  expect(oriented(lines, { outlets: [[0, 50]] })).toEqual([...oriented(RIVER), '10 50, 0 50'].sort());
});

test('a two-way line is never turned, and carries water either way', () => {
  const lines = [['0 0, 10 0', { flow: 'yes' }], '20 0, 10 0', ['20 0, 30 0', { flow: 'yes' }]];
  expect(mend(lines, orientLines, {}, { oneway: 'flow' }).changes).toEqual([]);
});

test('what depends on the way a line is drawn turns with it', () => {
  const lines = [
    ['0 0, 30 0', { a: 1, b: 2, flow: 'yes' }],
    ['40 0, 30 0', { a: 3, b: 2, flow: 'yes' }],
  ];
  const { network } = mend(lines, orientLines, {}, { oneway: 'flow', roles: { ends: [['a', 'b']] } });
  expect(propertiesOf(network)[1]).toEqual({ a: 2, b: 3, flow: 'yes' });
});

test('the order of the features does not settle a tie', () => {
  const lines = ['0 0, 10 0', '20 0, 10 0', '10 10, 10 0'];
  expect(oriented(lines.toReversed())).toEqual(oriented(lines));
});

test('outlets that are no points, or are far from the lines, are refused before anything is turned', () => {
  const network = build(RIVER);
  expect(() => orientLines(network, { outlets: [[0, 500]] })).toThrow('The outlet at 0, 500 is 491 from');
  expect(() => orientLines(network, { outlets: { type: 'FeatureCollection', features: [] } })).toThrow('no points');
  expect(drawn(network)).toEqual(RIVER.toSorted());
});

function linksFrom(nodes, rows) {
  return {
    nodes,
    source: Int32Array.from(rows, (row) => row[0]),
    target: Int32Array.from(rows, (row) => row[1]),
    length: Float64Array.from(rows, (row) => row[2]),
    directed: Uint8Array.from(rows, (row) => row[3]),
  };
}

test('a river of 200,000 pieces does not overflow the stack', () => {
  const rows = Array.from({ length: 200_000 }, (_, i) => (i % 1000 === 7 ? [i + 1, i, 1, 1] : [i, i + 1, 1, 1]));
  expect(againstFlow(linksFrom(200_001, rows))).toHaveLength(200);
});

test('no other choice of lines drains the network with less turning', () => {
  const index = fc.nat(100);
  const row = fc.tuple(index, index, fc.integer({ min: 1, max: 9 }), fc.constantFrom(1, 1, 1, 0), fc.boolean());
  const cases = [
    fc.integer({ min: 2, max: 7 }),
    fc.array(row, { minLength: 6, maxLength: 9 }),
    fc.array(index, { maxLength: 2 }),
  ];
  const holds = (nodes, seeds, picks) => {
    // The first rows make a tree, so the network is connected.
    const rows = seeds.map(([a, b, length, directed, flipped], i) => {
      const ends = i < nodes - 1 ? [i + 1, a % (i + 1)] : [a % nodes, b % nodes];
      return [...(flipped ? ends.reverse() : ends), length, directed];
    });
    const all = [...Array(nodes).keys()];
    const outlets = picks.map((pick) => pick % nodes);
    const free = all.filter(
      (node) => rows.flatMap((each) => each.slice(0, 2)).filter((end) => end === node).length === 1,
    );
    const choices = outlets.length > 0 ? [outlets] : (free.length > 0 ? free : all).map((node) => [node]);
    const drains = (mask) =>
      choices.some((choice) => {
        const wet = new Set(choice);
        for (const node of wet) {
          rows.forEach(([a, b, , directed], i) => {
            if (b === node && (!directed || !((mask >> i) & 1))) wet.add(a);
            if (a === node && (!directed || (mask >> i) & 1)) wet.add(b);
          });
        }
        return wet.size === nodes;
      });
    const cost = (mask) => rows.reduce((sum, each, i) => sum + ((mask >> i) & 1) * each[2], 0);
    const found = againstFlow(linksFrom(nodes, rows), outlets).reduce((mask, link) => mask | (1 << link), 0);
    expect(drains(found)).toBe(true);
    expect([...Array(2 ** rows.length).keys()].filter((mask) => cost(mask) < cost(found) && drains(mask))).toEqual([]);
  };
  fc.assert(fc.property(...cases, holds), { seed: 1, numRuns: 1000 });
});
