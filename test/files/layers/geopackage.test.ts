import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { describe, expect, test } from 'vitest';
import { readFeatureStream, readFeatures, writeFeatureStream, writeFeatures } from '../../../src/files/index.js';
import { folder, refusal } from '../drivers/files.js';
import { lineOf, load, run, save, withRows } from '../formats/judges.js';
import { byGdal, DIMENSIONS, FIRST_LINE, gdal, seenByGdal, systemSeenByGdal } from './gdal.js';

const point = { type: 'Feature', properties: {}, geometry: { type: 'Point', coordinates: [1, 2] } };
const withIds = (ids) => {
  const collection = withRows(ids.map((_, n) => ({ n })));
  return { ...collection, features: collection.features.map((feature, i) => ({ ...feature, id: ids[i] })) };
};

function edit(path, sql, then = () => {}) {
  const database = new sqlite.Database(path);
  database.exec('PRAGMA locking_mode = EXCLUSIVE');
  database.exec(sql);
  const result = then(database);
  database.close();
  return result;
}

describe.skipIf(!gdal)('with GDAL', { timeout: 60_000 }, () => {
  test.for(DIMENSIONS)('%s goes both ways, with every type', async (dimensions) => {
    const theirs = byGdal('in.gpkg', dimensions);
    const { collection, features, rows, warnings } = await load(theirs);
    expect(rows[0]).toEqual({
      name: 'Žižkova 東京',
      big: 9007199254740993n,
      n: 1,
      x: 2,
      ok: true,
      day: '2024-02-29',
      at: '2024-02-29T12:34:56.789Z',
    });
    expect(features[0]).toMatchObject({ id: 1, geometry: lineOf(...FIRST_LINE[dimensions]) });
    expect([features[2].geometry, ...new Set(Object.values(rows[2]))]).toEqual([null, null]);
    const ours = await save(collection, 'out.gpkg');
    expect([...warnings, ...ours.warnings]).toEqual([]);
    expect(seenByGdal(ours.path)).toEqual(seenByGdal(theirs));
    expect(systemSeenByGdal(ours.path)).toBe('EPSG:25833');
  });

  test.for([0, 1, 51, 52, 3000])('it finds %i lines by the index', async (count) => {
    const collection = withRows(Array.from({ length: count }, (_, n) => ({ n })));
    const { path } = await save(collection, 'lines.gpkg');
    const ask = (sql) => seenByGdal(path, '-sql', sql).map((line) => line.split(' = ')[1]);
    const inBox =
      '(SELECT group_concat(id) FROM (SELECT id FROM rtree_lines_geom WHERE maxx >= 49.5 AND minx <= 51.5 ORDER BY id))';
    expect(ask(`SELECT rtreecheck('rtree_lines_geom'), HasSpatialIndex('lines', 'geom'), ${inBox} AS found`)).toEqual([
      'ok',
      '1',
      count < 50 ? '(null)' : [50, 51, 52].filter((id) => id <= count).join(),
    ]);
  });

  test('its edits keep the index true', async () => {
    const { path } = await save(withRows([{}, {}, {}]), 'lines.gpkg');
    run('ogrinfo', path, '-sql', 'DELETE FROM lines WHERE fid = 1');
    run('ogrinfo', path, '-sql', 'UPDATE lines SET fid = 9 WHERE fid = 2');
    const [ids] = seenByGdal(
      path,
      '-sql',
      'SELECT group_concat(id) FROM (SELECT id FROM rtree_lines_geom ORDER BY id)',
    );
    expect(ids).toMatch(/= 3,9$/);
  });

  test("the standard's checks pass", async ({ skip }) => {
    const validator = ['-m', 'osgeo_utils.samples.validate_gpkg'];
    skip(spawnSync('/usr/bin/python3', ['-c', `import ${validator[1]}`]).status !== 0, 'python3-gdal is not installed');
    const { path } = await save(withRows([{ list: [1], day: '2024-01-01' }]), 'out.gpkg');
    await writeFeatures(path, await readFeatures(byGdal('in.gpkg', 'XYZM')));
    expect(run('/usr/bin/python3', ...validator, path)).toBe('');
  });

  test('a layer is replaced among those of another program', async () => {
    const path = byGdal('city.gpkg');
    run('ogr2ogr', '-update', '-nln', 'Rail', path, byGdal('rail.gpkg', 'XYZ'));
    const before = seenByGdal(path, '-sql', 'SELECT * FROM Rail');
    await writeFeatures(`${path}:roads`, withRows([{ a: 1 }]));
    expect(seenByGdal(path, '-sql', 'SELECT * FROM Rail')).toEqual(before);
    expect(run('ogrinfo', '-so', path, 'roads')).toContain('Feature Count: 1');
    expect(seenByGdal(path, '-sql', 'PRAGMA integrity_check')).toEqual(['integrity_check (String) = ok']);
  });
});

describe('layers', () => {
  test('the only layer of lines needs no name, and several are listed', async () => {
    const { path } = await save(withRows([{ a: 1 }]), 'roads.gpkg');
    await writeFeatures(path, { type: 'FeatureCollection', features: [point] }, { layer: 'stops' });
    expect((await load(path)).rows).toEqual([{ a: 1 }]);
    expect((await load(path, { prefer: ['points'] })).shapes).toEqual([point.geometry]);
    const mixed = withRows([{ b: 2 }]);
    await writeFeatures(path, { ...mixed, features: [point, ...mixed.features] }, { layer: `it's "odd"` });
    expect(await refusal(load(path))).toContain('2 layers of lines: "roads", "it\'s \\"odd\\"". Name one with `layer`');
    expect(await refusal(load(path, { layer: 'raods' }))).toContain('Did you mean');
    expect((await load(`${path}:it's "odd"`)).rows).toEqual([{ b: null }, { b: 2 }]);
  });

  test("a replaced layer keeps its description and indexes, and other tables' rows", async () => {
    const { path } = await save(withRows([{ a: 1 }, { a: 2 }]), 'roads.gpkg');
    edit(
      path,
      `UPDATE gpkg_contents SET description = 'Surveyed'; CREATE INDEX by_a ON roads(a); CREATE UNIQUE INDEX one_a ON roads(a);
       CREATE TABLE notes (road REFERENCES roads(fid) ON DELETE CASCADE); INSERT INTO notes VALUES (1)`,
    );
    chmodSync(path, 0o640);
    const warnings = [];
    await writeFeatures(path, withRows([{ a: 1 }, { a: 1 }]), { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining('"one_a"')]);
    const kept = `SELECT description, (SELECT count(*) FROM notes) AS notes,
      (SELECT group_concat(name) FROM sqlite_master WHERE type = 'index' AND tbl_name = 'roads') AS indexes FROM gpkg_contents`;
    expect(edit(path, '', (database) => database.get(kept))).toEqual({
      description: 'Surveyed',
      notes: 1,
      indexes: 'by_a',
    });
    expect(statSync(path).mode & 0o777).toBe(0o640);
    expect(await refusal(writeFeatures(path, withRows([{}]), { layer: 'notes' }))).toContain('cannot be replaced');
  });

  test('writing again gives the same bytes, and a failure leaves the file as it was', async () => {
    const { path } = await save(withRows([{ a: 1 }]), 'roads.gpkg');
    const bytes = readFileSync(path);
    await writeFeatures(path, withRows([{ a: 1 }]));
    let passes = 0;
    function* batches() {
      yield withRows([{ a: 2 }]).features;
      if (++passes === 2) throw new Error('failed');
    }
    await expect(writeFeatureStream(path, { members: {}, batches })).rejects.toThrow('failed');
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(readdirSync(dirname(path))).toEqual(['roads.gpkg']);
  });

  test('edits that wait in a -wal file are read, and kept when another layer is written', async () => {
    const { path: live } = await save(withRows([{ a: 1 }]), 'roads.gpkg');
    const path = join(folder(), 'roads.gpkg');
    edit(
      live,
      "PRAGMA journal_mode = WAL; UPDATE gpkg_contents SET description = 'x'; ALTER TABLE roads ADD COLUMN b DEFAULT 7",
      () => {
        for (const suffix of ['', '-wal']) copyFileSync(live + suffix, path + suffix);
      },
    );
    const log = readFileSync(`${path}-wal`);
    expect((await load(path)).rows).toEqual([{ a: 1, b: 7 }]);
    expect(readFileSync(`${path}-wal`).equals(log)).toBe(true);
    await writeFeatures(path, withRows([{}]), { layer: 'other' });
    expect(existsSync(`${path}-wal`)).toBe(false);
    expect((await load(path, { layer: 'roads' })).rows).toEqual([{ a: 1, b: 7 }]);
  });

  test('a view is read, unless it may never end', async () => {
    const { path } = await save(withRows([{ a: 1 }, { a: 2 }]), 'roads.gpkg');
    edit(
      path,
      `CREATE VIEW some AS SELECT * FROM roads WHERE a = 2; INSERT INTO gpkg_contents (table_name, data_type) VALUES ('some', 'features');
       INSERT INTO gpkg_geometry_columns VALUES ('some', 'geom', 'LINESTRING', 4326, 0, 0)`,
    );
    expect((await load(path, { layer: 'some' })).rows).toEqual([{ fid: 2, a: 2 }]);
    edit(
      path,
      'DROP VIEW some; CREATE VIEW some AS WITH r(geom) AS (SELECT NULL UNION ALL SELECT geom FROM r) SELECT * FROM r',
    );
    expect(await refusal(load(path, { layer: 'some' }))).toContain('may recurse');
  });

  test.for([512, 4096, 65_536])(
    'with pages of %i bytes, rows that were edited read as SQLite reads them',
    async (size) => {
      const rows = Array.from({ length: 900 }, (_, i) => ({
        text: 'é'.repeat(i % 90 ? i : 50 * i),
        n: (-3n) ** BigInt(i % 40),
      }));
      const { path } = await save(withRows(rows), 'roads.gpkg');
      const triggers = edit(path, '', (database) =>
        database.all("SELECT name FROM sqlite_master WHERE type = 'trigger'"),
      );
      const expected = edit(
        path,
        `${triggers.map(({ name }) => `DROP TRIGGER ${name};`).join('')} PRAGMA page_size = ${size}; VACUUM;
       DELETE FROM roads WHERE fid % 7 = 0; ALTER TABLE roads ADD COLUMN x REAL DEFAULT 2.5;
       UPDATE roads SET text = substr(text, 3), x = fid / 4.0 WHERE fid % 5 = 0; UPDATE OR IGNORE roads SET fid = n WHERE fid < 41`,
        (database) => database.all('SELECT fid, text, n, x FROM roads ORDER BY fid'),
      );
      const { features } = await load(path);
      expect(features.map(({ id, properties }) => ({ fid: id, ...properties }))).toEqual(expected);
    },
  );

  test.for([
    'id INTEGER PRIMARY KEY, geom, "a, (b" TEXT(5) CHECK (1 IN (1, 2))',
    "/* key, */ [id] integer NOT NULL, `geom` BLOB, -- more, \n 'a, (b' VARCHAR (5) DEFAULT ')', CONSTRAINT k PRIMARY KEY (\"ID\")",
    'id INTEGER PRIMARY KEY DESC, geom, "a, (b"',
    'id INTEGER PRIMARY KEY, geom, "a, (b") WITHOUT ROWID --',
  ])('a table of (%s) is read', async (columns) => {
    const { path } = await save(withRows([{}]), 'roads.gpkg');
    edit(
      path,
      `CREATE TABLE odd (${columns})\n; INSERT INTO odd SELECT 7, geom, 'x' FROM roads;
       INSERT INTO gpkg_contents (table_name, data_type) VALUES ('odd', 'features');
       INSERT INTO gpkg_geometry_columns VALUES ('odd', 'geom', 'LINESTRING', 4326, 0, 0)`,
    );
    expect((await load(`${path}:odd`)).features).toEqual([{ ...withRows([{ 'a, (b': 'x' }]).features[0], id: 7 }]);
  });

  test('reading leaves nothing beside the file, even while it goes on', async () => {
    const { path } = await save(withRows([{}]), 'roads.gpkg');
    const stream = await readFeatureStream(path);
    expect(readdirSync(dirname(path))).toEqual(['roads.gpkg']);
    await stream.close();
  });
});

describe('ids and names', () => {
  test.for([
    [
      'whole numbers are the keys, and the pieces of a split get new ones',
      [7, undefined, 3],
      [
        [3, 2],
        [7, 0],
        [8, 1],
      ],
    ],
    [
      'a repeated one is kept beside its new key',
      [4, 4],
      [
        [4, 0],
        [4, 1],
      ],
    ],
    [
      'text is kept',
      ['way/1', undefined],
      [
        ['way/1', 0],
        [undefined, 1],
      ],
    ],
    [
      'negative numbers are kept',
      [-1, -2],
      [
        [-1, 0],
        [-2, 1],
      ],
    ],
    [
      '64 bits are kept',
      [9007199254740993n, undefined],
      [
        [9007199254740993n, 0],
        [9007199254740994n, 1],
      ],
    ],
  ])('%s', async ([, ids, expected]) => {
    const { features } = await load((await save(withIds(ids), 'out.gpkg')).path);
    expect(features.map(({ id, properties }) => [id, ...Object.values(properties)])).toEqual(expected);
  });

  test('properties keep their names, also those that a GeoPackage has a use for', async () => {
    const row = JSON.parse(
      '{"fid":1,"id":1,"geom":"a","rowid":5,"__proto__":"p","x\\"); DROP TABLE out; --":[{"a":null}]}',
    );
    const { path, warnings } = await save(withRows([row, row]), 'out.gpkg');
    expect(JSON.stringify((await load(path)).rows)).toBe(JSON.stringify([row, row]));
    expect(warnings).toEqual([]);
  });

  test('names that differ only in case are told apart, with a warning', async () => {
    const { path, warnings } = await save(withRows([{ name: 'a', Name: 'b' }]), 'out.gpkg');
    expect((await load(path)).rows).toEqual([{ name: 'a', Name_1: 'b' }]);
    expect(warnings).toEqual([expect.stringContaining('"Name" is "Name_1"')]);
  });
});
