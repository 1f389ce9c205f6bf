import { featureCollection, point } from '@turf/helpers';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { collection } from '../support/lines.js';

const PIPES = collection([
  ['0 0, 30 0', { kind: 'foul', cost: 6, up: 'A', down: 'B', z1: 12, z2: 9, Shape_Leng: 30, size: 8 }],
  ['40 0, 30 0', { kind: 'foul', cost: 2, up: 'C', down: 'B', z1: 8, z2: 9, Shape_Leng: 10, size: 6 }],
  ['40.2 0, 100.2 0', { kind: 'storm', cost: 1, up: 'D', down: 'E', z1: 5, z2: 4, Shape_Leng: 60, size: 8 }],
]);
const MANHOLES = featureCollection([point([10, 0.1], { name: 'M1' }), point([50, 9], { name: 'M2' })]);

function repairWith(flags, lines = PIPES) {
  const { netmend, json } = folderWith({ 'in.json': lines, 'manholes.json': MANHOLES });
  const { status, stderr } = netmend(`repair in.json -o out.json -t 0.5 --space planar ${flags}`);
  return {
    status,
    stderr,
    json,
    rows: status === 0 ? json('out.json').features.map(({ properties }) => properties) : [],
  };
}

test('roles and levels have flags, and the summary says what was recognised and lost', () => {
  const { rows, stderr } = repairWith('--level kind --no-portals --totals cost --ranges z1:z2');
  expect(rows[0]).toEqual({ kind: 'foul', cost: 8, up: 'A', down: 'C', z1: 12, z2: 8, Shape_Leng: 40, size: 8 });
  expect(stderr).toContain('recognised:  lengths Shape_Leng; ends up:down\n');
  expect(stderr).toContain('value lost:  size on 10% of the length\n');
});

test('--no-roles leaves only the roles that are given', () => {
  const { rows, stderr } = repairWith('--level kind --no-portals --no-roles --ends up=down');
  expect(rows[0]).toMatchObject({ down: 'C', Shape_Leng: 30 });
  expect(stderr).not.toContain('recognised');
});

test('a profile and --split-on-all keep apart what differs', () => {
  expect(repairWith('').rows).toHaveLength(1);
  expect(repairWith('--split-on-all').rows).toHaveLength(3);
  expect(repairWith('--profile pipes').rows).toHaveLength(3);
  expect(repairWith('--profile pipes --ids size --totals cost --ranges z1:z2').rows).toHaveLength(2);
});

test('points name the nodes of the routing table, and those out of reach are told of', () => {
  const { rows, stderr, json } = repairWith('--points manholes.json --node-id name --nodes nodes.json');
  expect([rows[0].target, rows[1].source]).toEqual(['M1', 'M1']);
  expect(json('nodes.json').features.find(({ id }) => id === 'M1').properties).toEqual({ degree: 2, name: 'M1' });
  expect(stderr).toMatch(/warning: Out of reach.*: 1 of the --points.*50,9.*M2/);
});

test('the levels of ends, and heights, give one place two nodes', () => {
  const flyover = collection([
    ['0 0 0, 9 0 0', { f: 0, t: 0 }],
    ['9 0 5, 9 9 5', { f: 1, t: 1 }],
  ]);
  for (const flags of ['--end-levels f:t', '--z-tolerance 1', '--level f --level t --no-portals']) {
    const { rows } = repairWith(`${flags} --routing`, flyover);
    expect(new Set(rows.flatMap(({ source, target }) => [source, target])).size).toBe(4);
  }
});

test("Esri's one-way column is pointed out", () => {
  expect(repairWith('', collection([['0 0, 9 0', { ONEWAY: 'TF' }]])).stderr).toContain('Pass --oneway ONEWAY');
});

test.each([
  ['--profile roads', '--profile must be one of streets, osm, rivers, pipes'],
  ['--totals kind', 'Feature 0 has "foul" as its "kind", which is in --totals'],
  ['--ends up:dwn', '--ends: no line has the property "dwn". Did you mean "down"?'],
  ['--ends up', 'Write two different properties as A:B'],
  ['--level kind,size', 'Repeat the flag'],
  ['--node-id name', '--node-id takes its names from --points'],
  ['--points manholes.json --node-id nmae', 'Did you mean "name"?'],
])('%s is refused', (flags, message) => {
  expect(repairWith(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
