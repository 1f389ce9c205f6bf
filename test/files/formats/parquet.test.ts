import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetMetadata } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { writeWkb } from '../../../src/files/geometry/write-wkb.js';
import { folder, refusal } from '../drivers/files.js';
import { findPyproj, lineOf, load, loadText, openDuckDb, run, save, withRows } from './judges.js';

const sql = await openDuckDb();
const python = findPyproj();
const LINE = lineOf([0, 0], [1.5, 1]);
const WKB = writeWkb(LINE, { z: false, m: false });
const GEOMETRY = `from_hex('${WKB.toString('hex')}') AS geometry`;

const geoOf = (description, name = 'geometry') =>
  JSON.stringify({
    version: '1.1.0',
    primary_column: name,
    columns: { [name]: { encoding: 'WKB', geometry_types: [], ...description } },
  });

function writtenGeo(path) {
  const { key_value_metadata: entries } = parquetMetadata(new Uint8Array(readFileSync(path)).buffer);
  const geo = JSON.parse(entries.find(({ key }) => key === 'geo').value);
  return geo.columns[geo.primary_column];
}

/** A file from hyparquet-writer, with one WKB column and these others. */
function parquet(description, columnData = [], options = {}) {
  const geometry = { name: 'geometry', type: 'BYTE_ARRAY', data: Array(columnData[0]?.data.length ?? 1).fill(WKB) };
  const kvMetadata = [{ key: 'geo', value: geoOf(description) }];
  return Buffer.from(parquetWriteBuffer({ columnData: [geometry, ...columnData], kvMetadata, ...options }));
}

test('no `crs` is longitude and latitude, and a null one is unknown, in and out', async () => {
  const absent = await loadText(parquet({}));
  const unknown = await loadText(parquet({ crs: null }));
  expect([absent.schema.crs.code, unknown.schema.crs]).toEqual(['EPSG:4326', null]);
  expect(writtenGeo((await save(absent.collection, 'out.parquet')).path)).toEqual({
    encoding: 'WKB',
    geometry_types: ['LineString'],
    bbox: [0, 0, 1.5, 1],
  });
  expect(writtenGeo((await save(unknown.collection, 'out.parquet')).path).crs).toBe(null);
});

test('lines with and without heights stay so, and the footer lists both', async () => {
  const collection = withRows([{}, {}]);
  collection.features[1].geometry = lineOf([0, 0, 5], [1, 1, 6]);
  const { path } = await save(collection, 'out.parquet');
  expect((await load(path)).features).toEqual(collection.features);
  expect(writtenGeo(path).geometry_types).toEqual(['LineString', 'LineString Z']);
});

test('edges and epoch are written again', async () => {
  const { collection } = await loadText(parquet({ edges: 'spherical', epoch: 2021.5 }));
  expect(writtenGeo((await save(collection, 'out.parquet')).path)).toMatchObject({ edges: 'spherical', epoch: 2021.5 });
});

test.for([
  ['DELTA_BINARY_PACKED', 'INT32', (i) => i * i - 500],
  ['DELTA_BYTE_ARRAY', 'STRING', (i) => `street ${i}`],
  ['DELTA_LENGTH_BYTE_ARRAY', 'STRING', (i) => `ulice ${i}`],
  ['BYTE_STREAM_SPLIT', 'DOUBLE', (i) => i / 7],
  ['RLE', 'BOOLEAN', (i) => i % 3 === 0],
])('%s, over many pages and row groups', async ([encoding, type, valueAt]) => {
  const data = Array.from({ length: 1000 }, (_, i) => (i % 5 === 0 ? null : valueAt(i)));
  const { rows } = await loadText(
    parquet({}, [{ name: 'a', type, data, encoding }], { pageSize: 100, rowGroupSize: 300 }),
  );
  expect(rows.map(({ a }) => a)).toEqual(data);
});

test('lists in the spellings of older writers', async () => {
  const schema = [
    { name: 'root', num_children: 2 },
    { name: 'geometry', type: 'BYTE_ARRAY', repetition_type: 'OPTIONAL' },
    { name: 'a', repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'array', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'n', type: 'INT32', repetition_type: 'REQUIRED' },
  ];
  const columnData = [
    { name: 'geometry', data: [WKB] },
    { name: 'a', data: [[1, 2]] },
  ];
  const { rows, collection } = await loadText(Buffer.from(parquetWriteBuffer({ columnData, schema })));
  expect(rows).toEqual([{ a: [{ n: 1 }, { n: 2 }] }]);
  expect((await load((await save(collection, 'out.parquet')).path)).rows).toEqual(rows);
});

test('what came from GeoJSON reads back as it was', async () => {
  const collection = withRows([
    {
      geometry: 'x',
      any: [1, { big: 9007199254740993n }],
      utc: '2024-01-01T10:00:00Z',
      zoned: '2024-01-01T10:00:00+02:00',
      ['__proto__']: 1,
    },
    { geometry: '\ufeff', any: 'text', utc: '1969-12-31T23:59:59.999999Z', zoned: null, ['__proto__']: 2 },
  ]);
  collection.features[0].id = 7;
  collection.features[1].geometry = null;
  const { path, warnings } = await save(collection, 'out.parquet');
  const { features, types } = await load(path);
  expect([features, types.utc, types.zoned, warnings]).toEqual([collection.features, 'datetime', 'text', []]);
  expect((await load((await save(withRows([]), 'out.parquet')).path)).features).toEqual([]);
});

test.for([
  [{ type: 'datetime' }, ['2024-01-01T01:00:00+02:00'], ['2023-12-31T23:00:00Z'], /"a" in UTC/],
  [{ type: 'datetime' }, ['2024-01-01T01:00:00Z', '2024-01-01T01:00:00'], undefined, /"a" as text/],
  [{ type: 'decimal', width: 5, scale: 2 }, [1.25, 1 / 3], undefined, /"a" as reals/],
])('a column %j with %j gets a warning', async ([column, values, read = values, warning]) => {
  const collection = withRows(
    values.map((a) => ({ a })),
    { netmend: { columns: [{ name: 'a', ...column }] } },
  );
  const { path, warnings } = await save(collection, 'out.parquet');
  expect(warnings).toEqual([expect.stringMatching(warning)]);
  expect((await load(path)).rows.map(({ a }) => a)).toEqual(read);
});

test.for([
  ['is cut off', () => parquet({}).subarray(0, -20), /is cut off/],
  ['is encrypted', () => Buffer.from('PARE\0\0\0\0\0\0\0\0PARE'), /is encrypted/],
  ['claims a long footer', () => Buffer.from('PAR1\0\0\0\0\xff\xff\xff\x7fPAR1', 'latin1'), /length of its footer/],
  ['has an unknown encoding', () => parquet({ encoding: 'TWKB' }), /unknown geometry encoding "twkb"/],
  [
    'has no geometry',
    () => Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'a', data: [1] }] })),
    /no geometry column. It has "a"/,
  ],
  [
    'has bad WKB',
    () => Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'geom', data: [WKB, WKB.subarray(0, 20)] }] })),
    /row 2, has WKB that is cut off/,
  ],
])('a file that %s is refused', async ([, content, message]) => {
  expect(await refusal(loadText(content()))).toMatch(message);
});

describe.skipIf(!sql)('DuckDB', () => {
  async function copy(query, options = '', geo = geoOf({})) {
    const path = join(folder(), 'theirs.parquet');
    await sql(`COPY (${query}) TO '${path}' (FORMAT parquet ${geo ? `, KV_METADATA {geo: '${geo}'}` : ''} ${options})`);
    return path;
  }

  /** Both the types and the values, as DuckDB sees them. */
  async function expectSame(ours, theirs) {
    const columns = (path) => sql(`SELECT column_name, column_type FROM (DESCRIBE '${path}') ORDER BY 1`);
    expect(await columns(ours)).toEqual(await columns(theirs));
    const cells = (path) => sql(`SELECT COLUMNS(*)::VARCHAR FROM '${path}'`);
    expect(await cells(ours)).toEqual(await cells(theirs));
  }

  const CELLS = [
    [`'Žižkova 東京 😀'`, 'Žižkova 東京 😀', 'text'],
    ['true', true, 'boolean'],
    ['(-128)::TINYINT', -128, 'int16'],
    ['65535::USMALLINT', 65535, 'int32'],
    ['4294967295::UINTEGER', 4294967295, 'int64'],
    ['(-9007199254740993)::BIGINT', -9007199254740993n, 'int64'],
    ['617700169958293503::UBIGINT', 617700169958293503n, 'int64'],
    ['0.1::FLOAT', 0.1, 'float32'],
    ['2::DOUBLE', 2, 'float64'],
    ['(-0.05)::DECIMAL(4,2)', -0.05, 'decimal'],
    ['1234.5::DECIMAL(18,3)', 1234.5, 'decimal'],
    [`'-12345678901234567890.1234'::DECIMAL(30,4)`, '-12345678901234567890.1234', 'decimal'],
    [`DATE '1899-12-31'`, '1899-12-31', 'date'],
    [`TIME '23:59:59.000001'`, '23:59:59.000001', 'time'],
    [`TIMESTAMP '1969-07-20 20:17:40.123456'`, '1969-07-20T20:17:40.123456', 'datetime'],
    [`TIMESTAMP_NS '2024-02-29 00:00:00.000000001'`, '2024-02-29T00:00:00.000000001', 'datetime'],
    [`TIMESTAMPTZ '2024-02-29 12:00:00+02'`, '2024-02-29T10:00:00Z', 'datetime'],
    [`'0189f7e0-1c2b-7d3e-8f40-123456789abc'::UUID`, '0189f7e0-1c2b-7d3e-8f40-123456789abc', 'text'],
    [`from_hex('00ff')`, '00ff', 'binary'],
    [`'{"a":[9007199254740993]}'::JSON`, { a: [9007199254740993n] }, 'json'],
    ['[[1, NULL], [], NULL]', [[1, null], [], null], 'json'],
    [`MAP {1: 'a'}`, [{ key: 1, value: 'a' }], 'json'],
    [
      `{'primary': 'A', common: MAP {'ja': '東', 'de': NULL}, rules: [{span: [0.0, 0.5]::DOUBLE[], since: DATE '2020-01-01'}, NULL]}`,
      { primary: 'A', common: { ja: '東', de: null }, rules: [{ span: [0, 0.5], since: '2020-01-01' }, null] },
      'json',
    ],
  ];
  const everyType = `SELECT ${CELLS.map(([cell], i) => `CASE WHEN range <> 1 THEN ${cell} END AS c${i}`)}, ${GEOMETRY} FROM range(3)`;

  test.for(['snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw', 'uncompressed'])(
    'writes every type with %s, and we read it',
    async (codec) => {
      const { rows, types, shapes } = await load(await copy(everyType, `, COMPRESSION ${codec}`));
      const values = CELLS.map(([, value]) => value);
      expect(rows.map(Object.values)).toEqual([values, values.map(() => null), values]);
      expect(Object.values(types)).toEqual(CELLS.map(([, , type]) => type));
      expect(shapes).toEqual([LINE, LINE, LINE]);
    },
  );

  test('gets every type back from us, also by way of JSON', async () => {
    const theirs = await copy(everyType);
    const { collection } = await load(theirs);
    const stored = { ...collection, netmend: JSON.parse(JSON.stringify(collection.netmend)) };
    const { path, warnings } = await save(stored, 'ours.parquet');
    expect(warnings).toEqual([]);
    await expectSame(path, theirs);
  });

  test.for(['v1', 'v2'])('agrees on many rows of lists and nulls, in %s', async (version) => {
    const theirs = await copy(
      `SELECT range AS id, 'n' || range % 300 AS name, 'u' || range AS code, nullif(range % 4, 0) / 3 AS real, range % 3 = 0 AS flag,
         CASE WHEN range % 7 > 0 THEN [{a: nullif(x, 1), b: range(x)} FOR x IN range(range % 4)] END AS list, ${GEOMETRY} FROM range(5000)`,
      `, ROW_GROUP_SIZE 2048, PARQUET_VERSION ${version}`,
    );
    await expectSame((await save((await load(theirs)).collection, 'ours.parquet')).path, theirs);
  });

  test('a nested column that no longer fits its type is written as JSON', async () => {
    const { collection, rows } = await load(await copy(`SELECT {a: 1} AS s, ${GEOMETRY}`));
    rows[0].s.b = 'new';
    const { path } = await save(collection, 'ours.parquet');
    expect(await sql(`SELECT s, typeof(s) AS type FROM '${path}'`)).toEqual([{ s: '{"a":1,"b":"new"}', type: 'JSON' }]);
  });

  test('writes a variant, which we read', async () => {
    const { rows } = await load(await copy(`SELECT {a: [1, 2], b: 'x'}::VARIANT AS v, ${GEOMETRY}`));
    expect(rows).toEqual([{ v: { a: [1, 2], b: 'x' } }]);
  });

  test.for([
    ['LINESTRING Z (0 0 1, 1 1 2)', [1, 1, 2], { z: true, m: false }],
    ['LINESTRING M (0 0 5, 1 1 6)', [1, 1, 0, 6], { z: false, m: true }],
    ['LINESTRING ZM (0 0 1 5, 1 1 2 6)', [1, 1, 2, 6], { z: true, m: true }],
  ])('and we agree on %s', async ([wkt, end, dimensions]) => {
    const { collection, shapes, schema } = await load(
      await copy(`SELECT '${wkt}'::GEOMETRY AS course`, ', GEOPARQUET_VERSION NONE', ''),
    );
    expect(shapes[0].coordinates[1]).toEqual(end);
    expect(schema).toMatchObject({ ...dimensions, crs: { code: 'EPSG:4326' } });
    const { path } = await save(collection, 'ours.parquet');
    expect(await sql(`SELECT course::VARCHAR AS wkt FROM '${path}'`)).toEqual([{ wkt }]);
  });

  const point = (x, more = '') => `{x: ${x}::DOUBLE, y: 2::DOUBLE ${more}}`;
  test.for([
    ['point', point(1), 'Point', [1, 2]],
    ['linestring', `[${point(1, ', z: 3::DOUBLE')}]`, 'LineString', [[1, 2, 3]]],
    ['linestring', `[${point(1, ', m: 4::DOUBLE')}]`, 'LineString', [[1, 2, 0, 4]]],
    ['multilinestring', `[[${point(1)}], [${point(5)}]]`, 'MultiLineString', [[[1, 2]], [[5, 2]]]],
    ['multipolygon', `[[[${point(1)}]]]`, 'MultiPolygon', [[[[1, 2]]]]],
  ])('writes a native %s, which we read', async ([encoding, value, type, coordinates]) => {
    const path = await copy(
      `SELECT CASE WHEN range = 0 THEN ${value} END AS geometry FROM range(2)`,
      '',
      geoOf({ encoding }),
    );
    expect((await load(path)).shapes).toEqual([{ type, coordinates }, null]);
  });

  test('a column of bounding boxes is no property, and is written anew', async () => {
    const { collection, rows, features } = await load(
      await copy(`SELECT {xmin: 0, xmax: 1.5, ymin: 0, ymax: 1} AS bbox, ${GEOMETRY}`),
    );
    expect(rows).toEqual([{}]);
    features[0].geometry = lineOf([1, 2], [3, 4]);
    const { path } = await save(collection, 'ours.parquet');
    expect(await sql(`SELECT bbox FROM '${path}' WHERE bbox.xmax > 2`)).toEqual([
      { bbox: { xmin: 1, ymin: 2, xmax: 3, ymax: 4 } },
    ]);
    expect(writtenGeo(path).covering.bbox.ymax).toEqual(['bbox', 'ymax']);
  });

  test('a plain export with a column of WKT has an unknown coordinate system', async () => {
    const { shapes, schema } = await load(await copy(`SELECT 'LINESTRING (0 0, 1.5 1)' AS wkt`, '', ''));
    expect([shapes, schema.crs]).toEqual([[LINE], null]);
  });

  test('a few bytes that stand for a flood of rows are refused', async () => {
    const path = await copy(
      `SELECT from_hex('${WKB.toString('hex')}' || repeat('00', 20000)) AS geometry FROM range(2000)`,
      ', COMPRESSION zstd',
    );
    expect(await refusal(load(path))).toMatch(/more than 500 times/);
  });
});

describe.skipIf(!python)('pyproj', () => {
  const pyproj = (code, argument) => run(python, '-c', `import sys, json, pyproj\n${code}`, argument).trim();

  test.for([25833, 2263, 4269])('takes the PROJJSON that we write for EPSG:%i, and we take its own', async (code) => {
    const crs = { type: 'name', properties: { name: `EPSG:${code}` } };
    const ours = JSON.stringify(writtenGeo((await save(withRows([{}], { crs }), 'out.parquet')).path).crs);
    const [same, theirs] = JSON.parse(
      pyproj(
        `theirs = pyproj.CRS(${code})\nprint(json.dumps([pyproj.CRS.from_json(sys.argv[1]).to_epsg(), theirs.to_json_dict()]))`,
        ours,
      ),
    );
    expect(same).toBe(code);
    const { collection, schema } = await loadText(parquet({ crs: theirs }));
    expect(schema.crs.code).toBe(`EPSG:${code}`);
    expect(writtenGeo((await save(collection, 'out.parquet')).path).crs).toEqual(theirs);
  });
});
