// Inputs that small tiles would make slower than a whole run, since each task would load nearly all of them.

import { expect, test } from 'vitest';
import { damage } from '../../benchmarks/networks/damage.js';
import { seeded } from '../../benchmarks/networks/random.js';
import { gridCity } from '../../benchmarks/networks/sound.js';
import { fromGeoJSON, suggestTolerance } from '../../src/index.js';
import { chooseTilesInTask } from '../../src/tiles/mend/grouping.js';
import { Sample } from '../../src/tiles/read/sample.js';
import { expectSameRepair, inTiles } from './compare.js';

const read = { space: 'planar' };
const featureOf = (type) => (coordinates) => ({ type: 'Feature', properties: {}, geometry: { type, coordinates } });
const collectionOf = (features) => ({ type: 'FeatureCollection', features });
const { lines } = damage(gridCity(17_000, 0));

test('ordinary streets get a task for each tile, unless the margin spans them', async () => {
  await inTiles(collectionOf(lines.map(featureOf('LineString'))), { read, tileLines: 'auto' }, async (input) => {
    await input.index();
    const tilesInTask = (margin) => chooseTilesInTask(input.stages.folder, input.plan, margin);
    expect([input.plan.tiles, tilesInTask(8), tilesInTask(20_000)]).toEqual([3, 1, 3]);
  });
});

test('lines that were dissolved into a few features are not copied into many tiles, unless that is asked for', async () => {
  const dissolved = [0, 1, 2].map((kind) => lines.filter((_, n) => n % 3 === kind)).map(featureOf('MultiLineString'));
  const tilesWith = (tileLines) => inTiles(collectionOf(dissolved), { read, tileLines }, ({ plan }) => plan.tiles);
  expect([await tilesWith('auto'), await tilesWith(8000)]).toEqual([1, 3]);
});

test('tiles that long lines tie together share a task, and give the same', async () => {
  const random = seeded(3);
  const town = damage(gridCity(1500, 0)).lines;
  const anyEnd = () => town[Math.floor(random() * town.length)][0];
  const diagonals = Array.from({ length: 12 }, () => [anyEnd(), anyEnd()]);
  const collection = collectionOf([...town, ...diagonals].map(featureOf('LineString')));
  const points = town.filter((_, n) => n % 20 === 0).map(([at]) => featureOf('Point')(at));
  const settings = { read, tileLines: 40, mayGroup: true, write: { routing: true } };
  const { tiles: tasks } = await expectSameRepair(collection, { tolerance: 1, points }, settings);
  expect(tasks).toBe(3);
  const suggestion = await inTiles(collection, { read, tileLines: 40 }, (input) => {
    input.plan.isSizeGiven = false;
    return input.suggestTolerance();
  });
  expect(suggestion).toEqual(suggestTolerance(fromGeoJSON(collection, read)));
});

test('a sample holds an item as often as its weight calls for', () => {
  const sample = new Sample(100);
  for (const [item, weight] of [...Array(3000).fill(['light', 1]), ['heavy', 1000], ['none', 0]])
    if (sample.wants(weight)) sample.add(item);
  const count = (name) => sample.items.filter((item) => item === name).length;
  expect(['light', 'heavy', 'none'].map(count)).toEqual([47, 16, 0]);
});
