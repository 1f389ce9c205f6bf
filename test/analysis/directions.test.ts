import { expect, test } from 'vitest';
import { diagnose } from '../../src/index.js';
import { build } from '../support/lines.js';

const found = (lines, oneway, options = {}) =>
  diagnose(build(lines, { oneway }), { tolerance: 0.5, ...options }).findings.filter(({ kind }) =>
    ['reversed', 'trap'].includes(kind),
  );
const one = (line) => [line, { oneway: 'yes' }];
const BLOCK = ['0 0, 20 0', '20 0, 20 20', '20 20, 0 0'];

test('a river piece drawn upstream is listed, also behind a gap', () => {
  expect(found(['0 0, 10 0', '20 0, 10 0', '20 0, 30 0'], true)).toMatchObject([
    { kind: 'reversed', at: [15, 0], sources: [1], distance: 10, mendable: false },
  ]);
  expect(found(['0 0, 9.8 0', '20 0, 10 0', '20 0, 50 0'], true)).toMatchObject([{ kind: 'reversed', sources: [1] }]);
});

test('a sound river has no traps, and lines without directions have neither kind', () => {
  expect(found(['0 0, 10 0', '10 9, 10 0', '10 0, 20 0'], true)).toEqual([]);
  expect(found(['0 0, 10 0', '20 0, 10 0', '20 0, 30 0'], undefined)).toEqual([]);
});

test('a trap says which way it is closed', () => {
  expect(found([...BLOCK, one('20 0, 30 0'), '30 0, 35 0', one('-7 0, 0 0')], 'oneway')).toMatchObject([
    { kind: 'trap', at: [20, 0], sources: [3, 4], reason: expect.stringContaining('into lines of 15 units') },
    { kind: 'trap', at: [0, 0], sources: [5], reason: expect.stringContaining('out of lines of 7 units') },
  ]);
});

test('a trap is mendable where `strong` would drop it', () => {
  const lines = [...BLOCK, one('20 0, 30 0')];
  expect(found(lines, 'oneway')).toMatchObject([{ mendable: false }]);
  expect(found(lines, 'oneway', { keepLargest: true, strong: true })).toMatchObject([{ kind: 'trap', mendable: true }]);
});

test('an island that can be driven is no trap', () => {
  expect(found([...BLOCK, one('50 0, 60 0'), one('60 0, 55 5, 50 0')], 'oneway')).toEqual([]);
});

test('streets that are drawn once each way are no river', () => {
  const lines = ['0 0, 20 0', '20 0, 0 0', '20 0, 20 20', '20 20, 20 0', '20 0, 30 0'];
  expect(found(lines, true)).toMatchObject([{ kind: 'trap', sources: [4] }]);
});
