import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readFeatures, writeFeatures } from '../../src/files/index.js';
import { folderWith } from '../support/command.js';
import { collection as linesOf } from '../support/lines.js';

const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::2263' } };
const at = ([x, y]) => [x + 1e6, y + 2e5];
const layer = (...features) => ({ type: 'FeatureCollection', crs, features });
const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
const line = (name, ...positions) => feature('LineString', positions.map(at), { name });
const streets = layer(line('a', [0, 0], [100, 0]), line('b', [50, 0], [50, 50]), line('c', [101, 0], [200, 0]));
const wall = layer(
  feature('Polygon', [
    [
      [100.4, -9],
      [100.6, -9],
      [100.6, 9],
      [100.4, 9],
      [100.4, -9],
    ].map(at),
  ]),
);

async function city() {
  const here = folderWith();
  const path = join(here.cwd, 'city.gpkg');
  await writeFeatures(path, streets, { layer: 'streets' });
  await writeFeatures(path, wall, { layer: 'walls' });
  return { ...here, read: (name) => readFeatures(join(here.cwd, name)) };
}

test('a GeoPackage is repaired in place, with a barrier from another of its layers', { timeout: 60_000 }, async () => {
  const { netmend, read, cwd } = await city();
  const { status, stderr } = netmend(
    'repair city.gpkg -o city.gpkg -t 2 --barrier city.gpkg --nodes city.gpkg:nodes --changes c.shp',
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/US survey feet[\s\S]*3 -> 4/)]);
  const { features } = await read('city.gpkg:streets');
  expect(features.map(({ id, properties }) => [id, properties.name])).toEqual([
    [1, 'a'],
    [2, 'b'],
    [3, 'c'],
    [4, 'a'],
  ]);
  expect((await read('city.gpkg:walls')).features).toMatchObject(wall.features);
  expect((await read('city.gpkg:nodes')).features).toHaveLength(6);
  expect((await read('c.shp')).crs).toEqual(crs);
  expect(readdirSync(cwd).filter((name) => !name.startsWith('c.'))).toEqual(['city.gpkg']);
});

test('several outputs share a GeoPackage, but no layer and no input', { timeout: 60_000 }, async () => {
  const { netmend, read } = await city();
  expect(netmend('repair city.gpkg -t 2 -o out.gpkg --changes out.gpkg').status).toBe(0);
  expect((await read('out.gpkg:changes')).features.length).toBeGreaterThan(1);
  expect((await read('out.gpkg')).netmend.layer).toBe('streets');
  expect(netmend('repair city.gpkg -t 2 -o out.gpkg:nodes --nodes out.gpkg').stderr).toContain('two outputs');
  expect(netmend('enclosures city.gpkg -o city.gpkg').stderr).toContain('as in city.gpkg:NAME');
});

test('messages name the flags that settle them', { timeout: 60_000 }, async () => {
  const { netmend, cwd } = await city();
  for (const name of ['rail', 'canals']) await writeFeatures(join(cwd, 'other.gpkg'), streets, { layer: name });
  expect(netmend('repair other.gpkg -t 1').stderr).toContain('"rail", "canals". Name one with --layer.');
  expect(netmend('repair city.gpkg -t 1 --barrier other.gpkg').stderr).toContain('--barrier other.gpkg:NAME');
});

test('--encoding serves a guide only where that needs it', { timeout: 60_000 }, () => {
  const stop = layer(feature('Point', at([0, 0]), { name: 'Вокзал' }));
  const encoded = (collection) => iconv.encode(JSON.stringify(collection), 'cp1251');
  const { netmend, json } = folderWith({
    in: encoded(layer(line('Улица', [0, 0], [9, 0]))),
    utf8: stop,
    paged: encoded(stop),
  });
  for (const points of ['utf8', 'paged']) {
    const { stderr } = netmend(`split-at-points in --encoding 1251 -t 1 --points ${points} --node-id name -q -o out`);
    expect([stderr, json('out').features[0].properties]).toEqual([
      '',
      expect.objectContaining({ name: 'Улица', source: 'Вокзал' }),
    ]);
  }
});

test('a small GeoJSON run loads neither streams nor zlib, which would slow its start', () => {
  const { netmend } = folderWith({
    'in.geojson': linesOf(['0 0, 500 0']),
    'list.cjs': "process.on('exit', () => require('node:fs').writeSync(1, process.moduleLoadList.join()));",
  });
  const env = { ...process.env, NODE_OPTIONS: '--require ./list.cjs' };
  const { status, stdout } = netmend('repair in.geojson -t 1 -o out.geojson -q', { env });
  expect([status, stdout.match(/NativeModule (?:fs|stream|zlib),/g)]).toEqual([0, ['NativeModule fs,']]);
});
