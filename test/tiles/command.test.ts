import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { getHeapStatistics } from 'node:v8';
import { expect, test } from 'vitest';
import { progressLine } from '../../src/cli/large/progress.js';
import { roomIn } from '../../src/cli/memory.js';
import { readFeatures } from '../../src/files/index.js';
import { largestHeap } from '../../src/tiles/engines/memory.js';
import { COMMAND, folderWith } from '../support/command.js';
import { feature } from '../support/lines.js';
import { town } from './town.js';

const TOWN = town(600);
const TILES = '--tile-lines 200 --jobs 1';
/** Without the lines of progress, which a slow machine gets. */
const outcome = ({ status, stdout, stderr }) => ({
  status,
  stdout,
  stderr: stderr.replace(/^[A-Z]\w+ing: .*\n/gm, ''),
});

test.each([
  'repair in.json -t auto --changes a.geojsonl --nodes b.json --routing --sources --keep 10,45',
  'repair in.json -t 0.3 -o a.geojsons.gz --min-length 200 --dropped b.json --thorough',
  'check in.json --findings a.json',
  'check in.json -t 1 --json --oneway',
])('%s says and writes the same in tiles', (words) => {
  const [whole, tiled] = ['', TILES].map((flags) => {
    const { netmend, cwd } = folderWith({ 'in.json': TOWN });
    const ran = outcome(netmend(`${words} ${flags}`));
    return { ...ran, files: readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), 'latin1')]) };
  });
  expect(whole.status).toBe(words.startsWith('check') ? 1 : 0);
  expect(tiled).toEqual(whole);
});

test.each(['gpkg', 'shp', 'parquet', 'csv'])('a .%s file is read and written in tiles', async (extension) => {
  const { netmend, cwd } = folderWith({ 'in.json': TOWN });
  netmend(`remove-duplicates in.json -o town.${extension}`);
  const [whole, tiled] = await Promise.all(
    ['', TILES].map(async (flags, n) => {
      expect(netmend(`repair town.${extension} -t 1 -o out${n}.${extension} ${flags}`).status).toBe(0);
      return readFeatures(join(cwd, `out${n}.${extension}`));
    }),
  );
  expect(whole.features.length).toBeGreaterThan(500);
  expect(tiled.features).toEqual(whole.features);
  expect(tiled.netmend.columns).toEqual(whole.netmend.columns);
});

test('whole numbers in a column of reals stay reals in GeoJSON', () => {
  const features = [...TOWN.features, { type: 'Feature', geometry: { type: 'Point', coordinates: [10, 45] } }];
  const withWidths = features.map((each, n) => ({ ...each, properties: { width: 2 + (n % 2) / 2 } }));
  const { netmend } = folderWith({ 'in.json': { type: 'FeatureCollection', features: withWidths } });
  netmend('remove-duplicates in.json -o town.parquet');
  const [whole, tiled] = ['', TILES].map((flags) => outcome(netmend(`repair town.parquet -t 1 ${flags}`)));
  expect(whole.stdout).toContain('"width":2.0');
  expect(tiled).toEqual(whole);
});

test('a pipe with many vertices goes into tiles by itself, and one with few does not', () => {
  const { netmend, cwd } = folderWith();
  const path = Array.from({ length: 100_000 }, (_, n) => `[${n},Y]`).join();
  const feature = (y) => `{"type":"LineString","coordinates":[${path.replaceAll('Y', y)}]}\n`;
  // Only tiles need a temporary folder.
  const env = { ...process.env, TMPDIR: join(cwd, 'absent') };
  const run = (count) =>
    netmend('repair - -t 0 -o out.json', { env, input: Array.from({ length: count }, (_, y) => feature(y)).join('') });
  expect(run(1).status).toBe(0);
  expect(run(31).stderr).toMatch(/^netmend: The work folder .*absent cannot be used/);
});

test.each([
  ['--tile-lines 0', /--tile-lines.*whole number/],
  ['--jobs 2,5', /--jobs.*whole number/],
  [`${TILES} --report r.html`, /--report .* does not go with --tile-lines/],
  ['--queue nowhere', /--queue needs --work/],
  ['--work in.json', /The work folder .*in.json cannot be used/],
  [`${TILES} --split-on higway`, /no line has the property "higway". Did you mean "highway"/],
  [`${TILES} --barrier far.json`, /--barrier is not in longitude and latitude/],
])('%s is refused', (flags, message) => {
  const { netmend } = folderWith({
    'in.json': TOWN,
    'far.json': feature('500000 6000000, 500000 7000000'),
  });
  expect(outcome(netmend(`repair in.json -t 1 ${flags}`))).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('an input without lines is refused as in a whole run', () => {
  const { netmend } = folderWith({
    'none.json': { type: 'FeatureCollection', features: [] },
    'point.json': { type: 'Point', coordinates: [1, 2] },
  });
  for (const name of ['none', 'point'])
    expect(outcome(netmend(`repair ${name}.json -t 1 ${TILES}`))).toEqual(outcome(netmend(`repair ${name}.json -t 1`)));
});

test('the library repairs and diagnoses a file, and tells of its progress', () => {
  const { netmend, cwd, text } = folderWith({ 'in.json': TOWN });
  const program = `
    import { diagnoseFile, repairFile } from ${JSON.stringify(pathToFileURL(resolve('dist/tiles/index.js')))};
    const steps = [];
    const settings = { tolerance: 1, tileLines: 200, jobs: 1 };
    const repaired = await repairFile('in.json', { ...settings, output: 'tiled.json', onProgress: (step) => steps.push(step) });
    const diagnosed = await diagnoseFile('in.json', settings);
    const refusals = await Promise.all([{ level: () => 0 }, { tilelines: 5 }, { changes: 'in.json' }].map((bad) =>
      repairFile('in.json', { ...settings, output: 'x.json', ...bad }).catch(({ message }) => message)));
    console.log(JSON.stringify({ steps, repaired, diagnosed, refusals }));`;
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], {
    cwd,
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  const { steps, repaired, diagnosed, refusals } = JSON.parse(stdout);
  expect(text('tiled.json')).toBe(netmend('repair in.json -t 1').stdout);
  const { counts, findings } = JSON.parse(netmend('check in.json -t 1 --json').stdout);
  const gaps = findings.filter(({ kind }) => kind === 'gap').length;
  expect(repaired).toMatchObject({ before: counts, changes: { gap: gaps } });
  expect(diagnosed).toMatchObject({ counts, mendable: { gap: gaps }, remaining: { island: 1 } });
  expect([...new Set(steps.map(({ stage }) => stage))].join(' ')).toBe(
    'reading sorting indexing mending stitching writing',
  );
  expect(steps).toContainEqual({ stage: 'mending', unit: 'tiles', done: 2, total: 4, secondsLeft: expect.any(Number) });
  expect(refusals).toEqual(
    [/`level` takes no function/, /Did you mean "tileLines"/, /is the input/].map((each) =>
      expect.stringMatching(each),
    ),
  );
});

test('a run without a queue loads neither BullMQ nor ioredis', () => {
  const { cwd } = folderWith({
    'in.json': TOWN,
    'spy.cjs': `process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')));`,
  });
  const args = ['--require', './spy.cjs', COMMAND, ...`repair in.json -t 1 -o out.json ${TILES}`.split(' ')];
  const { stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect(stdout).toMatch(/piscina/);
  expect(stdout).not.toMatch(/bullmq|ioredis/);
});

test.skipIf(largestHeap() * 2 ** 20 <= getHeapStatistics().heap_size_limit)(
  'a command that holds the whole of a large file gets a larger heap, and repair needs none',
  () => {
    const { cwd, netmend } = folderWith({
      'in.json': 'no JSON',
      'spy.cjs': `if (require('worker_threads').isMainThread) console.log('started with', process.execArgv.join());`,
    });
    // The rest is a hole, and takes no room on the disk.
    truncateSync(join(cwd, 'in.json'), Math.ceil(getHeapStatistics().heap_size_limit / 10));
    const env = { ...process.env, NODE_OPTIONS: '--require ./spy.cjs' };
    const [whole, tiled] = ['close-gaps', 'repair'].map((command) => netmend(`${command} in.json -t 1`, { env }));
    expect([whole.status, whole.stdout]).toEqual([2, expect.stringMatching(/with --max-old-space-size=\d+\n$/)]);
    expect([tiled.status, tiled.stdout]).toEqual([2, 'started with \n']);
    expect(whole.stderr).toBe(tiled.stderr);
  },
);

test('the progress line has the stage, what is done, and the time left', () => {
  expect(progressLine({ stage: 'reading', unit: 'features', done: 1_200_000 })).toBe('Reading: 1,200,000 features');
  const mending = (secondsLeft) =>
    progressLine({ stage: 'mending', unit: 'tiles', done: 12, total: 1015, secondsLeft });
  expect([8.2, 600, 9000].map(mending)).toEqual(
    ['9 s', '10 min', '2.5 h'].map((time) => `Mending: 12 of 1,015 tiles, ${time} left`),
  );
});

test.each([
  ['Node 20', 48],
  ['Node 24', 192],
])('the room in the heap of %s leaves out its young generation', (_version, young) => {
  const room = (old, flags) => roomIn((old + young) * 2 ** 20, flags) / 2 ** 20;
  expect(room(100, '--max-old-space-size=900 --max_old_space_size=100')).toBe(100);
  expect(room(4096, `--max-semi-space-size=${young / 3}`)).toBe(4096);
  expect(room(2048, '')).toBeLessThanOrEqual(2048);
  expect(room(2048, '')).toBeGreaterThan(1800);
});
