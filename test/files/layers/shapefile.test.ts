import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { writeFeatureStream, writeFeatures } from '../../../src/files/index.js';
import { file, refusal } from '../drivers/files.js';
import { lineOf, load, run, save, withRows } from '../formats/judges.js';
import { byGdal, DIMENSIONS, FIRST_LINE, gdal, seenByGdal, systemSeenByGdal } from './gdal.js';

const part = (path, extension) => path.replace(/shp$/, extension);
const withShapes = (...shapes) => ({
  type: 'FeatureCollection',
  features: shapes.map((geometry) => ({ type: 'Feature', properties: {}, geometry })),
});
const square = (x, size) => [
  [x, x],
  [x, x + size],
  [x + size, x + size],
  [x + size, x],
  [x, x],
];

function patch(path, change) {
  const bytes = readFileSync(path);
  writeFileSync(path, change(bytes) ?? bytes);
}

/** A Shapefile whose one text is these bytes. */
async function withText(bytes, { cpg, language = 0 }) {
  const { path } = await save(withRows([{ name: 'x'.repeat(40) }]), 'in.shp');
  patch(part(path, 'dbf'), (dbf) => {
    dbf[29] = language;
    dbf.fill(' ', 66, 106).set(bytes, 66);
  });
  if (cpg) writeFileSync(part(path, 'cpg'), cpg);
  else rmSync(part(path, 'cpg'));
  return path;
}

describe.skipIf(!gdal)('with GDAL', { timeout: 60_000 }, () => {
  test.for(DIMENSIONS)('%s goes both ways, with every type', async (dimensions) => {
    const theirs = byGdal('in.shp', dimensions, '-lco', 'ENCODING=UTF-8', '-select', 'name,big,n,x,day');
    const { collection, shapes, rows, warnings } = await load(theirs);
    expect(rows[0]).toEqual({ name: 'Žižkova 東京', big: 9007199254740993n, n: 1, x: 2, day: '2024-02-29' });
    expect(shapes[0]).toEqual(lineOf(...FIRST_LINE[dimensions]));
    expect([shapes[2], ...new Set(Object.values(rows[2]))]).toEqual([null, null]);
    const ours = await save(collection, dimensions === 'XYZ' ? 'out.zip' : 'out.shp');
    expect([...warnings, ...ours.warnings]).toEqual([]);
    const values = (path) => seenByGdal(path).filter((line) => !line.endsWith('(null)'));
    expect(values(ours.path)).toEqual(values(theirs));
    if (dimensions === 'XY') expect(systemSeenByGdal(ours.path)).toBe('EPSG:25833');
  });

  test.for([
    ['points', [{ type: 'Point', coordinates: [1, 2, 3, 4] }]],
    [
      'several points',
      [
        {
          type: 'MultiPoint',
          coordinates: [
            [1, 2, 3],
            [4, 5, 6],
          ],
        },
      ],
    ],
    [
      'polygons',
      [
        {
          type: 'MultiPolygon',
          coordinates: [
            [square(0, 9), square(1, 7).reverse()],
            [square(2, 5), square(3, 1).reverse()],
          ],
        },
      ],
    ],
  ])('%s go both ways', async ([, shapes]) => {
    const { path } = await save(withShapes(...shapes), 'out.shp');
    const copy = path.replace('out', 'copy');
    run('ogr2ogr', copy, path);
    expect(readFileSync(copy).equals(readFileSync(path))).toBe(true);
    expect((await load(copy)).shapes).toEqual(shapes);
  });
});

describe('text', () => {
  test.for([
    ['Žižkova', 'cp1250', { cpg: '1250' }],
    ['Žižkova', 'cp1250', { cpg: 'ANSI 1250\r\n' }],
    ['Žižkova', 'utf8', { cpg: '65001' }],
    ['Łódź', 'iso-8859-2', { cpg: '88592' }],
    ['5 €', 'cp1252', { cpg: 'windows-1252', language: 38 }],
    ['東京通り', 'cp932', { cpg: 'SJIS' }],
    ['Улица', 'cp866', { language: 38 }],
    ['Straße', 'utf8', {}],
    ['Straße', 'utf8', { language: 87 }],
  ])('%s in %s, with %o', async ([name, encoding, marks]) => {
    const { rows, warnings } = await load(await withText(iconv.encode(name, encoding), marks));
    expect([rows, warnings]).toEqual([[{ name }], []]);
  });

  test('a guess is shown, and `encoding` settles it', async () => {
    const path = await withText(iconv.encode('Улица', 'cp1251'), {});
    expect((await load(path)).warnings).toEqual([expect.stringMatching(/Windows-1252, giving text such as "Óëèöà"/)]);
    expect(await load(path, { encoding: 'windows-1251' })).toMatchObject({ rows: [{ name: 'Улица' }], warnings: [] });
    expect(await refusal(load(path, { encoding: 'utf-8' }))).toContain('feature 0 has text that is not utf-8');
    expect(await refusal(load(path, { encoding: 'klingon' }))).toContain('not "klingon"');
  });

  test('what would be cut in UTF-8 stays in the code page that it came in', async () => {
    const { collection } = await load(await withText(Buffer.from('a'), { cpg: '1251' }));
    const row = { название: 'я'.repeat(200) };
    const { path, warnings } = await save({ ...collection, features: withRows([row]).features }, 'out.shp');
    expect([(await load(path)).rows, warnings, readFileSync(part(path, 'cpg'), 'utf8')]).toEqual([[row], [], '1251']);
  });
});

describe('what it cannot hold is named', () => {
  test('long names, long text and types', async () => {
    const row = { surface_left: 1, surface_lane: 2, surface_la: 3, название: 4, note: '東'.repeat(100), list: [1] };
    const { path, warnings } = await save(withRows([row]), 'out.shp');
    expect((await load(path)).rows).toEqual([
      { surface_le: 1, surface__1: 2, surface_la: 3, назва: 4, note: '東'.repeat(84), list: '[1]' },
    ]);
    expect(warnings).toEqual([
      expect.stringContaining('"surface_left" is "surface_le", "surface_lane" is "surface__1", "название" is "назва"'),
      expect.stringContaining('cut in "note"'),
      expect.stringContaining('"list" (json)'),
    ]);
  });

  test('shapes of another kind, and missing heights', async () => {
    const shapes = [{ type: 'Polygon', coordinates: [square(0, 1)] }, lineOf([0, 0], [1, 1, 5])];
    const { path, warnings } = await save(withShapes(...shapes), 'out.shp');
    expect((await load(path)).shapes).toEqual([null, lineOf([0, 0, 0], [1, 1, 5])]);
    expect(warnings).toEqual([expect.stringContaining('lacks 1 Polygon'), expect.stringContaining('get 0')]);
  });

  test('more than 2 GB is refused before a byte is written', { timeout: 60_000 }, async () => {
    const wide = Object.fromEntries(Array.from({ length: 250 }, (_, i) => [`c${i}`, 'x'.repeat(254)]));
    const path = file('old', 'out.shp');
    const rows = withRows([wide, ...Array.from({ length: 34_000 }, () => ({}))]);
    expect(await refusal(writeFeatures(path, rows))).toContain('.dbf would have 2.0 GB');
    expect(readdirSync(dirname(path))).toEqual(['out.shp']);
  });
});

test('numbers keep every digit', async () => {
  const rows = [0.1 + 0.2, -1.2345678901234568e-300, 1.7e308, 123456789012.34567, 5].map((x) => ({
    x,
    i: -(2n ** 63n),
    j: -(2 ** 31),
    ok: x > 1,
  }));
  expect((await load((await save(withRows(rows), 'out.shp')).path)).rows).toEqual(rows);
});

describe('its parts', () => {
  const three = async () => (await save(withRows([{ n: 0 }, { n: 1 }, { n: 2 }]), 'in.shp')).path;

  test('a deleted row goes with its shape', async () => {
    const path = await three();
    patch(part(path, 'dbf'), (dbf) => void dbf.write('*', 65 + 10));
    expect((await load(path)).features).toEqual(withRows([{ n: 0 }, { n: 1 }, { n: 2 }]).features.toSpliced(1, 1));
  });

  test('the index says which record is which', async () => {
    const path = await three();
    patch(part(path, 'shx'), (shx) =>
      Buffer.concat([0, 116, 108, 100].map((at) => shx.subarray(at, at ? at + 8 : 100))),
    );
    expect((await load(path)).shapes.map(({ coordinates }) => coordinates[0][0])).toEqual([2, 1, 0]);
  });

  test('it is read without its side files, and says what that costs', async () => {
    const path = await three();
    for (const extension of ['shx', 'dbf', 'prj']) rmSync(part(path, extension));
    const { rows, warnings } = await load(path);
    expect([rows, warnings]).toEqual([
      [{}, {}, {}],
      [expect.stringContaining('no .dbf'), expect.stringContaining('no .prj')],
    ]);
  });

  test('parts that do not belong together are refused', async () => {
    const path = await three();
    copyFileSync(part((await save(withRows([{ n: 0 }]), 'in.shp')).path, 'dbf'), part(path, 'dbf'));
    expect(await refusal(load(path))).toContain('3 shapes, but its .dbf has 1 rows');
    for (const extension of ['dbf', 'shx'])
      expect(await refusal(load(part(path, extension)))).toContain('Name its .shp');
  });

  test('all are replaced together, and those that would be stale go', async () => {
    const path = await three();
    writeFileSync(part(path, 'qix'), 'index');
    const contents = () =>
      readdirSync(dirname(path)).map((name) => [name, readFileSync(`${dirname(path)}/${name}`, 'latin1')]);
    const before = contents();
    let passes = 0;
    function* batches() {
      yield withShapes(lineOf([5e5, 6e6], [5e5, 7e6])).features;
      // The last pass writes the .dbf, after the .shp.
      if (++passes === 4) throw new Error('failed');
    }
    await expect(writeFeatureStream(path, { members: {}, batches })).rejects.toThrow('failed');
    expect(contents()).toEqual(before);
    await writeFeatureStream(path, { members: {}, batches });
    expect(readdirSync(dirname(path))).toEqual(['in.cpg', 'in.dbf', 'in.shp', 'in.shx']);
  });
});

describe('zip archives', () => {
  async function zipped(layers, more = {}) {
    const members = { ...more };
    for (const [stem, collection] of Object.entries(layers)) {
      const { path } = await save(collection, 'x.shp');
      for (const extension of ['shp', 'shx', 'dbf', 'prj'])
        members[`${stem}.${extension.toUpperCase()}`] = readFileSync(part(path, extension));
    }
    return file(zipSync(members), 'in.zip');
  }

  test('a layer is replaced among others', async () => {
    const stops = withShapes({ type: 'Point', coordinates: [1, 2] });
    const more = { 'read me.txt': Buffer.from('Licence'), '__MACOSX/DATA/._ROADS.SHP': Buffer.from('x') };
    const path = await zipped({ 'DATA/ROADS': withRows([{ a: 1 }]), stops }, more);
    const { collection } = await load(path);
    collection.features[0].properties.a = 2;
    await writeFeatures(path, collection);
    expect((await load(path)).rows).toEqual([{ a: 2 }]);
    expect((await load(`${path}:stops`)).features).toEqual(stops.features);
    expect(Buffer.from(unzipSync(readFileSync(path))['read me.txt']).toString()).toBe('Licence');
  });

  test('layers of one name are told apart by their folders', async () => {
    const path = await zipped({ '../2020/roads': withRows([{ a: 1 }]), '2021/roads': withRows([{ a: 2 }]) });
    expect(await refusal(load(path))).toContain('2 layers of lines');
    expect((await load(path, { layer: '2021/roads' })).rows).toEqual([{ a: 2 }]);
  });

  test.for(['gpkg', 'geojson', 'csv'])('a %s in one is read too', async (extension) => {
    const bytes = readFileSync((await save(withRows([{ a: 'é' }]), `x.${extension}`)).path);
    expect((await load(file(zipSync({ [`d/x.${extension}`]: bytes }), 'in.zip'))).rows).toEqual([{ a: 'é' }]);
  });

  test('one that unpacks to far too much is refused, also if it understates its size', async () => {
    const bytes = Buffer.from(zipSync({ 'a.shp': new Uint8Array(20 * 2 ** 20) }));
    expect(await refusal(load(file(bytes, 'in.zip')))).toContain('more than 500 times');
    bytes.writeUInt32LE(1000, bytes.lastIndexOf('PK\x01\x02') + 24);
    expect(await refusal(load(file(bytes, 'in.zip')))).toContain('fails its checksum');
  });
});
