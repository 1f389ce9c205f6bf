// A GeoJSON file is cut into pieces by guesswork, and must read as it does from start to end whatever it holds.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFeatures } from '../../src/files/index.js';
import { withTiles } from '../../src/tiles/input.js';
import { Tile } from '../../src/tiles/partition/tile.js';
import { folderWith } from '../support/command.js';
import { inThisThread } from './compare.js';

const COUNT = 1200;
const CRS = '"crs":{"type":"name","properties":{"name":"EPSG:32632"}}';
const features = Array.from({ length: COUNT }, (_, n) => ({
  type: 'Feature',
  properties: { n, note: `Ærø ${'},{"type":"Feature", '.repeat(22)}` },
  geometry: { type: 'LineString', coordinates: [0, 1].map((step) => [10 + (n + step) / 1000, 50]) },
}));
const texts = features.map((feature) => JSON.stringify(feature));
const collection = (items, after = '') => `{"type":"FeatureCollection","features":[${items.join(',\n')}]${after}}`;
const withValue = (text) => collection(texts.with(700, texts[700].replace('"n":700', `"n":${text}`)));

async function readBothWays(content) {
  const path = join(folderWith({ 'in.json': content }).cwd, 'in.json');
  const attempt = async (read) => {
    const warnings = [];
    return read((message) => warnings.push(message)).then(
      (result) => ({ ...result, warnings }),
      ({ message }) => ({ message }),
    );
  };
  let chunkName = '';
  const tiled = await attempt((onWarning) =>
    withTiles(
      { path, options: {}, reading: { space: 'planar' } },
      { tileLines: 10 * COUNT, onWarning },
      async (input) => {
        await input.index();
        chunkName = input.plan.chunkName;
        return { ...input.plan.members, features: new Tile(input.stages.folder, 0).readAll() };
      },
      inThisThread,
    ),
  );
  expect(tiled).toEqual(await attempt((onWarning) => readFeatures(path, { onWarning })));
  return { ...tiled, isInPieces: chunkName === 'parsed' };
}

test.each([
  ['a collection with members after its features', collection(texts, `,${CRS},"name":"last"`)],
  [
    'an indented one with a byte-order mark',
    `\ufeff${JSON.stringify({ type: 'FeatureCollection', features }, null, 2)}`,
  ],
  ['an array', `[${texts}]`],
  ['a sequence', texts.join('\r\n')],
  ['one with separators', texts.map((text) => `\x1e${text}\n`).join('')],
  ['features that start with their ids', collection(texts.map((text, n) => `{"id": "${n}", ${text.slice(1)}`))],
  ['a long integer', withValue('9007199254740993')],
  ['a whole real', withValue('7.0')],
])('%s is read in pieces', async (_name, content) => {
  expect(await readBothWays(content)).toMatchObject({ isInPieces: true, features: { length: COUNT } });
});

test.each([
  ['features in a property', withValue(`[${texts}]`)],
  ['features in a member', collection(texts, `,"earlier":[${texts}]`)],
  ['two collections', collection(texts.slice(0, 700)) + collection(texts.slice(700))],
  ['two lists of features', collection(texts.slice(0, 700), `,"earlier":[${texts}],"features":[${texts}]`)],
  ['a sequence with one crs', texts.with(700, `{${CRS},${texts[700].slice(1)}`).join('\n')],
  ['NaN, which gets a warning', withValue('NaN')],
  ['Windows-1252', Buffer.from(collection(texts), 'latin1')],
])('a file with %s is read from start to end', async (_name, content) => {
  expect(await readBothWays(content)).toMatchObject({ isInPieces: false, features: expect.any(Array) });
});

test.each([
  [withValue('seven'), /in\.json is not valid JSON at line 701/],
  [collection(texts.with(700, texts[700].replace(',50]', ',null]'))), /[Ff]eature 700/],
  [collection(texts).slice(0, -9), /in\.json is cut off/],
])('fault %# is named by its place in the file', async (content, message) => {
  expect((await readBothWays(content)).message).toMatch(message);
});
