import { describe, expect, test } from 'vitest';
import { closeGaps, diagnose, extendLines, NetmendError, repair, trimOvershoots } from '../../src/index.js';
import { build, collection } from '../support/lines.js';

const TAKE_A_TOLERANCE = { closeGaps, extendLines, trimOvershoots, repair, diagnose };

function refusal(step, options) {
  const network = build(['0 0, 5 0', '5 0, 0 0', '5.2 0, 9 0']);
  const stored = network.export();
  try {
    step(network, options);
  } catch (error) {
    expect(error).toBeInstanceOf(NetmendError);
    expect(network.export()).toEqual(stored);
    return error.message;
  }
}

describe.each(Object.entries(TAKE_A_TOLERANCE))('%s', (name, step) => {
  test.each([
    [-1, '-1'],
    [Number.NaN, 'NaN'],
    [Infinity, 'Infinity'],
    ['1', '"1"'],
    [null, 'null'],
  ])('refuses the tolerance %s', (tolerance, shown) => {
    expect(refusal(step, { tolerance })).toBe(`\`tolerance\` must be a finite number, zero or more, not ${shown}.`);
  });

  test('needs a tolerance, and suggests the option that was meant', () => {
    expect(refusal(step, undefined)).toContain(`${name} needs \`tolerance\``);
    expect(refusal(step, { tolerence: 1 })).toContain('no option "tolerence". Did you mean "tolerance"?');
    expect(refusal(step, 1)).toContain('must be an object');
  });
});

test.each([
  [{ aggregate: { cost: 'total' } }, '`aggregate` must be'],
  [{ keep: [1, 0] }, '`keep` must be a list of positions'],
  [{ splitOn: [3] }, '`splitOn` must be'],
  [{ crossings: 'yes' }, '`crossings` must be true or false'],
  [{ extension: 1 }, 'extendLines takes other values'],
  [{ barrier: { type: 'Point', coordinates: [0, 0] } }, '`barrier` has no lines or polygons'],
  [{ target: collection(['0 0, NaN 1']) }, 'In `target`: Feature 0 has a coordinate that is not a finite number'],
])('repair refuses %j', (options, message) => {
  expect(refusal(repair, { tolerance: 1, ...options })).toContain(message);
});

test('GeoJSON in the place of a network is refused with the way out', () => {
  expect(() => repair(collection([]), { tolerance: 1 })).toThrow('Read GeoJSON with fromGeoJSON first');
});
