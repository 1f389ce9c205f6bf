import { expect, test } from 'vitest';
import { degrees } from '../support/lines.js';
import { line, mapped, noded, roundabout } from './places.js';
import { junctionsOf, ONE_WAYS, sharpestBend, simplified, verticesOf } from './simplified.js';

test('a street that leads to a ramp stays, though the ramp is the longer', () => {
  const corner = (highway) =>
    noded([
      line('-100 0, 0 0, 300 0, 400 0', { highway: 'secondary' }),
      line('300 0, 300 -300, 300 -400', { highway: 'motorway' }),
      line('0 0, 100 -100', { highway }),
      line('100 -100, 300 -300', { highway: 'motorway_link' }),
    ]);
  expect(simplified(corner('residential')).changes).toEqual([]);
  expect(simplified(corner('motorway_link')).changes).toHaveLength(1);
});

test('a hairpin beside a road is a dead end, and no lay-by', () => {
  const { network } = simplified(noded([line('-100 0, 100 0'), line('-6 0, -6 60, 0 65, 6 60, 6 0')]));
  expect(degrees(network)).toEqual([1, 1, 1, 3]);
  expect(junctionsOf(network)).toEqual([[0, 0]]);
  expect(Math.max(...verticesOf(network).map(([, y]) => y))).toBeGreaterThan(45);
});

test('a loop with no width becomes a dead end', () => {
  const { network } = simplified([
    line('-100 0, 0 0'),
    line('0 0, 10 0.1'),
    line('10 0.1, 20 0, 10 -0.1'),
    line('10 -0.1, 0 0'),
  ]);
  expect(degrees(network).filter((degree) => degree !== 2)).toEqual([1, 1]);
  expect(Math.max(...verticesOf(network).map(([x]) => x))).toBeCloseTo(20);
});

test.each([0.3, 0.45, 0.8, 1.5])('two streets that are %d m apart are one', (gap) => {
  const { network } = simplified([
    line('-50 0, 0 0'),
    line('0 0, 40 0'),
    line(`0 0, 20 ${gap}, 40 0`),
    line('40 0, 90 0'),
  ]);
  expect(junctionsOf(network)).toEqual([]);
});

test('a flat triangle is no flare, so the junctions at its ends stay apart', () => {
  const { network } = simplified(
    noded([
      line('-200 0, -80 0, 80 0, 200 0'),
      line('-80 0, 0 -35'),
      line('80 0, 0 -35'),
      line('0 -35, 0 -200'),
      line('-80 0, -80 150'),
      line('80 0, 80 150'),
    ]),
  );
  const places = junctionsOf(network).map(([x]) => x);
  expect(places[0]).toBeLessThan(-70);
  expect(places.at(-1)).toBeGreaterThan(70);
});

test('a ring that is tagged as a roundabout is one, though it is oval', () => {
  const oval = mapped(roundabout([0, 90, 180, 270], { radius: 25, flare: 0 }), ([x, y]) => [2.2 * x, y]);
  expect(degrees(simplified(oval, ONE_WAYS).network)).toEqual([1, 1, 1, 1, 4]);
  expect(simplified(oval.map(([points]) => [points, {}])).changes).toEqual([]);
});

test('the aisles of a car park stay', () => {
  const aisles = (tags) =>
    noded([
      line('-50 0, 0 0, 16 0, 60 0', { highway: 'service' }),
      line('-50 80, 0 80, 16 80, 60 80', { highway: 'service' }),
      ...[0, 16].map((x) => line(`${x} 0, ${x} 80`, { highway: 'service', ...tags })),
    ]);
  expect(simplified(aisles({ service: 'parking_aisle' })).changes).toEqual([]);
  expect(simplified(aisles({})).changes).not.toEqual([]);
});

test('a centre line makes no hook where one carriageway joins the other square on', () => {
  const { network } = simplified([
    line('-100 0, 0 0'),
    line('0 0, 300 0'),
    line('0 0, 0 22, 300 22, 300 0'),
    line('300 0, 400 0'),
  ]);
  expect(junctionsOf(network)).toEqual([]);
  expect(sharpestBend(network)).toBeLessThan(20);
});

const rows = (offsets, tags = {}) =>
  noded(
    [
      ...offsets.map((y) => line(`0 ${y}, 200 ${y}, 400 ${y}`, tags)),
      ...[0, 200, 400].map((x) => line(`${x} -100, ${x} 300`, tags)),
    ],
    { crossings: true },
  );

test.each([
  [[0, 25, 50, 75, 100], {}],
  [[0, 20, 42, 62], { highway: 'residential' }],
  [[0, 36, 64, 98], { highway: 'residential' }],
])('terraces between streets at %j are blocks, with %j', (offsets, tags) => {
  expect(simplified(rows(offsets, tags)).changes).toEqual([]);
});

test('a boulevard with two service roads is one street', () => {
  expect(junctionsOf(simplified(rows([0, 14, 28, 42])).network).map(([x]) => x)).toEqual([0, 200, 400]);
});

test('without classes, a ramp that fans out leaves one junction', () => {
  const lines = noded([
    line('-500 0, 500 0'),
    line('0 -300, 0 300'),
    line('-300 0, -200 25, -90 60'),
    line('-90 60, -20 55, 0 40'),
    line('-90 60, -25 85, 0 110'),
  ]);
  const { network } = simplified(lines);
  expect(junctionsOf(network)).toEqual([[0, 0]]);
  expect(sharpestBend(network)).toBeLessThan(20);
});
