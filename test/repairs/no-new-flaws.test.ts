// What plain `repair` does where the nearest join would make a fold, a spur or a thin loop.

import { describe, expect, test } from 'vitest';
import { closeGaps, diagnose, repair } from '../../src/index.js';
import { build, components, degrees, drawn, kinds, mend, propertiesOf, totalLength } from '../support/lines.js';
import { settle } from '../support/settle.js';

describe('short pieces in a row', () => {
  test.each([
    ['round a bend', ['0 0, 10 0', '10.01 0, 10.3 0.1', '10.31 0.1, 10.5 0.3', '10.5 0.31, 11 10']],
    ['in a U', ['0 0, 10 0', '10.2 0, 10.2 0.9, 10.6 0.9, 10.6 0', '10.8 0, 20 0']],
    ['that pass by a hair', ['0 0, 49.8 0.003, 50 0', '49.9994 0.003, 100 0.003']],
  ])('%s become one line', (_name, lines) => {
    expect(degrees(settle(lines).network)).toEqual([1, 1]);
    expect(degrees(settle(lines.toReversed()).network)).toEqual([1, 1]);
  });

  test.each([0.02, 0.1, 0.3, 0.7])('a curve of pieces %d long keeps its length', (piece) => {
    const at = (along) => `${5 * Math.cos(along / 5)} ${5 * Math.sin(along / 5)}`;
    const count = Math.round(7 / piece);
    const pieces = Array.from({ length: count }, (_, i) => `${at(i * piece)}, ${at((i + 0.95) * piece)}`);
    const { network } = settle(pieces);
    expect(degrees(network)).toEqual([1, 1]);
    expect(totalLength(network)).toBeCloseTo(count * piece, 1);
  });
});

describe('a doubled stretch with a free end', () => {
  test('a seam is kept once, with the sources of both lines', () => {
    const { network, changes } = settle(['0 0, 54 0', '46 0.05, 100 0.05']);
    expect(network.mapEdges((_edge, { sources }) => sources)).toEqual([[0, 1]]);
    expect(totalLength(network)).toBeCloseTo(100, 1);
    expect(kinds(changes)).toContain('duplicate');
  });

  test('a copy that was traced from a junction does not become a hairpin', () => {
    const { network } = settle(['0 -50, 0 0, 0 50', '0 0, 50 0, 100 0', '0 0, 50 0.2, 100 0.3']);
    expect(degrees(network)).toEqual([1, 1, 1, 3]);
    expect(totalLength(network)).toBeCloseTo(200, 1);
  });

  test('a line that was traced twice does not become a ring, and a blank gives way to a value', () => {
    const { network } = settle([
      ['0 0, 20 0, 40 5', { name: '' }],
      ['0 0.1, 20 0.1, 40 5.1', { name: 'Mill Lane' }],
    ]);
    expect(degrees(network)).toEqual([1, 1]);
    expect(propertiesOf(network)).toEqual([{ name: 'Mill Lane' }]);
  });

  test('a copy is followed past the junctions of its host', () => {
    const { network } = settle(['0 0, 30 0', '30 0, 60 0', '30 0, 30 -20', '5 0.2, 55 0.2']);
    expect(drawn(network)).toEqual(['0 0, 5 0, 30 0', '30 0, 30 -20', '30 0, 55 0, 60 0']);
  });

  test.each(['12 0.9', '12.05 0.95'])('a link that runs beside a line to a junction at %s is no copy', (end) => {
    const { network } = settle(['-20 0, 0 0', '0 0, 40 0', '0 0, 11.9 0.85', '12 0.9, 10 20', `${end}, 20 20`], {
      snapEnds: false,
    });
    expect(components(network)).toBe(1);
  });

  test('nor is such a link when both of its ends are loose', () => {
    const { network } = settle(['-20 0, 40 0', '5.8 -0.1, 11.9 0.85', '12 0.95, 10 20', '12 0.95, 20 20']);
    expect(degrees(network)).toEqual([1, 1, 1, 1, 3, 3]);
  });

  test('a bundle of copies becomes one line', () => {
    const wobble = (i, step) => ((i * step) % 1) * 0.7;
    const lines = Array.from(
      { length: 12 },
      (_, i) => `0 ${wobble(i, 0.618)}, 25 ${wobble(i, 0.414)}, 50 ${wobble(i, 0.732)}`,
    );
    expect(degrees(settle(lines).network)).toEqual([1, 1]);
  });

  test('lines on two levels are no copies', () => {
    const lines = ['0 0, 60 0', ['5 0.2, 55 0.2', { layer: 1 }]];
    expect(settle(lines, {}, { level: 'layer' }).changes).toEqual([]);
  });

  test('a short dead end that forks at a clear angle is no copy', () => {
    expect(settle(['-20 0, 0 0', '0 0, 20 0', '0 0, 4 0.7'], { snapEnds: false }).changes).toEqual([]);
  });
});

test('an end is not tied back to the line that it runs beside, and is listed', () => {
  const lines = ['-20 0, 0 0', '0 0, 60 0', '0 0, 10 0.3', '10 0.3, 10 20', '10 0.3, 30 0.3'];
  const { network } = settle(lines, { removeDuplicates: false });
  expect(degrees(network)).toEqual([1, 1, 1, 1, 3, 3]);
  const { findings } = diagnose(network, { tolerance: 1, removeDuplicates: false });
  expect(findings.length).toBeGreaterThan(0);
  expect(findings.filter(({ mendable }) => mendable)).toEqual([]);
});

test('a speck beside a line does not become its spur', () => {
  expect(degrees(settle(['-20 0, 20 0', '0 0.7, 0.1 1.4']).network)).toEqual([1, 1, 1, 1]);
});

test('a join just short of a free end leaves no spur', () => {
  expect(degrees(settle(['-20 0, 0.9 0', '0 -20, 0 -0.6']).network)).toEqual([1, 1]);
});

test('nor does a split at an exact junction, if the rest is under half the tolerance', () => {
  const { network, changes } = settle(['0 0, 9.3 0', '9 9, 9 0']);
  expect(degrees(network)).toEqual([1, 1]);
  expect(kinds(changes)).toEqual(['false node', 'overshoot', 'unsplit junction']);
  expect(degrees(settle(['0 0, 9.3 0', '9 9, 9 0'], { trimOvershoots: false }).network)).toEqual([1, 1, 1, 3]);
  expect(degrees(settle(['0 0, 20 0', '9 0.3, 9 0']).network)).toEqual([1, 1, 1, 3]);
});

test('ends on both sides of a vertex make one junction, though just one is aimed at it', () => {
  const { network } = settle(['1 -40, 0 0, -0.6 23', '-50 0, -0.003 0', '37 0.7, 0.0001 0.003']);
  expect(degrees(network)).toEqual([1, 1, 1, 1, 4]);
});

test('a cut that bends its line by rounding alone leaves no work for a second run', () => {
  // Three lines meet by chance: the first ends on the second, and the third points at that place.
  for (let n = 1; n <= 40; n++) {
    const [x, y] = [600000 + n / 7, 4900000 + n / 3];
    const at = (u, v) => `${x + u * 0.8 - v * 0.6} ${y + u * 0.6 + v * 0.8}`;
    const lines = [`${at(-9, 0)}, ${at(11, 0)}`, `${at(0.3, 9)}, ${at(0.3, 0)}`, `${at(-1.1, -9)}, ${at(-1.1, -0.2)}`];
    expect(degrees(settle(lines).network)).toEqual([1, 1, 1, 1, 3, 3]);
  }
});

describe('maxAngle', () => {
  const rows = ['-5 -5, 0 0, 10 0', '11 0, 20 0, 25 -5', '-5 5, 0 0.8, 10 0.8', '11 0.8, 20 0.8, 25 5'];

  test.each([repair, closeGaps])('lets each of two rows close its own gap', (step) => {
    const { network } = mend(rows, step, { tolerance: 1.5, maxAngle: 20 });
    expect(components(network)).toBe(2);
    expect(network.mapNodes((_node, { y }) => y)).not.toContain(0.4);
  });

  test('leaves a corner open, unless it is wide enough', () => {
    const corner = ['0 0, 9.8 0', '10 0.2, 10 9'];
    expect(settle(corner, { maxAngle: 45 }).changes).toEqual([]);
    expect(components(settle(corner, { maxAngle: 100 }).network)).toBe(1);
  });

  test.each([-1, 181, '20'])('%j is refused', (maxAngle) => {
    expect(() => closeGaps(build(rows), { tolerance: 1, maxAngle })).toThrow(/maxAngle.*from 0 to 180/);
  });
});
