import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { open } from './pages.js';

const PROGRAM = `
  import { fromGeoJSON, repair, toGeoJSON } from 'netmend';
  import { toSVG } from 'netmend/view';

  const network = fromGeoJSON({ type: 'MultiLineString', coordinates: [[[0, 0], [4, 0]], [[5, 0], [9, 0]]] }, { space: 'planar' });
  const before = network.copy();
  const { changes } = repair(network, { tolerance: 1 });
  const image = new Image();
  image.src = 'data:image/svg+xml,' + encodeURIComponent(toSVG(network, { before, changes, title: '<a> & \\0' }));
  window.result = image.decode().then(() => ({
    kinds: changes.map(({ kind }) => kind),
    lines: toGeoJSON(network).features.map(({ geometry }) => geometry.coordinates.join(' ')),
    width: image.naturalWidth,
  }));
`;

test('a bundle of the built package repairs and draws a network in the browser', async () => {
  const stdin = { contents: PROGRAM, resolveDir: process.cwd() };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, platform: 'browser', write: false });
  const page = await open(`<!doctype html><meta charset="utf-8"><script>${outputFiles[0].text}</script>`);
  expect(await page.evaluate('window.result')).toEqual({
    kinds: ['gap', 'false node'],
    lines: ['0,0 4.5,0 9,0'],
    width: 640,
  });
});
