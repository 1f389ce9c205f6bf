// The command lines of docs/recipes.md, as they are printed, on files of the formats that they name.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFeatures, writeFeatures } from '../../src/files/index.js';
import { hasOsmium, osmNode, osmWay, osmXml, run } from '../files/formats/judges.js';
import { COMMAND, folderWith } from '../support/command.js';
import { collection } from '../support/lines.js';

const scripts = [...readFileSync('docs/recipes.md', 'utf8').matchAll(/^```sh\n(.*?)^```/gms)].map(([, code]) => code);
const crs = { type: 'name', properties: { name: 'EPSG:25833' } };

/** Runs the recipe that writes `output`, and gives these columns of it. */
async function follow(cwd, output, columns) {
  const script = scripts.find((code) => code.includes(`-o ${output}`));
  const preamble = `set -e\nnetmend() { '${process.execPath}' '${COMMAND}' "$@"; }\n`;
  const { status, stderr } = spawnSync('bash', ['-c', preamble + script], { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  const { features } = await readFeatures(join(cwd, output));
  return { stderr, rows: features.map(({ properties }) => columns.map((name) => properties[name])) };
}

test.skipIf(!hasOsmium())('OpenStreetMap for routing', async () => {
  const { cwd } = folderWith();
  const nodes = [osmNode(1, 12, 57), osmNode(2, 12.001, 57), osmNode(3, 12.002, 57), osmNode(4, 12.001, 57.001)];
  const ways = [osmWay(1, [1, 2, 3], { highway: 'motorway' }), osmWay(2, [4, 2], { highway: 'path', source: 'GPS' })];
  writeFileSync(join(cwd, 'town.osm'), osmXml([...nodes, ...ways]));
  run('osmium', 'cat', join(cwd, 'town.osm'), '-o', join(cwd, 'town.osm.pbf'));

  const { rows, stderr } = await follow(cwd, 'routes.gpkg', ['_source', 'target', 'direction', 'source']);
  expect(stderr).toContain('the added one is "_source"');
  const { features } = await readFeatures(join(cwd, 'nodes.gpkg'));
  const at = (x, y) => features.find(({ geometry }) => `${geometry.coordinates}` === `${x},${y}`).id;
  expect(rows).toEqual([
    [at(12, 57), at(12.001, 57), 1, null],
    [at(12.001, 57.001), at(12.001, 57), 0, 'GPS'],
    [at(12.001, 57), at(12.002, 57), 1, null],
  ]);
});

test('rivers', async () => {
  const { cwd } = folderWith();
  const reaches = collection([
    ['0 0, 3000 0', { FromNode: 1, ToNode: 2, LENGTHKM: 3, AreaSqKM: 4 }],
    ['4000 0, 3000 0', { FromNode: 3, ToNode: 2, LENGTHKM: 1, AreaSqKM: 2 }],
    ['4000 0, 9000 0', { FromNode: 3, ToNode: 4, LENGTHKM: 5, AreaSqKM: 10 }],
  ]);
  await writeFeatures(join(cwd, 'flowlines.gpkg'), { ...reaches, crs });
  const { rows } = await follow(cwd, 'rivers.gpkg', ['FromNode', 'ToNode', 'LENGTHKM', 'AreaSqKM']);
  expect(rows).toEqual([[1, 4, 9, 16]]);
});

test('pipes with manholes', async () => {
  const { cwd } = folderWith();
  const pipes = collection([
    ['0 0, 40 0', { SYSTEM: 'foul', US_INV: 12, DS_INV: 10 }],
    ['40.2 0, 60 0', { SYSTEM: 'storm', US_INV: 11, DS_INV: 10.5 }],
  ]);
  const manholes = Object.entries({ F1: 0, F2: 10, F3: 40.15, S1: 40.1, S2: 60 }).map(([MH_ID, x]) => ({
    type: 'Feature',
    properties: { MH_ID, SYSTEM: MH_ID[0] === 'F' ? 'foul' : 'storm' },
    geometry: { type: 'Point', coordinates: [x, 0.1] },
  }));
  await writeFeatures(join(cwd, 'pipes.shp'), { ...pipes, crs });
  await writeFeatures(join(cwd, 'manholes.shp'), { ...pipes, crs, features: manholes });
  const { rows } = await follow(cwd, 'sewers.gpkg', ['source', 'US_INV', 'target', 'DS_INV']);
  expect(rows).toEqual([
    ['F1', 12, 'F2', 11.5],
    ['F2', 11.5, 'F3', 10],
    ['S1', 11, 'S2', 10.5],
  ]);
});
