import { point } from '@turf/helpers';
import { expect, test } from 'vitest';
import { diagnose, repair } from '../../src/index.js';
import { build, feature, kinds, mend } from '../support/lines.js';

const LINES = [
  ...['0 0, 5 0', '5.2 0, 9 0', '9 0, 9 60'],
  ...['0 10, 8.8 10', '0 20, 9.25 20', '0 30, 9 30', '0 30, 9 30'],
  ...['0 40, 8 40', '0 50, 20 50'],
];

test('every kind is found where it is, and nothing is changed', () => {
  const network = build(LINES);
  const stored = network.export();
  const { counts, findings } = diagnose(network, { tolerance: 0.5 });
  expect(network.export()).toEqual(stored);
  expect(counts).toEqual({ nodes: 15, edges: 9, components: 7, length: expect.closeTo(132.85), deadEnds: 12 });
  expect(
    findings
      .map(({ kind, at, sources, mendable }) => `${kind} at ${at} of ${sources}${mendable ? '' : ', left'}`)
      .sort(),
  ).toEqual([
    'bare crossing at 9,50 of 2,8, left',
    'duplicate at 4.5,30 of 5,6',
    'false node at 9,0 of 1,2',
    'gap at 5.1,0 of 0,1',
    'island at 0,40 of 7, left',
    'island at 0,50 of 8, left',
    'near miss at 8,40 of 2,7, left',
    'overshoot at 9,20 of 2,4',
    'undershoot at 9,10 of 2,3',
    'unsplit junction at 9,30 of 2,5,6',
  ]);
  expect(findings.find(({ kind }) => kind === 'overshoot')).toMatchObject({
    distance: 0.25,
    reason: 'A free end runs 0.25 units past a line.',
  });
});

test('after repair only what needs judgement is left', () => {
  const { network } = mend(LINES, repair, { tolerance: 0.5 });
  expect(kinds(diagnose(network, { tolerance: 0.5 }).findings)).toEqual([
    'bare crossing',
    'island',
    'island',
    'near miss',
  ]);
});

test("it follows repair's options, and levels", () => {
  const lines = [
    ['0 0, 5 0', { name: 'a' }],
    ['5 0, 9 0', { name: 'b' }],
    ['2 -5, 2 5', { layer: 1 }],
  ];
  const found = (options, readOptions?) =>
    diagnose(build(lines, readOptions), { tolerance: 1, ...options }).findings.map(({ kind, mendable }) => [
      kind,
      mendable,
    ]);
  expect(found({ splitOn: 'name' }, { level: 'layer' })).toEqual([['island', false]]);
  expect(found({ splitOn: 'name', crossings: true })).toEqual([['bare crossing', true]]);
});

test('two ends that miss each other are one near miss, as far as nearMiss reaches', () => {
  const nearMisses = (options) =>
    diagnose(build(['0 0, 20 0', '24 0, 50 0']), options).findings.filter(({ kind }) => kind === 'near miss');
  expect(nearMisses({ tolerance: 1 })).toEqual([]);
  expect(nearMisses({ tolerance: 1, nearMiss: 4 })).toMatchObject([{ distance: 4, sources: [0, 1] }]);
});

test('a bridge that starts beside a junction on the ground is a near miss', () => {
  const network = build(['0 0, 10 0', '10 0, 10 -10', '10 0, 10 10', ['10.1 0, 30 0', { layer: 1 }]], {
    level: 'layer',
  });
  expect(diagnose(network, { tolerance: 1 }).findings[0]).toMatchObject({
    kind: 'near miss',
    at: [10.1, 0],
    reason: expect.stringContaining('another level'),
  });
});

test('a point that no line is near is listed', () => {
  const points = [point([5, 0.2], { name: 'near' }), point([5, 9], { name: 'far' })];
  expect(diagnose(build(['0 0, 10 0']), { tolerance: 1, points }).findings).toMatchObject([
    { kind: 'point', at: [5, 0], mendable: true },
    { kind: 'unreached point', at: [5, 9], sources: [], mendable: false, reason: expect.stringContaining('far') },
  ]);
});

/** The findings but for islands, with a star on those that are left. */
const listed = (lines, options, readOptions?) =>
  diagnose(build(lines, readOptions), { tolerance: 0.5, ...options })
    .findings.filter(({ kind }) => kind !== 'island')
    .map(({ kind, mendable }) => (mendable ? kind : `${kind}*`));

const NEAR_NODES = ['-9 9, 0 0', '-9 -9, 0 0', '-9 0, 0 0', '0.1 0, 9 9', '0.1 0, 9 -9', '0.1 0, 9 0'];
const NEAR_TOUCH = ['-9 0, 9 0', '0 0.1, -5 9', '0 0.1, 5 9', '0 0.1, 0 9'];
const NEAR_DUPLICATE = ['0 0, 20 0, 40 5', '0 0, 20 0.1, 40 5', '-9 0, 0 0', '40 5, 50 5'];
const SPUR = ['0 0, 50 0', '50 0, 90 0', '50 0, 50 0.3'];

test.each([
  ['near miss', NEAR_NODES, { mergeNodes: false }],
  ['near miss', NEAR_NODES, { barrier: feature('0.05 -1, 0.05 1') }],
  ['near miss', NEAR_TOUCH, { splitAtJunctions: false }],
  ['near duplicate', NEAR_DUPLICATE, { removeDuplicates: false }],
  ['spur', SPUR, { removeSpurs: false, mergeNodes: false }],
])('a %s is listed whether or not the options let it be mended (%#)', (kind, lines, hindrance) => {
  expect(listed(lines, {})).toEqual([`${kind}*`]);
  expect(listed(lines, { thorough: true })).toEqual([kind]);
  expect(listed(lines, { thorough: true, ...hindrance })).toEqual([`${kind}*`]);
});

test.each([
  ['a false node', ['0 0, 20 0', '20 0, 40 0'], ['false node*', 'false node*'], ['false node', 'false node']],
  ['an undershoot', ['0 0, 20 0', '10 0.3, 10 20'], ['near miss*'], ['near miss']],
  ['a dead end beyond the tolerance', ['0 0, 20 0', '10 1, 10 20'], ['near miss*'], ['near miss*']],
  ['a gap beyond the tolerance', ['0 0, 20 0', '21 0, 40 0'], ['near miss*'], ['near miss*']],
  ['a junction', ['0 0, 20 0', '20 0, 40 0', '20 0, 20 20'], [], []],
])('streets that are drawn once each way, with %s', (_name, streets, plain, thorough) => {
  const lines = streets.flatMap((street) => [street, street.split(', ').reverse().join(', ')]);
  expect(listed(lines, {}, { oneway: true })).toEqual(plain);
  expect(listed(lines, { thorough: true }, { oneway: true })).toEqual(thorough);
});
