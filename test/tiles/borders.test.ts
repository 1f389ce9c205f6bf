// The tiles are small, so that nearly every fault lies on a border or a corner.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../../benchmarks/networks/random.js';
import { fromGeoJSON, suggestTolerance } from '../../src/index.js';
import { expectSameDiagnosis, expectSameRepair, inTiles } from './compare.js';
import { circle, city, collectionOf, EAST, inPieces, NORTH, SHAPES, withHeightsAndParts } from './shapes.js';

/** More runs, as in NETMEND_TILE_RUNS=200, make a longer search. */
const RUNS = Number(process.env.NETMEND_TILE_RUNS ?? 2);
const SEED = Number(process.env.NETMEND_TILE_SEED ?? 1);
const PLANAR = { space: 'planar' };

const someSettings = fc.record({
  seed: fc.nat(1e6),
  tileLines: fc.constantFrom(40, 100, 200),
  read: fc.constantFrom(
    {},
    { level: 'layer', oneway: 'oneway' },
    { level: 'layer', portals: false },
    { profile: 'streets', roles: { totals: 'cost' } },
    { profile: 'rivers' },
    { profile: 'osm', roles: { ends: [['from', 'to']], lengths: 'cost' } },
    { profile: 'pipes', zTolerance: 0.5 },
    { endLevels: ['below', 'above'], roles: { ranges: [['from', 'to']] } },
  ),
  options: fc.record(
    {
      thorough: fc.boolean(),
      crossings: fc.boolean(),
      minLength: fc.constant(300),
      trimOvershoots: fc.boolean(),
      removeDuplicates: fc.boolean(),
      removeFalseNodes: fc.boolean(),
      splitAtJunctions: fc.boolean(),
      maxAngle: fc.constant(60),
      aggregate: fc.constant({ cost: 'sum' }),
    },
    { requiredKeys: [] },
  ),
});

test.each(Object.keys(SHAPES))('%s', async (name) => {
  const property = fc.asyncProperty(someSettings, async ({ seed, tileLines, read, options }) => {
    const random = seeded(seed);
    const flat = collectionOf(SHAPES[name](seed, random), random);
    const collection = read.zTolerance || seed % 5 === 0 ? withHeightsAndParts(flat, random) : flat;
    const settings = { read: { ...PLANAR, ...read }, tileLines, write: { routing: seed % 2 === 0, sources: true } };
    const { tiles, changes } = await expectSameRepair(collection, { tolerance: 1, ...options }, settings);
    expect([tiles > 1, changes > 0]).toEqual([true, true]);
    if (seed % 3 === 0) await expectSameDiagnosis(collection, { tolerance: 1, ...options }, settings);
  });
  await fc.assert(property, { seed: SEED + name.length, numRuns: RUNS, endOnFailure: true });
});

test.each([
  ['the antimeridian', (lon) => (lon > 180 ? lon - 360 : lon), 179.995],
  ['the antimeridian, with longitudes up to 360', (lon) => lon, 179.995],
  ['Greenwich, with longitudes up to 360', (lon) => lon % 360, 359.995],
])('a city across %s', async (_name, wrap, west) => {
  const property = fc.asyncProperty(fc.nat(1e6), fc.boolean(), async (seed, thorough) => {
    const lines = city(400, seed, thorough).map((line) =>
      line.map(([x, y]) => [wrap(west + (x - EAST) / 106_000), -17 + (y - NORTH) / 111_000]),
    );
    const collection = { bbox: [179, -18, -179, -16], ...collectionOf(lines) };
    const settings = { tileLines: 60, write: { routing: true } };
    await expectSameRepair(collection, { tolerance: 1, thorough, keepLargest: true }, settings);
  });
  await fc.assert(property, { seed: SEED, numRuns: Math.ceil(RUNS / 2), endOnFailure: true });
});

test('of two lines that are drawn alike and both stay, an end joins the same one as in the whole', async () => {
  const random = seeded(606_268);
  const collection = collectionOf(SHAPES['a dense centre in empty country'](606_268, random), random);
  const options = { tolerance: 1, crossings: true, removeDuplicates: false, removeFalseNodes: false, maxAngle: 60 };
  const { tiles } = await expectSameRepair(collection, options, { read: { ...PLANAR, profile: 'rivers' } });
  expect(tiles).toBeGreaterThan(1);
});

test('one chain through all tiles is stitched in one round', async () => {
  const line = Array.from({ length: 2001 }, (_, n) => [10 * n, 5 * (n % 2)]);
  const effort = await expectSameRepair(
    collectionOf(inPieces(line)),
    { tolerance: 1 },
    { read: PLANAR, tileLines: 50 },
  );
  expect(effort).toMatchObject({ tiles: 40, rounds: 1, patches: 1, changes: 1999 });
});

test('a line whose findings name several long chains gets them all into one patch', async () => {
  // The rows cross the columns without a node, and all are in pieces.
  const chain = (at) => inPieces(Array.from({ length: 31 }, (_, n) => at(20 * n + 3)));
  const lines = [100, 300, 500].flatMap((place) => [...chain((n) => [n, place]), ...chain((n) => [place, n])]);
  const findings = await expectSameDiagnosis(collectionOf(lines), { tolerance: 1 }, { read: PLANAR, tileLines: 12 });
  expect(findings.filter(({ kind }) => kind === 'bare crossing').map(({ sources }) => sources.length)).toEqual(
    Array(9).fill(60),
  );
});

test('a near duplicate on a long run that is never merged is measured as in the whole', async () => {
  const road = inPieces(Array.from({ length: 400 }, (_, n) => [7.3 * n, 90 * Math.sin(n / 40)]));
  const copies = road
    .filter((_, n) => n % 25 === 12)
    .map(([a, b]) => [0.13, 0.77].map((t) => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]) + 0.3]));
  const settings = { read: PLANAR, tileLines: 40 };
  const options = { tolerance: 1, thorough: true, removeFalseNodes: false };
  expect((await expectSameRepair(collectionOf([...road, ...copies]), options, settings)).changes).toBe(copies.length);
});

test('a choice that passes from end to end through many tiles is followed', async () => {
  // Each gap is a little wider than the last, so which ends pair up depends on the very first.
  let x = 0;
  const comb = Array.from({ length: 500 }, (_, n) => {
    x += 0.6 + n / 2000;
    return [
      [x, 0],
      [x + (n % 2) * 5, n % 2 === 0 ? 40 + n : -40 - n],
    ];
  });
  const options = { tolerance: 1, extendLines: false, snapEnds: false, trimOvershoots: false };
  const { rounds } = await expectSameRepair(collectionOf(comb), options, { read: PLANAR, tileLines: 37 });
  expect(rounds).toBeGreaterThan(1);
});

test('points, barriers, targets and kept nodes are dealt to the tiles', async () => {
  const random = seeded(5);
  const lines = city(500, 5);
  const feature = (type, coordinates, properties = {}) => ({
    type: 'Feature',
    properties,
    geometry: { type, coordinates },
  });
  const beside = ([x, y], reach) => [x + reach * (random() - 0.5), y + reach * (random() - 0.5)];
  const some = (step) => lines.filter((_, n) => n % step === 0);
  const options = {
    tolerance: 1,
    points: some(5).map((line, n) => feature('Point', beside(line[1], 3), { number: 3 * n, name: `Stop ${n}` })),
    barrier: some(9).map(([at]) => feature('Polygon', [circle(at, 2, 5)])),
    target: some(7).map(([at]) => feature('LineString', [beside(at, 9), beside(at, 9)])),
    keep: some(4).map(([at]) => at),
  };
  for (const nodeId of ['number', 'name'])
    await expectSameRepair(collectionOf(lines), options, { read: PLANAR, tileLines: 80, write: { nodeId } });
  const findings = await expectSameDiagnosis(collectionOf(lines), options, { read: PLANAR, tileLines: 80 });
  expect(findings.map(({ kind }) => kind)).toContain('unreached point');
});

test('what is no ordinary line keeps its place and its values', async () => {
  const { features } = collectionOf(city(400, 3));
  const line = (n) => features[n].geometry.coordinates;
  const unusual = [
    { geometry: null },
    { geometry: { type: 'Point', coordinates: [0, 0] }, id: 7 },
    { geometry: { coordinates: [line(0)[0], line(0)[0]], type: 'LineString' } },
    { geometry: { type: 'MultiLineString', coordinates: [line(1), line(2), line(3)] }, id: 2n ** 60n, title: 'parts' },
    {
      geometry: {
        type: 'GeometryCollection',
        geometries: [{ type: 'Point', coordinates: [1, 1] }, features[4].geometry],
      },
    },
    { geometry: { type: 'LineString', coordinates: line(5).map((at, n) => [...at, n, 10 * n]) } },
    { geometry: { type: 'LineString', coordinates: line(6).map((at, n) => (n === 0 ? at : [...at, n])) } },
    { properties: { big: 2n ** 63n - 1n, unknown: Number.NaN, length: 3, nested: { text: 'Ærø \ud83d' } } },
  ];
  for (const [n, members] of unusual.entries()) features.splice(50 * n, 0, { ...features[10 + n], ...members });
  const collection = { type: 'FeatureCollection', name: 'town', bbox: [0, 0, 1, 1], features };
  for (const write of [{}, { others: false }, { routing: true }])
    await expectSameRepair(collection, { tolerance: 1 }, { read: PLANAR, tileLines: 100, write });
});

test('lines against the flow are found in all the tiles together', async () => {
  const random = seeded(2);
  const places = [[0, 0]];
  const river = Array.from({ length: 400 }, (_, n) => {
    const mouth = places[Math.max(0, n - Math.floor(6 * random()))];
    places.push([mouth[0] + 20 + 50 * random(), mouth[1] + 200 * (random() - 0.5)]);
    return random() < 0.05 ? [mouth, places[n + 1]] : [places[n + 1], mouth];
  });
  const settings = { read: { ...PLANAR, oneway: true }, tileLines: 50 };
  const findings = await expectSameDiagnosis(collectionOf(river), { tolerance: 0.01 }, settings);
  expect(findings.filter(({ kind }) => kind === 'reversed').length).toBeGreaterThan(5);
});

test('the suggested tolerance is that of the whole', async () => {
  const collection = collectionOf(city(1500, 4));
  const whole = suggestTolerance(fromGeoJSON(collection, PLANAR));
  expect(whole.basis).toBe('faults');
  expect(await inTiles(collection, { read: PLANAR }, (input) => input.suggestTolerance())).toEqual(whole);
});
