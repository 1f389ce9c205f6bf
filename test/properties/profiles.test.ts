import { describe, expect, test } from 'vitest';
import { removeFalseNodes, repair, toGeoJSON } from '../../src/index.js';
import { build, collection, degrees, drawn, kinds, mend, propertiesOf, read } from '../support/lines.js';

const mended = (lines, readOptions, options?) => mend(lines, repair, { tolerance: 0.5, ...options }, readOptions);

function directions(values, options = {}) {
  const warnings = [];
  const lines = values.map((value, i) => [`${i} 0, ${i} 1`, typeof value === 'object' ? value : { oneway: value }]);
  const network = build(lines, { oneway: 'oneway', onWarning: (text) => warnings.push(text), ...options });
  return [toGeoJSON(network, { routing: true }).features.map(({ properties }) => properties.direction), warnings];
}

describe('one-way values', () => {
  test("include Geofabrik's and Esri's", () => {
    expect(directions(['F', 'T', 'B'])).toEqual([[1, -1, 0], []]);
    expect(directions(['FT', 'TF', ' '])).toEqual([[1, -1, 0], []]);
  });

  test('are ambiguous as only T and F, until the user says what they mean', () => {
    expect(directions(['F', 'T'])).toEqual([[0, 0], [expect.stringContaining('"oneway" is ambiguous')]]);
    expect(directions(['F', 'T'], { onewayValues: ['T'] })).toEqual([[0, 1], []]);
    expect(directions(['F', 'T'], { onewayValues: ['F', 'T'] })).toEqual([[1, -1], []]);
  });

  test('that are ambiguous merge only where that is right by both readings', () => {
    const lines = [
      ['0 0, 3 0', 'F'],
      ['3 0, 5 0', 'F'],
      ['9 0, 5 0', 'F'],
      ['12 0, 9 0', 'T'],
    ];
    const { network } = mended(
      lines.map(([line, oneway]) => [line, { oneway }]),
      { oneway: 'oneway' },
    );
    expect(drawn(network)).toEqual(['0 0, 3 0, 5 0', '12 0, 9 0', '9 0, 5 0']);
  });

  test('keep opposing one-ways apart, and merge those that run on', () => {
    const lines = [
      ['0 0, 30 0', 'F'],
      ['50 0, 30 0', 'F'],
      ['50 0, 60 0', 'T'],
      ['60 0, 70 0', 'B'],
    ];
    const { network } = mended(
      lines.map(([line, oneway]) => [line, { oneway }]),
      { oneway: 'oneway' },
      { splitOn: true },
    );
    expect(drawn(network)).toEqual(['0 0, 30 0', '60 0, 50 0, 30 0', '60 0, 70 0']);
    expect(propertiesOf(network).map(({ oneway }) => oneway)).toEqual(['F', 'F', 'B']);
  });
});

describe('osm', () => {
  const osm = { profile: 'osm' };

  test('reads the one-ways that are implied', () => {
    const ways = [{ highway: 'motorway' }, { junction: 'roundabout' }, { highway: 'motorway', oneway: 'no' }, {}, '-1'];
    expect(directions(ways, { ...osm, oneway: undefined })).toEqual([[1, 1, 0, 0, -1], []]);
  });

  test('keeps a bridge without a layer off the ground', () => {
    expect(mended(['-9 0, 9 0', ['0 9, 0 0.3', { bridge: 'yes' }]], osm).changes).toEqual([]);
  });

  test('connects a shared vertex whatever the layer', () => {
    expect(degrees(mended(['-9 0, 0 0, 9 0', ['0 -9, 0 0, 0 9', { layer: '-1' }]], osm).network)).toEqual([
      1, 1, 1, 1, 4,
    ]);
  });

  test('stops a merge only at tags that matter to a route', () => {
    const lines = [
      ['0 0, 10 0', { source: 'survey' }],
      ['10 0, 20 0', { source: 'bing' }],
      ['20 0, 30 0', { access: 'no' }],
    ];
    expect(drawn(mended(lines, osm).network)).toEqual(['0 0, 10 0, 20 0', '20 0, 30 0']);
    expect(drawn(mended(lines, osm, { splitOn: true }).network)).toHaveLength(3);
  });

  test('does not take a road for a copy of the footway along it', () => {
    const ways = (highway) => [
      ['0 0, 50 0', { highway }],
      ['0 0, 50 0', { highway: 'primary' }],
    ];
    expect([mended(ways('footway'), osm).network.size, mended(ways('primary'), osm).network.size]).toEqual([2, 1]);
  });

  test('is implied by a file that says so', () => {
    const file = { ...collection(['0 0, 1 0']), netmend: { profile: 'osm' } };
    expect(read(file).getAttribute('profile')).toBe('osm');
    expect(read(file, { profile: 'pipes' }).getAttribute('profile')).toBe('pipes');
  });
});

test('streets keeps names apart in every repair, unless splitOn is given', () => {
  const lines = [
    ['0 0, 10 0', { name: 'Elm' }],
    ['10 0, 30 0', { name: 'Oak' }],
  ];
  expect(mend(lines, removeFalseNodes, {}, { profile: 'streets' }).network.size).toBe(2);
  expect(mended(lines, { profile: 'streets' }).network.size).toBe(2);
  expect(mended(lines, { profile: 'streets' }, { splitOn: false }).network.size).toBe(1);
});

test('rivers run as drawn, unless oneway is given', () => {
  expect(build(['0 0, 1 0'], { profile: 'rivers' }).directedSize).toBe(1);
  expect(build(['0 0, 1 0'], { profile: 'rivers', oneway: false }).directedSize).toBe(0);
});

test('pipes do not snap, unless snapEnds is given', () => {
  const lines = ['0 0, 20 0', '5 9, 5 0.3, 9 0.3'];
  const isSnap = (kind) => kind === 'snap';
  expect(kinds(mended(lines, { profile: 'pipes' }, { thorough: false }).changes).some(isSnap)).toBe(false);
  expect(kinds(mended(lines, { profile: 'pipes' }, { thorough: false, snapEnds: true }).changes)).toContain('snap');
});

describe('chains', () => {
  const twins = (first, second, third = first) => [
    ['0 0, 10 0', first],
    ['10 0, 0 0', third],
    ['10 0, 20 5', second],
    ['20 5, 10 0', first],
  ];
  const rivers = { profile: 'rivers' };

  test('each direction of a street that is drawn twice loses its false nodes, if both can', () => {
    expect(drawn(mended(twins({}, {}), rivers).network)).toEqual(['0 0, 10 0, 20 5', '20 5, 10 0, 0 0']);
    expect(mended(twins({}, { lanes: 2 }), rivers).changes).toEqual([]);
    expect(mended(twins({}, {}, { lanes: 2 }), rivers).changes).toEqual([]);
    expect(mended(twins({}, {}), rivers, { thorough: false }).changes).toEqual([]);
  });

  test('repair leaves the node at which two lines double back', () => {
    const hairpin = ['0 0, 100 0', '100 0, 0 10'];
    expect(mended(hairpin, {}).changes).toEqual([]);
    expect(mend(hairpin, removeFalseNodes).network.size).toBe(1);
    expect(mended(['0 0, 100 0', '100 0, 0 25'], {}).network.size).toBe(1);
  });
});

test('a line far above another is no duplicate, but one within the tolerance is', () => {
  expect(mended(['0 0 3, 10 0 3', '0 0 7, 10 0 7'], {}).changes).toEqual([]);
  expect(kinds(mended(['0 0 3, 10 0 3', '0 0 3, 5 0 7, 10 0 3'], {}).changes)).not.toContain('duplicate');
  expect(mended(['0 0 3, 10 0 5', '10 0 5.2, 5 0 4, 0 0 3'], {}).network.size).toBe(1);
});

test('many joins between systems are warned of', () => {
  const lines = Array.from({ length: 24 }, (_, i) => {
    const properties = { system: i % 2 ? 'foul' : 'storm', material: i % 4 < 2 ? 'clay' : 'iron' };
    const [x, y] = [i % 2 ? 20.3 : 0, 50 * (i >> 1)];
    return [
      [`${x} ${y}, ${x + 10} ${y}`, properties],
      [`${x + 10} ${y}, ${x + 20} ${y}`, properties],
    ];
  }).flat();
  const warningsOf = (readOptions) => {
    const warnings = [];
    mended(lines, readOptions, { onWarning: (text) => warnings.push(text) });
    return warnings;
  };
  expect(warningsOf({})).toEqual([expect.stringContaining('12 of 12 joins connect lines that differ in "system"')]);
  expect(warningsOf({ level: 'system', portals: false })).toEqual([]);
});
