import { describe, expect, test } from 'vitest';
import { diagnose } from '../../src/index.js';
import { build, collection, components, degrees, drawn, kinds, propertiesOf, totalLength } from '../support/lines.js';
import { settle } from '../support/settle.js';

const thorough = (lines, options = {}, readOptions = {}) => settle(lines, { thorough: true, ...options }, readOptions);
const onLevel = (layer, lines) => lines.map((line) => [line, { layer }]);

const WEST = ['-10 10, 0 0', '-10 -10, 0 0', '-10 0, 0 0'];
const EAST = ['0.4 0, 10 10', '0.4 0, 10 -10', '0.4 0, 10 0'];
const FORK = ['-10 0, 10 0', '0 0.3, -5 9', '0 0.3, 5 9'];

describe.each([
  ['near nodes', [...WEST, ...EAST], [1, 1, 1, 1, 1, 1, 6]],
  ['near nodes', ['-10 0, 0 0', '0 -10, 0 0', '0 0, 0.1 0.1', '0.1 0.1, 10 0', '0.1 0.1, 0 10'], [1, 1, 1, 1, 4]],
  ['near nodes', ['0 0, 50 0', '50 0, 90 0', '50 0, 50.1 0.2, 49.9 0.2, 50 0'], [1, 1]],
  ['near touch', FORK, [1, 1, 1, 1, 4]],
  ['near touch', ['0 0, 100 0', '30 40, 50 0.3, 70 40'], [1, 1, 1, 1, 4]],
  ['near duplicate', ['0 0, 20 0, 40 5', '0 0, 20 0.3, 40 5', '-10 0, 0 0', '40 5, 50 5'], [1, 1]],
  ['spur', ['0 0, 50 0', '50 0, 90 0', '50 0, 50 0.6'], [1, 1]],
])('%s in %j', (kind, lines, expected) => {
  test('is mended', () => {
    const { network, changes } = thorough(lines);
    expect(degrees(network)).toEqual(expected);
    expect(kinds(changes)).toContain(kind);
  });

  test('is left by a plain repair, and listed', () => {
    const { network, changes } = settle(lines);
    expect(changes.filter((change) => change.kind !== 'false node')).toEqual([]);
    expect(diagnose(network, { tolerance: 1 }).findings.length).toBeGreaterThan(0);
  });
});

describe('corners', () => {
  test.each([
    ['fall short', ['0 0, 9.6 0', '10 0.4, 10 9']],
    ['run over', ['0 0, 10.2 0', '10 -0.2, 10 9']],
    ['do one each', ['0 0, 10.3 0', '10 0.4, 10 9']],
  ])('lines that %s meet where their courses do', (_name, lines) => {
    const { network } = thorough(lines);
    expect(network.size).toBe(1);
    expect(totalLength(network)).toBeCloseTo(19, 9);
  });

  test('ends that are nearly in line close as a gap', () => {
    expect(kinds(thorough(['0 0, 10 0', '10.4 0.3, 20 0.4']).changes)).toEqual(['false node', 'gap']);
  });
});

describe('what may be a bridge stays one', () => {
  test.each([
    ['a node just past the road', ['-5 0, 5 0', '0 -5, 0 0.3', '0 0.3, 0 5']],
    ['a vertex just past the road', ['-5 0, 5 0', '0 -5, 0.1 0.3, 0 5']],
    ['a junction beside it', ['-9 0, 9 0', '0 -9, 0 0.6', '0 0.6, 0 9', '0 0.6, 6 9']],
    ['a spur that points at it', ['-9 0, 9 0', '0 -9, 0 1.2', '0 1.2, 0 9', '0 1.2, 6 9', '0 1.2, -0.5 0.5']],
  ])('with %s', (_name, lines) => {
    expect(components(thorough(lines).network)).toBe(2);
  });
});

describe('near duplicates', () => {
  test.each([
    ['a lay-by further off than the tolerance', ['0 0, 40 0', '0 0, 5 3, 35 3, 40 0', '-10 0, 0 0', '40 0, 50 0']],
    ['a narrow fork', ['-10 0, 0 0', '0 0, 60 0', '0 0, 60 3']],
  ])('%s stays', (_name, lines) => {
    expect(thorough(lines).changes).toEqual([]);
  });

  test('a stretch in the middle of two lines is kept once', () => {
    const { network } = thorough(['0 0, 100 0', '20 30, 30 0.3, 70 0.3, 80 30']);
    expect(degrees(network)).toEqual([1, 1, 1, 1, 3, 3]);
    expect(Math.abs(totalLength(network) - 100 - 2 * Math.hypot(10, 30))).toBeLessThan(0.6);
  });

  test('the side lines of both copies reach the course that stays', () => {
    const host = ['0 0, 20 0', '20 0, 60 0', '20 0, 20 -9'];
    const guest = ['0 0.3, 40 0.3', '40 0.3, 60 0.3', '40 0.3, 40 9'];
    const { network } = thorough([...host, ...guest]);
    expect(degrees(network)).toEqual([1, 1, 1, 1, 3, 3]);
    expect(totalLength(network)).toBeCloseTo(78, 0);
  });

  test('opposite one-ways are two carriageways', () => {
    const lines = ['-9 0, 0 0', ['0 0, 20 0.3, 40 0', { oneway: 'yes' }], ['40 0, 20 -0.3, 0 0', { oneway: 'yes' }]];
    expect(thorough([...lines, '40 0, 49 0'], {}, { oneway: 'oneway' }).network.directedSize).toBe(2);
  });

  test('a one-way that takes in a copy stays one, whatever the last piece of the copy is', () => {
    const oneways = (...lines) => lines.map((line) => [line, { oneway: 'yes' }]);
    const { network } = thorough(
      oneways('0 0, 20 0', '0 0.2, 20.2 0.2', '19.4 0.6, 20.2 0.2'),
      {},
      { oneway: 'oneway' },
    );
    expect(propertiesOf(network)).toEqual([{ oneway: 'yes' }]);
  });

  test('lines at two heights are two lines', () => {
    const lines = [
      '-9 0 0, 0 0 0',
      '0 0 0, 2 0 0, 38 0 0, 40 0 0',
      '0 0 0, 2 0.1 4, 38 0.1 4, 40 0 0',
      '40 0 0, 49 0 0',
    ];
    expect(totalLength(thorough(lines).network)).toBeCloseTo(98, 1);
  });
});

describe('a street drawn once each way', () => {
  const bothWays = (...lines) => lines.flatMap((line) => [line, line.split(', ').reverse().join(', ')]);

  test('has its gap closed, and the false nodes of each direction removed', () => {
    const { network } = thorough(bothWays('0 0, 10 0', '10.3 0, 20 0'), {}, { oneway: true });
    expect([network.size, network.order]).toEqual([2, 2]);
  });

  test('has its undershoot joined', () => {
    const { network } = thorough(bothWays('-9 0, 9 0', '0 9, 0 0.4'), {}, { oneway: true });
    expect(degrees(network)).toEqual([2, 2, 2, 6]);
  });
});

describe('what holds in both modes', () => {
  test('levels', () => {
    expect(thorough([...WEST, ...onLevel(1, EAST)], {}, { level: 'layer' }).changes).toEqual([]);
    expect(components(thorough([...onLevel(1, [FORK[0]]), ...FORK.slice(1)], {}, { level: 'layer' }).network)).toBe(2);
  });

  test('a barrier', () => {
    expect(thorough([...WEST, ...EAST], { barrier: collection(['0.2 -5, 0.2 5']) }).changes).toEqual([]);
  });

  test('kept nodes, which others come to', () => {
    expect(drawn(thorough([...WEST, ...EAST], { keep: [[0.4, 0]] }).network)).toContain('-10 0, 0.4 0');
    const keep = [
      [0, 0],
      [0.4, 0],
    ];
    expect(thorough([...WEST, ...EAST], { keep }).changes).toEqual([]);
  });
});

test('a tiny loop stays on its own, and goes once a line has come to it', () => {
  const loop = '0 0, 0.4 0, 0.4 0.4, 0 0';
  expect(thorough([loop]).changes).toEqual([]);
  expect(degrees(thorough([loop, '-9 0, -0.5 0']).network)).toEqual([1, 1]);
});

test('the short piece from a kept end to the target stays', () => {
  const { network } = thorough(['0 0, 9.5 0'], { keep: [[9.5, 0]], target: collection(['10 -5, 10 5']) });
  expect(drawn(network)).toEqual(['0 0, 9.5 0', '9.5 0, 10 0']);
});

test('its steps can be switched off', () => {
  expect(thorough(['0 0, 50 0', '50 0, 90 0', '50 0, 50 0.6'], { removeSpurs: false }).changes).toEqual([]);
  expect(kinds(thorough([...WEST, ...EAST], { mergeNodes: false }).changes)).not.toContain('near nodes');
});

test('a cloud of nodes becomes one, however many lines it has', () => {
  const lines = Array.from({ length: 301 }, (_, i) => {
    const at = (radius, turn) => `${radius * Math.cos(turn / 48)} ${radius * Math.sin(turn / 48)}`;
    const node = at(0.45 * ((i * 0.618) % 1), i);
    return [`${node}, ${at(900, i)}`, `${node}, ${at(900, i + 0.5)}`];
  }).flat();
  expect(degrees(thorough(lines).network).slice(-2)).toEqual([1, 602]);
});

test('a tolerance of zero leaves it nothing to do', () => {
  const lines = [...WEST, ...EAST];
  expect(drawn(thorough(lines, { tolerance: 0 }).network)).toEqual(drawn(build(lines)));
});
