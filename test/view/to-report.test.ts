import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { closeGaps, type Network } from '../../src/index.js';
import { type ReportOptions, toReport } from '../../src/view/index.js';
import { type ReportData, unpackPath } from '../../src/view/report/data.js';
import { valueText } from '../../src/view/report/value-text.js';
import { MARKUP, networkOf } from './networks.js';

function dataOf(html: string): ReportData {
  return JSON.parse(html.match(/id="data">(.*?)<\/script>/s)?.[1] ?? '');
}

test('a millimetre survives in a network 100 km wide', () => {
  const network = networkOf('planar', ['400000 6000000, 450000 6000000', '450000.001 6000000, 500000 6000000']);
  const before = network.copy();
  const data = dataOf(toReport(network, { before, ...closeGaps(network, { tolerance: 0.01 }) }));
  const [west, east] = (data.before ?? []).map(([path]) => unpackPath(path, data.grid));
  expect(east[0][0] - west[1][0]).toBeCloseTo(0.001, 5);
  expect(data.groups.map(({ kind, marks }) => [kind, marks.length])).toEqual([['gap', 1]]);
});

test('markup in the title or the properties adds no element', () => {
  const html = toReport(networkOf('planar', ['0 0, 1 0'], [{ [MARKUP]: MARKUP }]), { title: MARKUP });
  expect(html.match(/<\/script>|<!--|<img/g)).toEqual(['</script>', '</script>']);
  expect(dataOf(html).texts).toContain(MARKUP);
});

test.each([
  'Copyright 2005-present, OpenLayers Contributors',
  'Copyright (c) 2012-2017 Tobias Bieniek',
  'Copyright 2000 softSurfer, 2012 Dan Sunday',
  'Based on simplify-js https://github.com/mourner/simplify-js\nCopyright (c) 2012, Vladimir Agafonkin',
  'https://stackoverflow.com/a/67219995',
])("the file carries its map library's licence and the notices inside its source: %s", (notice) => {
  expect(toReport(networkOf('planar', [])).includes(notice)).toBe(true);
});

const circular: unknown[] = [];
circular.push(circular);

test.each<[unknown, string]>([
  [9007199254740993n, '9007199254740993'],
  [Number.NaN, 'NaN'],
  [null, 'null'],
  [{ a: [1n, 'b', Number.NaN] }, '{"a": [1, "b", NaN]}'],
  [JSON.parse('{"__proto__": 1}'), '{"__proto__": 1}'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [circular, '[(circular)]'],
])('value %# is shown as it is', (value, text) => expect(valueText(value)).toBe(text));

test('bad arguments are refused', () => {
  expect(() => toReport({} as Network)).toThrow('Expected a network');
  expect(() => toReport(networkOf('planar', []), { finding: [] } as ReportOptions)).toThrow('Did you mean "findings"?');
});

test.each([
  ['toSVG', false],
  ['toReport', true],
])('a browser bundle of %s holds the map library: %s', (name, holds) => {
  const stdin = { contents: `export { ${name} } from 'netmend/view';`, resolveDir: process.cwd() };
  const { outputFiles } = buildSync({ stdin, bundle: true, format: 'esm', write: false });
  expect(outputFiles[0].text.includes('OpenLayers')).toBe(holds);
});
