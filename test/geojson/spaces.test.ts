import { describe, expect, test } from 'vitest';
import { closeGaps, extendLines, fromGeoJSON, repair, toGeoJSON } from '../../src/index.js';
import { build, collection, components, mend, read, totalLength } from '../support/lines.js';

const named = (name, lines) => ({ ...collection(lines), crs: { type: 'name', properties: { name } } });
const spaceOf = (geojson, options?) => fromGeoJSON(geojson, options).getAttribute('space');
const GOTHENBURG = ['11.97 57.7, 11.971 57.7'];
const UTM = ['319000 6399000, 319100 6399000'];
const onGlobe = (lines, step, options) => mend(lines, step, options, { space: 'geographic' });

test.each([
  ['degrees', collection(GOTHENBURG), 'geographic'],
  ['longitudes up to 360', collection(['350 10, 350.1 10']), 'geographic'],
  ['metres', collection(UTM), 'planar'],
  ['a local grid', collection(['0 0, 50 0', '50 0, 500 400']), 'planar'],
  ['CRS84', named('urn:ogc:def:crs:OGC:1.3:CRS84', GOTHENBURG), 'geographic'],
  ['GDA2020', named('urn:ogc:def:crs:EPSG::7844', GOTHENBURG), 'geographic'],
  ['a projected code among the geographic ones', named('EPSG:4647', UTM), 'planar'],
  ['a crs that says nothing', named('site grid', GOTHENBURG), 'geographic'],
])('%s need no option', (_name, geojson, space) => {
  expect(spaceOf(geojson)).toBe(space);
});

test.each([
  ['swapped axes', collection(['35.68 139.76, 35.69 139.76']), /Feature 0 has the position \[35.68, 139.76\].*swapped/],
  ['metres that claim to be degrees', named('EPSG:4326', UTM), /EPSG:4326 is in degrees/],
  [
    'degrees that claim to be metres',
    named('http://www.opengis.net/def/crs/EPSG/0/3857', GOTHENBURG),
    /EPSG:3857 is a projected one/,
  ],
  [
    'degrees with a stray line in metres',
    collection([...GOTHENBURG, ...GOTHENBURG, ...UTM]),
    /Feature 2 .* other lines look like degrees/,
  ],
])('%s are refused, with the option that overrides', (_name, geojson, cause) => {
  expect(() => spaceOf(geojson)).toThrow(cause);
  expect(() => spaceOf(geojson)).toThrow("`space: 'planar'`");
  expect(spaceOf(geojson, { space: 'planar' })).toBe('planar');
});

test('metres cannot be declared geographic', () => {
  expect(() => spaceOf(collection(UTM), { space: 'geographic' })).toThrow('no longitude and latitude');
});

test.each([
  [collection(GOTHENBURG), collection(UTM), 'is not in longitude and latitude'],
  [collection(UTM), collection(GOTHENBURG), 'but the network is projected'],
  [named('EPSG:3006', UTM), named('EPSG:32633', UTM), 'is in EPSG:32633, but the network is in EPSG:3006'],
  [collection(GOTHENBURG), collection(['57.6 11.9705, 57.8 11.9705']), 'axes swapped'],
])('a barrier or target in another system is refused', (lines, layer, message) => {
  expect(() => closeGaps(read(lines), { tolerance: 1, barrier: layer })).toThrow(message);
  expect(() => extendLines(read(lines), { tolerance: 1, target: layer })).toThrow(message);
});

test('two spellings of one system agree', () => {
  const target = named('urn:ogc:def:crs:OGC:1.3:CRS84', ['11.97101 57, 11.97101 58']);
  expect(extendLines(read(named('EPSG:4326', GOTHENBURG)), { tolerance: 1, target }).changes).toHaveLength(1);
});

test("a degree of the equator is 111,195.08 m on Turf's sphere", () => {
  expect(totalLength(read(collection(['0 0, 1 0'])))).toBeCloseTo(111_195.08, 2);
});

test.each([
  [0.0005, 1],
  [0.0006, 2],
])('at 89 degrees north a gap of %d degrees leaves %d components', (width, count) => {
  expect(components(onGlobe(['9 89, 10 89', `${10 + width} 89, 11 89`], repair, { tolerance: 1 }).network)).toBe(count);
});

test('the nearest point of a line is the nearest in metres, not in degrees', () => {
  const { changes } = onGlobe(['9.999 59.9995, 10.001 60.0005', '9.9989 59.99946, 10 60.00001'], repair, {
    tolerance: 1,
  });
  expect(changes[0].distance).toBeCloseTo(1.11195 / Math.SQRT2, 3);
});

describe.each([
  ['the antimeridian', 180, -180],
  ['Greenwich, with longitudes up to 360', 360, 0],
])('across %s', (_name, west, east) => {
  const isShort = (network) =>
    toGeoJSON(network).features.every(({ geometry: { coordinates } }) =>
      coordinates.every(([x]) => Math.abs(x - coordinates[0][0]) < 1),
    );

  test.each([
    ['ends on it connect', [`${west - 0.1} 5, ${west} 5`, `${east} 5, ${east + 0.1} 5`], 2],
    ['a gap closes', [`${west - 0.1} 5, ${west - 1e-6} 5`, `${east + 3e-6} 5, ${east + 0.1} 5`], 2],
    ['a ray lands', [`${west - 0.1} 5, ${west - 1e-6} 5`, `${east + 3e-6} 4, ${east + 3e-6} 6`], 3],
    [
      'an end goes to a junction',
      [
        `${east + 0.1} 5, ${east + 1e-6} 5.000001`,
        `${west - 3e-6} 4, ${west - 3e-6} 5`,
        `${west - 3e-6} 5, ${west - 0.1} 6`,
      ],
      3,
    ],
    ['an end on a line splits it', [`${west - 0.1} 5, ${west} 5`, `${east} 4, ${east} 6`], 3],
  ])('%s, and no segment runs the long way round', (_case, lines, size) => {
    const network = build(lines, { space: 'geographic' });
    repair(network, { tolerance: 1 });
    const reread = read(toGeoJSON(network));
    expect([components(network), components(reread), network.size, isShort(network)]).toEqual([1, 1, size, true]);
    expect(repair(reread, { tolerance: 1 }).changes).toEqual([]);
  });
});

test('a segment that jumps the antimeridian is taken the short way', () => {
  const { network, changes } = onGlobe(
    ['179.999 0, -179.999 0', '0 1, 0 0.000001', '-179.9995 1, -179.9995 0.000001'],
    repair,
    { tolerance: 1 },
  );
  expect(changes).toMatchObject([{ kind: 'undershoot', sources: [0, 2] }]);
  expect(totalLength(network)).toBeCloseTo(2.002 * 111_195.08, 0);
});

test('a bbox across the antimeridian still is one when it is recomputed', () => {
  const network = read({
    ...collection(['179.9 0, 180 0', '-180 0, -179.9 0', '-179.8 1, -179.7 1']),
    bbox: [179.9, 0, -179.7, 1],
  });
  network.dropEdge('2');
  expect(toGeoJSON(network).bbox).toEqual([179.9, 0, -179.9, 0]);
});
