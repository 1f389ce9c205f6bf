import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeLines } from '../../benchmarks/networks/lines.js';
import { gridCity } from '../../benchmarks/networks/sound.js';
import { folderWith } from '../support/command.js';
import { collection } from '../support/lines.js';

const GOOD = collection([['11.97 57.7, 11.971 57.7', { layer: 1, highway: 'path' }]]);

const FILES = {
  'in.json': GOOD,
  'cut.json': JSON.stringify(GOOD).slice(0, 90),
  'nan.json': JSON.stringify(GOOD).replace('11.971', 'NaN'),
  'empty.json': '',
  'points.json': { type: 'Point', coordinates: [0, 0] },
  'swapped.json': collection(['35.68 139.76, 35.69 139.76']),
  'utm.json': collection(['319000 6399000, 319100 6399000']),
  'escape.json': { type: '\u009b31m' },
  'out.json': 'earlier',
};

test.each([
  ['repair cut.json -t 1', /line 1, column 9\d/],
  ['repair nan.json -t 1', /Feature 0 has a coordinate that is not a finite number: NaN/],
  ['repair empty.json -t 1', /empty/],
  ['repair points.json -t 1', /no lines.*Point/],
  ['repair missing.json -t 1', /no such file/],
  ['repair swapped.json -t 1', /swapped.*--space planar/],
  ['repair escape.json -t 1', /\\x9b31m/],
  ['repair in.json -t 1 --barrier utm.json', /--barrier is not in longitude and latitude/],
  ['repair in.json', /required option.*--tolerance/],
  ['repair in.json --tolerance 0,5', /'0,5' is invalid.*decimal point/],
  ['repair in.json --tolerance 1m', /without a unit/],
  ['repair in.json --tolerance -1', /zero or more/],
  ['repair in.json -t 1 --crosings', /unknown option '--crosings'\n\(Did you mean --crossings/],
  ['repair in.json -t 1 --level Layer', /--level: no line has the property "Layer". Did you mean "layer"\?/],
  ['repair in.json -t 1 --split-on higway', /Did you mean "highway"\?/],
  ['repair in.json -t 1 --oneway direction', /They have "layer", "highway"/],
  ['repair in.json -t 1 --aggregate highway=sum', /--aggregate cannot take the sum/],
  ['repair in.json -t 1 --changes in.json', /in.json is an input/],
  ['repair - -t 1 --target -', /Only one input/],
  ['remove-islands in.json', /--min-length or --keep-largest/],
  ['check cut.json -t 1', /line 1/],
  ['repair --oneway in.json -t 1', /--oneway took "in.json"/],
  ['repair in.json -t 1 --dropped d.json', /--dropped needs/],
  ['repair in.json -t 1 --level layer --aggregate layer=sum', /would change the meaning/],
  ['mend in.json', /unknown command/],
])('%s', (words, message) => {
  const { netmend, text } = folderWith(FILES);
  const { status, stdout, stderr } = netmend(`${words} -o out.json`);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^netmend: /);
  expect(stderr).not.toMatch(/\n\s+at |Unexpected failure/);
  expect([status, stdout, text('out.json'), text('in.json')]).toEqual([2, '', 'earlier', JSON.stringify(GOOD)]);
});

test.each([
  ['repair', 60],
  ['repair', 110],
  ['check', 170],
])('%s says in plain words that %d MB are too few', { timeout: 60_000 }, (command, megabytes) => {
  const { netmend, cwd, text } = folderWith({ 'out.json': 'earlier' });
  writeLines(join(cwd, 'in.json'), gridCity(130_000, 0));
  const { status, stderr } = netmend(`${command} in.json -t 1 -o out.json`, {
    env: { ...process.env, NODE_OPTIONS: `--max-old-space-size=${megabytes}` },
  });
  expect(stderr).toMatch(
    new RegExp(`^netmend: The network is too large for the ${megabytes} MB.*max-old-space-size=\\d+\n$`),
  );
  expect([status, text('out.json')]).toEqual([2, 'earlier']);
});
