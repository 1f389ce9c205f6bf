import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { streamFeatures } from '../../src/files/geojson/stream-features.js';
import { readFeatureStream, writeFeatureStream } from '../../src/files/index.js';
import { file, folder, refusal } from './drivers/files.js';
import { load, save, withRows } from './formats/judges.js';

const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::4258' } };
const { features } = withRows(Array.from({ length: 450 }, (_, n) => ({ n })));
const type = 'FeatureCollection';

/** Reads a text in small windows, as a large file is read in large ones. Notes how far the reading is ahead. */
async function inWindows(text, size = 997) {
  const members = {};
  const found = [];
  let [read, lead] = [0, 0];
  async function* windows() {
    for (; read < text.length; read += size) yield text.slice(read, read + size);
  }
  for await (const batch of streamFeatures(
    windows(),
    members,
    { path: 'in', gzipped: false },
    { warn() {}, progress() {} },
  )) {
    lead = Math.max(lead, read / text.length - found.length / features.length);
    found.push(...batch);
  }
  return { members, found, lead };
}

describe('GeoJSON is handed over as it is read', () => {
  test.for([
    ['a collection', { type, crs, bbox: [0, 0, 1, 1], features }, { type, crs, bbox: [0, 0, 1, 1] }],
    ['members after the features', { features, name: 'n', crs, type }, { type, crs, name: 'n' }],
    ['an array', features, {}],
    ['a sequence', features.map((feature) => JSON.stringify(feature)).join('\n'), {}],
    [
      'two collections',
      [features.slice(0, 200), features.slice(200)]
        .map((some) => JSON.stringify({ type, bbox: [0, 0, 1, 1], crs, features: some }))
        .join(''),
      { type, crs },
    ],
  ])('%s', async ([, given, expected]) => {
    const { members, found, lead } = await inWindows(
      typeof given === 'string' ? given : JSON.stringify(given, null, 1),
    );
    expect([members, found]).toEqual([expected, features]);
    expect(lead).toBeLessThan(0.1);
  });

  test('faults are refused as in a whole file', async () => {
    const text = JSON.stringify({ type, features });
    expect(await refusal(inWindows(text.slice(0, -9)))).toContain('is cut off');
    expect(await refusal(inWindows(text.replace('[300,0]', '[300,"0"]')))).toContain('Feature 300');
    expect(await refusal(inWindows(JSON.stringify({ features })))).toContain('it has no "type"');
    const esri = { features: features.map(({ properties }) => ({ attributes: properties })) };
    expect(await refusal(inWindows(JSON.stringify(esri)))).toContain('Esri JSON');
  });
});

test('a stream goes from each format to the next', async () => {
  let { path } = await save({ type, crs, features }, 'in.geojson');
  for (const name of ['a.shp', 'b.gpkg.gz', 'c.zip', 'd.geojsonl']) {
    const next = join(folder(), name);
    await writeFeatureStream(next, await readFeatureStream(path));
    expect(readdirSync(dirname(next)).filter((each) => each.startsWith('.'))).toEqual([]);
    path = next;
  }
  const { collection } = await load(path);
  expect([collection.crs, collection.features.map(({ id: _, ...feature }) => feature)]).toEqual([crs, features]);
});

test.for(['gpkg', 'shp', 'parquet', 'csv'])(
  'rarely used properties share a column in a .%s, and come back',
  async (extension) => {
    const rows = Array.from({ length: 2100 }, (_, i) => ({ highway: 'path', [`key${i}`]: 'yes' }));
    const { path, warnings } = await save(withRows(rows), `out.${extension}`);
    expect(warnings[0]).toContain('1848 least used of 2101 properties');
    const filled = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));
    expect((await load(path)).rows.map(filled)).toEqual(rows);
  },
);

test('GeoJSON is read in the encoding that is named', async () => {
  const path = file(iconv.encode(JSON.stringify(withRows([{ name: '表通り' }])), 'shift_jis'));
  expect(await load(path, { encoding: 'shift_jis' })).toMatchObject({ rows: [{ name: '表通り' }], warnings: [] });
  expect(await refusal(load(path, { encoding: 'utf8' }))).toContain('bytes that are not utf8');
});

test.for(['\x1e', '\ufeff'])('a window may end anywhere in a sequence with %j between its records', async (mark) => {
  const some = features.slice(0, 4);
  const text = some.map((feature) => `${mark}${JSON.stringify(feature)}\n`).join('');
  for (let size = 1; size < text.length; size++) expect((await inWindows(text, size)).found).toEqual(some);
  await expect(inWindows(text.replace('}\n', ''), 50)).rejects.toThrow('not valid JSON');
});
