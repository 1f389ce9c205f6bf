import { expect, test } from 'vitest';
import { Extent } from '../../src/geojson/foreign.js';
import { toGeoJSON } from '../../src/index.js';
import { collection, positions, read } from '../support/lines.js';

const LINES = ['170 0, 172 2', '175 0, 179 2', '-179 0, -60 2', '3 0, 5 2', '8 0, 10 2'];

function boxWithout(bbox, lines, dropped) {
  const network = read({ ...collection(lines), bbox }, { space: 'geographic' });
  for (const edge of network.filterEdges((_, { sources }) => dropped.includes(sources[0]))) network.dropEdge(edge);
  return toGeoJSON(network).bbox;
}

test.each([
  [[], [170, 0, 10, 2]],
  [[1], [170, 0, 10, 2]],
  [[0], [175, 0, 10, 2]],
  [[4], [170, 0, 5, 2]],
  [
    [3, 4],
    [170, 0, -60, 2],
  ],
  [
    [0, 1],
    [-179, 0, 10, 2],
  ],
  [
    [2, 3, 4],
    [170, 0, 179, 2],
  ],
  [[0, 1, 2, 3, 4], undefined],
])('a box across the antimeridian, without the lines %j, is %j', (dropped, expected) => {
  expect(boxWithout([170, 0, 10, 2], LINES, dropped)).toEqual(expected);
});

test('so it is with both edges in the west, with heights, and with longitudes from 0 to 360', () => {
  expect(boxWithout([-10, 0, -170, 2], ['-10 0, -9 1', '-5 0, 100 2', '-175 0, -170 1'], [0])).toEqual([
    -5, 0, -170, 2,
  ]);
  expect(boxWithout([170, 0, 1, 10, 2, 9], ['170 0 1, 171 2 9', '172 0 3, 173 1 4', '5 0 3, 10 1 3'], [0])).toEqual([
    172, 0, 3, 10, 1, 4,
  ]);
  expect(boxWithout([350, 0, 10, 2], ['350 0, 351 2', '355 0, 359 2', '1 0, 10 2'], [0])).toEqual([355, 0, 10, 2]);
});

test('a generous box stays while the extent does, also in a graph that stored plain values', () => {
  const network = read({ ...collection(LINES), bbox: [160, -5, 20, 5] }, { space: 'geographic' });
  expect(toGeoJSON(network).bbox).toEqual([160, -5, 20, 5]);
  network.getAttribute('foreign').extent = [-179, 0, 179, 2];
  expect(toGeoJSON(network).bbox).toEqual([160, -5, 20, 5]);
});

test.each([0, 1, 2, 3, 5])('the extents of the first %i lines and of the rest add up to the whole', (count) => {
  const bbox = [170, 0, 10, 2];
  const [first, rest] = [LINES.slice(0, count), LINES.slice(count)].map((part) =>
    new Extent(bbox).add(part.flatMap(positions)).values(),
  );
  expect(new Extent(bbox).merge(first).merge(rest).values()).toEqual(bbox);
});
