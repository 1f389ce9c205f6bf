import { describe, expect, test } from 'vitest';
import { prjOf, projjsonOf, systemFromProjjson, systemFromWkt } from '../../../src/files/crs/index.js';
import { readCrs, unitOf } from '../../../src/geojson/crs.js';
import { closeGaps, fromGeoJSON, splitAtJunctions, toGeoJSON } from '../../../src/index.js';
import { findPyproj, lineOf, load, run, save } from '../formats/judges.js';
import { byGdal, gdal, systemSeenByGdal } from './gdal.js';

const python = findPyproj();
const COMPOUND = 'urn:ogc:def:crs,crs:EPSG::4269,crs:EPSG::5703';
const ALBERS =
  '+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +x_0=0 +y_0=0 +ellps=GRS80 +towgs84=1,2,3,0,0,0,0 +units=us-ft +no_defs';

const named = (name, ...lines) => ({
  type: 'FeatureCollection',
  ...(name && { crs: { type: 'name', properties: { name } } }),
  features: lines.map((line) => ({ type: 'Feature', properties: {}, geometry: lineOf(...line) })),
});
const degrees = [
  [-96, 40],
  [-96.001, 40],
];
const projected = [
  [5e5, 6e6],
  [5e5, 6.1e6],
];

function byPyproj(expression, items) {
  const program = `import json, sys\nfrom pyproj import CRS\nprint(json.dumps([${expression} for a, b in json.loads(sys.argv[1])]))`;
  return JSON.parse(run(python, '-W', 'ignore', '-c', program, JSON.stringify(items)));
}

describe('a crs member', () => {
  test.for([
    COMPOUND,
    'urn:ogc:def:crs,crs:EPSG:6.12:4269,crs:EPSG:6.12:5703',
    'EPSG:4269+5703',
    'EPSG:4269+EPSG:5703',
    'EPSG:5498',
    'http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/4269&2=http://www.opengis.net/def/crs/EPSG/0/5703',
  ])('a compound system counts by its x and y: %s', (name) => {
    expect(readCrs(name)).toMatchObject({ plan: 'EPSG:4269', inDegrees: true });
    expect(fromGeoJSON(named(name, degrees)).getAttribute('space')).toBe('geographic');
  });

  test.for([
    ['EPSG:4979', 'urn:ogc:def:crs:OGC:1.3:CRS84', degrees],
    ['EPSG:4258', 'EPSG:4937', degrees],
    [COMPOUND, 'EPSG:4269', degrees],
    ['EPSG:7415', 'EPSG:28992', projected],
  ])('a network in %s takes a barrier in %s', ([own, other, line]) => {
    const close = (name) => closeGaps(fromGeoJSON(named(own, line)), { tolerance: 1, barrier: named(name, line) });
    expect(close(other).changes).toEqual([]);
    expect(() => close('EPSG:4267')).toThrow('is in EPSG:4267');
  });

  test.for([
    ['EPSG:2263', 'US survey feet'],
    ['EPSG:2222', 'feet'],
    ['EPSG:2263+6360', 'US survey feet'],
    ['EPSG:25833', 'metres'],
    ['LOCAL_CS["site",UNIT["mm",0.001]]', 'units of 0.001 m'],
    ['EPSG:4326', undefined],
  ])('%s counts in %s', ([name, unit]) => expect(unitOf(named(name))).toBe(unit));
});

describe('a file', () => {
  const through = async (collection, ...extensions) => {
    let current = collection;
    for (const extension of extensions) {
      const { path, warnings } = await save(current, `out.${extension}`);
      expect(warnings).toEqual([]);
      current = (await load(path)).collection;
    }
    return current;
  };

  test.for([
    ['urn:ogc:def:crs:EPSG::5221', projected],
    ['urn:ogc:def:crs:EPSG::2263', projected],
    ['urn:ogc:def:crs:EPSG::3857', projected],
    ['urn:ogc:def:crs:EPSG::7415', projected],
    ['urn:ogc:def:crs:ESRI::102003', projected],
    ['urn:ogc:def:crs,crs:EPSG::25833,crs:EPSG::5703', projected],
    ['urn:ogc:def:crs:EPSG::4258', degrees],
    [undefined, degrees],
    [undefined, projected],
  ])('keeps %s through every format', async ([name, line]) => {
    const result = await through(named(name, line), 'shp', 'gpkg', 'parquet', 'csv', 'geojson', 'gpkg');
    expect(result.crs?.properties.name).toBe(name);
  });

  test('says so where it cannot hold the system', async () => {
    const { warnings } = await save(named('site grid', projected), 'out.shp');
    expect(warnings).toEqual([expect.stringContaining('no definition of "site grid"')]);
  });

  test('is planar by its system, unless its lines are plainly in degrees', async () => {
    const space = async (line) => fromGeoJSON(await through(named('EPSG:25833', line), 'gpkg')).getAttribute('space');
    expect(
      await space([
        [0, 0],
        [10, 10],
      ]),
    ).toBe('planar');
    await expect(space(degrees)).rejects.toThrow('is a projected one');
  });

  test('keeps M without Z, and its types, through a stored graph and a split', async () => {
    const lines = named(
      'EPSG:25833',
      [
        [5e5, 6e6, 0, 0],
        [500100, 6e6, 0, 50],
      ],
      [
        [500020, 6e6, 0, 7],
        [500020, 7e6, 0, 8],
      ],
    );
    for (const feature of lines.features) feature.properties = { width: 2 };
    const netmend = { z: false, m: true, columns: [{ name: 'width', type: 'float64' }] };
    const first = fromGeoJSON(await through({ ...lines, netmend }, 'shp'));
    const network = first.nullCopy().import(JSON.parse(JSON.stringify(first.export())));
    splitAtJunctions(network);
    const text = await save(toGeoJSON(network), 'out.geojson');
    expect(text.warnings).toEqual([expect.stringContaining('no M without a Z')]);
    const { schema, shapes, types } = await load((await save((await load(text.path)).collection, 'out.gpkg')).path);
    expect([schema.z, schema.m, types, shapes.length]).toEqual([false, true, { width: 'float64' }, 3]);
    expect(shapes[0].coordinates[1]).toEqual([500020, 6e6, 0, 10]);
  });

  test.skipIf(!gdal)('keeps a system that has no code, as GDAL sees it', { timeout: 60_000 }, async () => {
    const theirs = byGdal('in.gpkg');
    const source = theirs.replace('in.', 'albers.');
    run('ogr2ogr', '-a_srs', ALBERS, '-select', 'n', source, theirs);
    const { collection } = await load(source);
    expect(unitOf(collection)).toBe('US survey feet');
    for (const [between, last] of [
      ['parquet', 'shp'],
      ['geojson', 'gpkg'],
      ['shp', 'geojson'],
    ]) {
      const { path } = await save(await through(collection, between), `out.${last}`);
      expect(systemSeenByGdal(path, 'proj4')).toBe(systemSeenByGdal(source, 'proj4'));
    }
  });
});

test('a .prj gets a code only if it is what its name says', () => {
  const prj = prjOf({ code: 'EPSG:25833' });
  expect(systemFromWkt(prj).code).toBe('EPSG:25833');
  expect(systemFromWkt(prj.replace('500000.0', '33500000.0')).code).toBeUndefined();
  expect(systemFromWkt(prj.replace('D_ETRS_1989', 'D_Other')).code).toBeUndefined();
});

describe.skipIf(!python)('with pyproj', { timeout: 60_000 }, () => {
  // One of each projection, and each order of axes.
  const codes = [
    4326, 4979, 4807, 3857, 3395, 3006, 2264, 2154, 27572, 5070, 3035, 28992, 2056, 3375, 5514, 2065, 3413, 3068, 27200,
    7415,
  ];

  test('the PROJJSON for a code is the same system', () => {
    const pairs = codes.map((code) => [code, projjsonOf({ code: `EPSG:${code}` })]);
    expect(byPyproj('CRS(b).equals(CRS(a)) and a', pairs)).toEqual(codes);
  });

  test('each notation, without its code, becomes the others', () => {
    const plain = codes.filter((code) => ![3857, 4979].includes(code));
    const given = byPyproj(
      '[CRS(a).to_json_dict(), CRS(a).to_wkt(), CRS(a).to_wkt("WKT1_GDAL")]',
      plain.map((code) => [code, 0]),
    );
    const pairs = given.flatMap(([{ id: _, components, ...json }, ...texts], i) => [
      [plain[i], prjOf({ ...systemFromProjjson({ ...json, components }), code: undefined })],
      ...texts.map((wkt) => [plain[i], projjsonOf({ wkt })]),
    ]);
    const terms = (crs) =>
      `sorted(re.sub(r"(\\.\\d{7})\\d+", r"\\1", CRS(${crs}).to_proj4()).split())`.replace('re.', '__import__("re").');
    const results = byPyproj(`[a, ${terms('a')}, ${terms('b')}]`, pairs);
    expect(results.filter(([, a, b]) => `${a}` !== `${b}`)).toEqual([]);
  });
});

test.skipIf(!python)("GDAL's .prj gets its code, whatever the order of its parallels and its rounding", () => {
  const codes = ['EPSG:2154', 'EPSG:2263', 'EPSG:6623', 'EPSG:2967', 'EPSG:7844'];
  const prjs = byPyproj(
    'CRS(a).to_wkt(b)',
    codes.map((code) => [code, 'WKT1_ESRI']),
  );
  expect(prjs.map((prj) => systemFromWkt(prj).code)).toEqual(codes);
  expect(systemFromWkt(prjs[0].replace('44.0', '44.01')).code).toBeUndefined();
});

test.for([
  ['EPSG:4807', 1],
  ['GEOGCS["own",DATUM["d",SPHEROID["s",6378249.2,293.5]],PRIMEM["Paris",2.3],UNIT["Grad",0.0157079632679]]', 1],
  ['GEOGCRS["own",PRIMEM["Paris",2.6,ANGLEUNIT["grad",0.0157]],ANGLEUNIT["degree",0.01745],LENGTHUNIT["metre",1]]', 0],
  ['EPSG:4275', 0],
])('a system in grads gets a warning: %s', ([name, count]) => {
  const warnings = [];
  fromGeoJSON(named(name, degrees), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('is the grad, but')));
});
