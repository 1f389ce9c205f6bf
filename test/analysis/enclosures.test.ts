import { earthRadius } from '@turf/helpers';
import type { Position } from 'geojson';
import { MultiGraph } from 'graphology';
import { describe, expect, test } from 'vitest';
import { type EnclosuresOptions, enclosures, extendLines, fromGeoJSON, type Network } from '../../src/index.js';
import { type Blocks, box, lineStrings, path, polygonOf, totalArea, validBlocks } from './enclosures-checks.js';

const planar = (lines: Position[][]): Network => fromGeoJSON(lineStrings(lines), { space: 'planar' });
const geographic = (lines: Position[][]): Network => fromGeoJSON(lineStrings(lines), { space: 'geographic' });
const ringsOf = ({ features }: Blocks): Position[][][] => features.map(({ geometry }) => geometry.coordinates);

/** Each block as its area, with an "o" for each hole; the smallest first. */
function summary({ features }: Blocks): string {
  return features
    .toSorted((a, b) => a.properties.area - b.properties.area)
    .map(({ properties, geometry }) => +properties.area.toFixed(6) + 'o'.repeat(geometry.coordinates.length - 1))
    .join(' ');
}

const square = box(0, 0, 10, 10);

describe('shapes', { timeout: 60_000 }, () => {
  const cases: [name: string, lines: Position[][], blocks: string][] = [
    ['no lines', [], ''],
    ['a tree', [path('0 0, 5 0, 5 5'), path('5 0, 9 0')], ''],
    ['a line there and back', [path('0 0, 5 1, 0 0')], ''],
    ['a ring', [square], '100'],
    ['repeated vertices', [path('0 0, 0 0, 4 0, 4 0, 0 4, 0 0')], '8'],
    ['bare crossings', ['0 1, 5 1', '0 4, 5 4', '1 0, 1 5', '4 0, 4 5'].map(path), '9'],
    ['a line that crosses itself', [path('0 0, 4 4, 4 0, 0 4, 0 0')], '4 4'],
    ['ends on a line', [square, path('4 0, 4 10')], '40 60'],
    ['an end just short of a line', [square, path('4 0, 4 9.999999')], '100'],
    ['an end on a line within rounding', [square, path('4 0, 4 9.9999999999999')], '40 60'],
    ['ends that meet within rounding', [path('0 0, 4 0, 0 4'), path('0 4.0000000000001, 0 0')], '8'],
    ['dead ends inside and outside', [square, path('0 0, 3 3, 5 3'), path('10 5, 15 5'), path('6 6, 7 7')], '100'],
    ['duplicates and overlaps', [square, square.toReversed(), path('-2 0, 6 0'), path('3 0, 12 0')], '100'],
    [
      'three lines through one point',
      [box(0, 0, 3, 3), ...['0 0, 3 3', '0 1, 3 2', '0 2, 3 1'].map(path)],
      '0.75 0.75 0.75 0.75 3 3',
    ],
    ['a cut edge between rings', [square, path('10 5, 20 5'), box(20, 4, 22, 6)], '4 100'],
    ['rings that share a corner', [square, box(10, 10, 12, 12)], '4 100'],
    ['an island', [square, box(2, 2, 4, 4)], '4 96o'],
    ['islands in islands', [square, box(1, 1, 9, 9), box(4, 4, 6, 6)], '4 36o 60o'],
    ['an island of two blocks', [square, box(2, 2, 6, 4), path('3 2, 3 4')], '2 6 92o'],
    ['an island above an island', [square, box(2, 2, 4, 4), box(2, 5, 3, 6), path('1 1, 5 1')], '1 4 95oo'],
    ['an island in a bay', [path('0 0, 9 0, 9 9, 7 9, 7 2, 2 2, 2 9, 0 9, 0 0'), box(4, 4, 5, 5)], '1 46'],
    ['an island tied on', [square, box(2, 2, 4, 4), path('0 0, 2 2')], '4 96o'],
    ['a hole that touches the shell', [square, path('0 5, 2 4, 2 6, 0 5')], '2 98o'],
    ['holes that touch each other', [square, box(2, 2, 4, 4), box(4, 4, 5, 5)], '1 4 95oo'],
    ['an island that touches twice', [square, path('0 4, 5 3, 10 4, 5 5, 0 4')], '10 35 55'],
  ];
  const turns: ((at: Position) => Position)[] = [
    (at) => at,
    ([x, y]) => [-y, x],
    ([x, y]) => [x, -y],
    ([x, y]) => [y, x],
  ];

  test.each(cases)('%s', (_name, lines, blocks) => {
    for (const turn of turns) expect(summary(validBlocks(planar(lines.map((line) => line.map(turn)))))).toBe(blocks);
  });

  test.each([1e-9, 1, 1e9])('at the scale %d', (scale) => {
    const lines = [square, path('0 0, 10 10'), box(6, 1, 8, 3)];
    const { features } = validBlocks(planar(lines.map((line) => line.map(([x, y]) => [x * scale, y * scale]))));
    expect(features.map(({ properties }) => Math.round(properties.area / scale ** 2))).toEqual([46, 50, 4]);
  });

  test('thousands of holes find their block', () => {
    const islands = Array.from({ length: 4900 }, (_, n) => [1 + 2 * (n % 70), 1 + 2 * Math.floor(n / 70)]);
    const blocks = enclosures(planar([box(0, 0, 141, 141), ...islands.map(([x, y]) => box(x, y, x + 1, y + 1))]));
    expect(blocks.features).toHaveLength(4901);
    expect(blocks.features[0].geometry.coordinates).toHaveLength(4901);
    expect(blocks.features[0].properties.area).toBe(141 * 141 - 4900);
  });

  test('a very long dead end', () => {
    const zigzag = Array.from({ length: 50_000 }, (_, n) => [n, n % 2]);
    expect(summary(validBlocks(planar([box(-2, -1, 0, 1), zigzag])))).toBe('4');
  });

  test('a hundred lines through a point that rounds', () => {
    const spokes = Array.from({ length: 100 }, (_, n) => path(`${n / 100} 0, ${1 - n / 50} 3`));
    expect(validBlocks(planar([box(-1, 0, 1, 3), ...spokes])).features).toHaveLength(200);
  });
});

describe('the layer', () => {
  test('has the crs, flat rings that start at their lowest position, and measures', () => {
    const crs = { type: 'name', properties: { name: 'EPSG:32633' } };
    const features = lineStrings([path('4 4 7, 4 0 7, 0 0 7, 0 4 7, 4 4 7'), box(1, 1, 2, 2)]);
    const network = fromGeoJSON({ type: 'FeatureCollection', crs, features } as never, { space: 'planar' });
    expect(enclosures(network)).toEqual({
      type: 'FeatureCollection',
      crs,
      features: [
        {
          type: 'Feature',
          properties: { area: 15, perimeter: 20 },
          geometry: polygonOf(box(0, 0, 4, 4), box(1, 1, 2, 2).toReversed()),
        },
        { type: 'Feature', properties: { area: 1, perimeter: 4 }, geometry: polygonOf(box(1, 1, 2, 2)) },
      ],
    });
  });

  test('levels and one-ways make no difference', () => {
    const features = lineStrings([square, path('4 -1, 4 11')]).map((geometry, layer) => ({
      type: 'Feature' as const,
      properties: { layer },
      geometry,
    }));
    expect(summary(validBlocks(fromGeoJSON(features, { space: 'planar', level: 'layer', oneway: true })))).toBe(
      '40 60',
    );
  });

  test('shares nothing with the network, and leaves it alone', () => {
    const network = planar([square, path('4 -1, 4 11')]);
    const before = JSON.stringify(network.export());
    for (const position of ringsOf(enclosures(network)).flat(2)) position.fill(7);
    expect(JSON.stringify(network.export())).toBe(before);
  });

  test('follows a stored and pruned graph', () => {
    const network: Network = MultiGraph.from(JSON.parse(JSON.stringify(planar([square, path('4 0, 4 10')]).export())));
    expect(summary(enclosures(network))).toBe('40 60');
    network.dropEdge('1');
    expect(summary(enclosures(network))).toBe('100');
  });
});

describe('limit', () => {
  const cross = [path('4 -5, 4 15'), path('-5 5, 15 5')];
  const cases: [name: string, lines: Position[][], limit: EnclosuresOptions['limit'], blocks: string][] = [
    ['closes the outer blocks', cross, polygonOf(square), '20 20 30 30'],
    ['drawn clockwise', cross, polygonOf(square.toReversed()), '20 20 30 30'],
    ['as a closed line', cross, lineStrings([square]), '20 20 30 30'],
    ['with no lines', [], polygonOf(square), '100'],
    ['with no features', [square], [], ''],
    ['round the whole network', [box(2, 2, 4, 4)], polygonOf(square), '4 96o'],
    ['inside one block', [square], polygonOf(box(2, 2, 4, 4)), '4'],
    ['along the lines', [square, box(10, 0, 12, 10)], polygonOf(square), '100'],
    ['cuts blocks, and drops those outside', [box(8, 2, 12, 4), box(20, 0, 22, 2)], polygonOf(square), '4 96'],
    ['with a hole', [box(3, 3, 4, 4)], polygonOf(square, box(2, 2, 6, 6)), '84o'],
    ['with a hole that lines cross', cross, polygonOf(square, box(3, 4, 5, 6)), '19 19 29 29'],
    ['in parts', cross, { type: 'MultiPolygon', coordinates: [[box(3, 0, 6, 1)], [box(0, 7, 2, 9)]] }, '1 2 4'],
    ['with a part in a hole', [], [polygonOf(square, box(2, 2, 6, 6)), polygonOf(box(3, 3, 4, 4))], '1 84o'],
    ['of neighbours', [], [polygonOf(square), polygonOf(box(10, 0, 12, 10))], '20 100'],
    ['of polygons that overlap', [], [polygonOf(square), polygonOf(box(8, 2, 13, 4))], '4 6 96'],
    ['that crosses itself', [], polygonOf(path('0 0, 4 4, 4 0, 0 4, 0 0')), '4 4'],
  ];
  test.each(cases)('%s', (_name, lines, limit, blocks) => {
    expect(summary(validBlocks(planar(lines), { limit }))).toBe(blocks);
  });

  test('is tiled once the lines are extended to it', () => {
    const limit = polygonOf(path('0 1, 10 0, 11 9, 1 10, 0 1'));
    const network = planar([path('2 4, 9 5.1'), path('5 2, 5.7 8')]);
    expect(summary(validBlocks(network, { limit }))).toBe('91');
    extendLines(network, { tolerance: 5, target: limit });
    const blocks = validBlocks(network, { limit });
    expect(blocks.features).toHaveLength(4);
    expect(totalArea(blocks)).toBeCloseTo(91, 10);
  });
});

describe('on the globe', () => {
  const radians = Math.PI / 180;
  const cell = (width: number, south: number, north: number): number =>
    earthRadius ** 2 * width * radians * (Math.sin(north * radians) - Math.sin(south * radians));

  test.each([
    ['a street block', box(11, 57, 11.001, 57.001), cell(0.001, 57, 57.001)],
    ['a sector up to the pole', box(0, 80, 90, 90), cell(90, 80, 90)],
    ['half a turn', box(0, 0, 180, 10), cell(180, 0, 10)],
    ['a slanting side', path('0 0, 90 0, 0 90, 0 0'), earthRadius ** 2],
  ])('the area of %s is in square metres', (_name, ring, area) => {
    expect(totalArea(validBlocks(geographic([ring]))) / area).toBeCloseTo(1, 8);
  });

  test('a block across the antimeridian runs on past 180, with its holes', () => {
    const blocks = validBlocks(geographic([box(178, 0, -177, 5), box(-179, 1, -178, 2)]));
    expect(ringsOf(blocks)).toEqual([[box(-179, 1, -178, 2)], [box(178, 0, 183, 5), box(181, 1, 182, 2).toReversed()]]);
    expect(totalArea(blocks) / cell(5, 0, 5)).toBeCloseTo(1, 12);
  });

  test('lines that are cut at the antimeridian join up', () => {
    const halves = [path('180 0, 179 0, 179 1, 180 1'), path('-180 0, -179 0, -179 1, -180 1')];
    expect(ringsOf(validBlocks(geographic(halves)))).toEqual([
      [path('179 0, 180 0, 181 0, 181 1, 180 1, 179 1, 179 0')],
    ]);
  });

  test('a block that ends at the antimeridian keeps its longitudes', () => {
    for (const ring of [box(179.1, 0, 180, 1), box(-180, 0, -179.1, 1), box(200.1, 0, 200.7, 1)]) {
      expect(ringsOf(validBlocks(geographic([ring])))).toEqual([[ring]]);
    }
  });

  test.each([
    ['a wide limit', [box(-100, 0, 100, 10)], ['0 0, 0 10'], [100, 100]],
    ['one drawn clockwise', [box(-100, 0, 100, 10).toReversed()], ['0 0, 0 10'], [100, 100]],
    ['one with lines outside it too', [box(-100, 0, 100, 10)], ['0 0, 0 10', '150 0, 150 10'], [100, 100]],
    ['one with no lines in it', [box(-100, 0, 100, 10)], ['30 20, 30 30'], [200]],
    ['one that the lines end on', [box(-170, 0, 170, 10)], ['-170 0, 0 0, 170 0', '20 0, 20 10'], [190, 150]],
    ['one with a wide hole', [box(-100, 0, 100, 10), box(-95, 0, 95, 10)], ['0 0, 0 10'], [5, 5]],
    ['one in longitudes from 0', [box(10, 0, 300, 10)], ['200 0, 200 10'], [190, 100]],
    ['a limit across the antimeridian', [box(179, 0, -178, 10)], ['180 0, 180 10'], [2, 1]],
    ['one with lines outside it too', [box(179, 0, -178, 10)], ['180 0, 180 10', '0 0, 0 10'], [2, 1]],
    ['one with lines only beside it', [box(179, 0, -178, 10)], ['178 0, 178 10'], [3]],
    ['one across the Pacific', [box(120, 0, -100, 10)], ['150 0, 150 10'], [30, 110]],
  ])('the blocks tile %s', (_name, rings, lines, widths) => {
    const { features } = enclosures(geographic(lines.map(path)), { limit: polygonOf(...rings) });
    const found = features.map(({ properties }) => properties.area / cell(1, 0, 10));
    expect(found).toEqual(widths.map((width) => expect.closeTo(width, 6)));
  });

  test('the blocks of a wide limit lie within its longitudes', () => {
    const blocks = enclosures(geographic([path('0 0, 0 10')]), { limit: polygonOf(box(-100, 0, 100, 10)) });
    expect(ringsOf(blocks)).toEqual([[box(-100, 0, 0, 10)], [box(0, 0, 100, 10)]]);
  });

  test('the area round a pole is left out, and the blocks beside it are not', () => {
    const parallel = (y: number): Position[] => [0, 90, 180, -90, 0].map((x) => [x, y]);
    const lines = [parallel(70), parallel(80), path('10 70, 10 80'), path('20 70, 20 80'), box(30, 82, 40, 84)];
    const areas = validBlocks(geographic(lines)).features.map(({ properties }) => properties.area);
    const expected = [cell(10, 70, 80), cell(350, 70, 80), cell(10, 82, 84)];
    expect(areas).toEqual(expected.map((area) => expect.closeTo(area, 0)));
  });
});

describe('refuses', () => {
  test.each([
    [{ limits: [] }, 'Did you mean "limit"?'],
    [{ limit: 3 }, '`limit` must be GeoJSON, not 3.'],
    [{ limit: { type: 'Point', coordinates: [0, 0] } }, '`limit` has no lines or polygons.'],
    [{ limit: lineStrings([path('0 0, 1 0, 1 1')]) }, 'the line from [0,0] is open.'],
    [{ limit: polygonOf(box(5e5, 6e6, 6e5, 7e6)) }, 'is not in longitude and latitude'],
    [{ limit: polygonOf(path('0 5, 120 5, -120 5, 0 5')) }, 'may not go round a pole'],
    [{ limit: polygonOf(box(-180, -90, 180, 90)) }, 'has no area'],
  ])('%j', (options, message) => {
    expect(() => enclosures(geographic([square]), options as never)).toThrow(message);
  });

  test('what is no network', () => {
    expect(() => enclosures(lineStrings([square]) as never)).toThrow('Read GeoJSON with fromGeoJSON first.');
  });
});

test.each(['spokes', 'diameters'])('a wheel of 2,000 %s has a block between each two', (kind) => {
  const rim = (i) => [900 * Math.cos(((i % 2000) * Math.PI) / 1000), 900 * Math.sin(((i % 2000) * Math.PI) / 1000)];
  const inner = (i) => (kind === 'spokes' ? [[[0, 0], rim(i)]] : i < 1000 ? [[rim(i), rim(i + 1000)]] : []);
  const coordinates = Array.from({ length: 2000 }, (_, i) => [[rim(i), rim(i + 1)], ...inner(i)]).flat();
  const { features } = enclosures(fromGeoJSON({ type: 'MultiLineString', coordinates }, { space: 'planar' }));
  const wedge = (900 ** 2 * Math.sin(Math.PI / 1000)) / 2;
  expect(features).toHaveLength(2000);
  expect(features.filter(({ properties }) => Math.abs(properties.area - wedge) > 1e-3)).toEqual([]);
});
