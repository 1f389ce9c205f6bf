import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { damage } from '../../benchmarks/networks/damage.js';
import { collectionOf } from '../../benchmarks/networks/lines.js';
import { gridCity } from '../../benchmarks/networks/sound.js';
import { fromGeoJSON, repair, toGeoJSON } from '../../src/index.js';
import { COMMAND, folderWith } from '../support/command.js';
import { collection, components, drawn, feature } from '../support/lines.js';

const LINES = collection([
  ['0 0, 5 0', { name: 'a', cost: 1 }],
  ['5.2 0, 9 0', { name: 'b', cost: 2 }],
  '2 4, 2 0.2',
  'polygon 0 0, 1 0, 1 1, 0 0',
]);
const PLANAR = '--space planar';
const linesIn = (text) => drawn(fromGeoJSON(JSON.parse(text), { space: 'planar' }));

test('repair writes the file, and sums up on standard error', () => {
  const { netmend, text } = folderWith({ 'in.json': LINES });
  const { status, stdout, stderr } = netmend(`repair in.json -o out.json --tolerance 0.5 ${PLANAR}`);
  expect([status, stdout]).toEqual([0, '']);
  expect(linesIn(text('out.json'))).toEqual(['0 0, 2 0', '2 0, 5.1 0, 9 0', '2 4, 2 0.2, 2 0']);
  expect(stderr.split('\n')).toEqual([
    'space:       planar, distances in the units of the file',
    'lines:       3 -> 3',
    'components:  3 -> 1',
    'not lines:   1 passed through',
    'changes:     1 gap, 1 undershoot, 1 false node',
    'differed:    name (1), cost (1)',
    '             Merged lines keep one value of each. --split-on PROPERTY keeps them apart.',
    'value lost:  cost on 25% of the length, name 25%',
    '',
  ]);
});

test('it is a filter from standard input to standard output, and gives what the library gives', () => {
  const lines = collectionOf(damage(gridCity(300, 2), { share: 0.5 }).lines, 'geographic');
  const { stdout, stderr } = folderWith().netmend('repair - -t 1', { input: JSON.stringify(lines) });
  const network = fromGeoJSON(lines);
  const before = components(network);
  repair(network, { tolerance: 1 });
  expect(stdout).toBe(`${JSON.stringify(toGeoJSON(network))}\n`);
  expect(stderr).toContain('geographic (longitude and latitude), distances in metres');
  expect(stderr).toContain(`components:  ${before} -> 1\n`);
});

test.each([
  ['close-gaps -t 0.5', ['0 0, 5 0', '5.2 0, 9 0'], ['0 0, 5.1 0', '5.1 0, 9 0']],
  ['close-gaps -t 0.5 --barrier wall.json', ['0 0, 5 0', '5.2 0, 9 0'], ['0 0, 5 0', '5.2 0, 9 0']],
  [
    'extend-lines -t 1 --no-split --extension 1',
    ['0 0, 9 0', '2 4, 2 0.2'],
    ['0 0, 2 0, 9 0', '2 4, 2 0.2, 2 0, 2 -1'],
  ],
  ['extend-lines -t 1 --target wall.json', ['0 0, 5 0'], ['0 0, 5 0, 5.1 0']],
  ['trim-overshoots -t 1', ['0 0, 9 0', '2 4, 2 -0.2'], ['0 0, 2 0', '2 0, 9 0', '2 4, 2 0']],
  ['split-at-junctions --crossings', ['0 0, 9 0', '2 4, 2 -4'], ['0 0, 2 0', '2 0, 2 -4', '2 0, 9 0', '2 4, 2 0']],
  [
    'split-at-junctions --crossings --level layer',
    ['0 0, 9 0', ['2 4, 2 -4', { layer: 1 }]],
    ['0 0, 9 0', '2 4, 2 -4'],
  ],
  ['remove-false-nodes --keep -1,0', ['-2 0, -1 0', '-1 0, 0 0', '0 0, 1 0'], ['-1 0, 0 0, 1 0', '-2 0, -1 0']],
  ['remove-false-nodes --keep stop.json', ['-2 0, -1 0', '-1 0, 0 0', '0 0, 1 0'], ['-2 0, -1 0, 0 0', '0 0, 1 0']],
  [
    'remove-false-nodes --split-on a,b',
    [
      ['0 0, 1 0', { a: 1, b: 1 }],
      ['1 0, 2 0', { a: 1 }],
    ],
    ['0 0, 1 0', '1 0, 2 0'],
  ],
  ['remove-duplicates', ['0 0, 1 0', '1 0, 0 0'], ['0 0, 1 0']],
  ['remove-duplicates --oneway', ['0 0, 1 0', '1 0, 0 0'], ['0 0, 1 0', '1 0, 0 0']],
  ['remove-islands --min-length 2', ['0 0, 1 0', '5 0, 9 0'], ['5 0, 9 0']],
  ['repair -t 1 --no-remove-false-nodes', ['0 0, 5 0', '5.2 0, 9 0'], ['0 0, 5.1 0', '5.1 0, 9 0']],
])('%s', (words, lines, expected) => {
  const { netmend } = folderWith({
    'in.json': collection(lines),
    'wall.json': collection(['5.1 -1, 5.1 1']),
    'stop.json': { type: 'Point', coordinates: [0, 0] },
  });
  const { stdout, stderr } = netmend(`${words.replace(/^\S+/, '$& in.json')} ${PLANAR} --quiet`);
  expect([linesIn(stdout), stderr]).toEqual([expected, '']);
});

test('the extra layers and properties are written', () => {
  const { netmend, json, text } = folderWith({ 'in.json': LINES });
  const extras = '--changes c.json --nodes n.json --dropped d.json --report r.html --sources --routing --no-others';
  expect(
    netmend(
      `repair in.json -o out.json -t 0.2 --no-extend-lines --keep-largest --aggregate cost=sum ${extras} ${PLANAR}`,
    ).status,
  ).toBe(0);
  const ids = json('n.json').features.map(({ id }) => id);
  expect(json('out.json').features.map(({ properties }) => properties)).toEqual([
    { name: 'a', cost: 3, source: ids[0], target: ids[1], length: 9, sources: [0, 1] },
  ]);
  expect(json('c.json').features.map(({ properties }) => properties.kind)).toEqual(['gap', 'false node', 'island']);
  expect(json('d.json').features).toEqual([LINES.features[2]]);
  expect(text('r.html')).toMatch(/^<!doctype html>.*<title>[^<]*in\.json/is);
});

test('enclosures writes the blocks within a limit', () => {
  const { netmend } = folderWith({
    'in.json': collection(['1 -1, 1 5']),
    'limit.json': collection(['polygon 0 0, 4 0, 4 4, 0 4, 0 0']),
  });
  const { stdout, stderr } = netmend(`enclosures in.json --limit limit.json ${PLANAR}`);
  expect(
    JSON.parse(stdout)
      .features.map(({ properties }) => properties.area)
      .sort((a, b) => a - b),
  ).toEqual([4, 12]);
  expect(stderr).toContain('enclosures:  2, with an area of 16');
});

test('check fails on faults, and passes once they are repaired', () => {
  const { netmend, json } = folderWith({ 'in.json': LINES });
  const before = netmend(`check in.json -t 0.5 --findings f.json --report r.html ${PLANAR}`);
  expect(before.status).toBe(1);
  expect(before.stdout).toContain('to mend:     1 gap, 1 undershoot\n  gap at 5.1,0 (features 0, 1): Free ends');
  expect(json('f.json').features.map(({ geometry }) => geometry.coordinates)).toEqual([
    [5.1, 0],
    [2, 0],
  ]);
  netmend(`repair in.json -o in.json -t 0.5 ${PLANAR}`);
  const after = netmend(`check in.json -t 0.5 --json ${PLANAR}`);
  expect([after.status, JSON.parse(after.stdout)]).toMatchObject([
    0,
    { space: 'planar', counts: { edges: 3, components: 1 }, findings: [] },
  ]);
});

test('tags that are there but not named get a note', () => {
  const { stderr } = folderWith({ 'in.json': collection([['0 0, 1 0', { layer: '-1', oneway: 'yes' }]]) }).netmend(
    'repair in.json -t 1',
  );
  expect(stderr).toMatch(/--level layer.*\n.*--oneway oneway/);
});

test('big integers, NaN and awkward names survive a merge', () => {
  const line = (id, properties, text) =>
    `{"type":"Feature","id":${id},"properties":${properties},"geometry":${JSON.stringify(feature(text).geometry)}}`;
  const lines = [
    line('9007199254740993', '{"osm":18446744073709551615,"__proto__":1,"lit":NaN}', '0 0, 5 0'),
    line(2, '{"osm":18446744073709551614,"lit":true}', '5 0, 6 0'),
  ];
  const { stdout } = folderWith({ 'in.json': lines.join('\n') }).netmend(
    `repair in.json -t 1 --aggregate osm=list ${PLANAR}`,
  );
  expect(stdout).toContain(
    '"id":9007199254740993,"properties":{"osm":[18446744073709551615,18446744073709551614],"__proto__":1,"lit":true}',
  );
});

test.skipIf(spawnSync('ogrinfo', ['--version']).error)('GDAL reads the output and the layers, with their crs', () => {
  const { netmend, cwd } = folderWith({
    'in.json': { ...LINES, crs: { type: 'name', properties: { name: 'EPSG:3006' } } },
  });
  netmend(`repair in.json -o out.json --changes changes.json -t 0.5 --sources ${PLANAR}`);
  for (const [file, count] of [
    ['out.json', 4],
    ['changes.json', 3],
  ]) {
    expect(spawnSync('ogrinfo', ['-so', '-al', file], { cwd, encoding: 'utf8' }).stdout).toMatch(
      new RegExp(`Feature Count: ${count}\n.*SWEREF99 TM`, 's'),
    );
  }
});

test.skipIf(spawnSync('script', ['-qec', 'true', '/dev/null']).status !== 0)(
  'a long run shows progress on a terminal, unless it is quiet',
  () => {
    // The clock is put forward, so the run need not be long.
    const { cwd } = folderWith({ 'in.json': LINES, 'late.cjs': 'performance.now = () => 5000;' });
    const onTerminal = (flags) =>
      spawnSync(
        'script',
        [
          '-qec',
          `'${process.execPath}' -r ./late.cjs '${COMMAND}' repair in.json -t 1 -o out.json ${flags}`,
          '/dev/null',
        ],
        { cwd, encoding: 'utf8' },
      ).stdout;
    expect(onTerminal('')).toContain('Repairing (5 s)');
    expect(onTerminal('--quiet')).toBe('');
  },
);
