import { expect, test } from 'vitest';
import { splitAtJunctions, toGeoJSON, trimOvershoots } from '../../src/index.js';
import { build, collection, degrees, drawn, mend, run, totalLength } from '../support/lines.js';

test('an overshoot is trimmed to the crossing', () => {
  const network = build(['0 0, 10 0', '4 5, 4 -0.3']);
  run(network, trimOvershoots, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['0 0, 4 0', '4 0, 10 0', '4 5, 4 0']);
});

test('a longer overhang is a street', () => {
  const lines = ['0 0, 10 0', '4 5, 4 -0.8'];
  const network = build(lines);
  run(network, trimOvershoots, { tolerance: 0.5 });
  expect(toGeoJSON(network)).toStrictEqual(collection(lines));
});

test('a change says how much was cut off', () => {
  const { changes } = mend(['0 0, 10 0', '4 5, 4 -0.5'], trimOvershoots, { tolerance: 0.5 });
  expect(changes).toEqual([{ kind: 'overshoot', at: [4, 0], sources: [0, 1], distance: 0.5 }]);
});

test.each([
  ['bends', ['4 5, 4 -0.1, 4.1 -0.2, 4.2 -0.2']],
  ['has a vertex on the line', ['4 5, 4 0, 4.1 -0.2']],
  ['is drawn from its free end', ['4 -0.3, 4 -0.1, 4 5']],
  ['has a false node', ['4 5, 4 -0.1', '4 -0.1, 4 -0.3']],
])('an overhang that %s is trimmed', (_name, lines) => {
  const { network } = mend(['0 0, 10 0', ...lines], trimOvershoots, { tolerance: 0.5 });
  expect(degrees(network)).toEqual([1, 1, 1, 3]);
  expect(totalLength(network)).toBe(15);
});

test('an overhang is trimmed after its junction was split', () => {
  const { network } = mend(['0 0, 10 0', '4 5, 4 -0.3'], splitAtJunctions, { crossings: true });
  run(network, trimOvershoots, { tolerance: 0.5 });
  expect(drawn(network)).toEqual(['0 0, 4 0', '4 0, 10 0', '4 5, 4 0']);
});

test('of two lines crossed, the last one makes the junction', () => {
  expect(mend(['0 0, 10 0', '0 0.2, 10 0.2', '4 5, 4 -0.1'], trimOvershoots, { tolerance: 0.5 }).changes).toMatchObject(
    [{ at: [4, 0] }],
  );
});

test('both lines of a corner are cut back', () => {
  expect(drawn(mend(['0 0, 5.4 0', '5 5, 5 -0.4'], trimOvershoots, { tolerance: 0.5 }).network)).toEqual([
    '0 0, 5 0',
    '5 5, 5 0',
  ]);
});

test('a loop that runs over itself is trimmed', () => {
  expect(drawn(mend(['0 0, 6 0, 6 3, 3 3, 3 -0.2'], trimOvershoots, { tolerance: 0.5 }).network)).toEqual([
    '0 0, 3 0',
    '3 0, 6 0, 6 3, 3 3, 3 0',
  ]);
});

test('a short line across another is not cut to nothing', () => {
  expect(drawn(mend(['0 0, 10 0', '4 0.3, 4 -0.2'], trimOvershoots, { tolerance: 0.5 }).network)).toContain(
    '4 0.3, 4 0',
  );
});

test.each([
  ['a short dead end', ['0 0, 4 0', '4 0, 9 0', '4 5, 4 0', '4 0, 4 -0.3']],
  ['a line that passes the end of another', ['0 0, 4.3 0', '4 5, 4 0']],
  ['a line of another level', [['0 0, 10 0', { layer: 1 }], '4 5, 4 -0.3']],
  ['an end that lies on a second line', ['0 0, 10 0', '0 -0.3, 10 -0.3', '4 5, 4 -0.3']],
])('%s stays', (_name, lines) => {
  expect(mend(lines, trimOvershoots, { tolerance: 0.5 }, { level: 'layer' }).changes).toEqual([]);
});

test('the new end has the height of its own line', () => {
  expect(drawn(mend(['0 0 9, 10 0 9', '4 3 0, 4 -1 8'], trimOvershoots, { tolerance: 1 }).network)).toContain(
    '4 3 0, 4 0 6',
  );
});
