import { describe, expect, test } from 'vitest';
import {
  closeGaps,
  fromGeoJSON,
  removeFalseNodes,
  repair,
  splitAtJunctions,
  toGeoJSON,
  trimOvershoots,
} from '../../src/index.js';
import { build, collection, drawn, mend, positions, propertiesOf, read, run } from '../support/lines.js';

const repaired = (lines, readOptions?, options?) =>
  propertiesOf(mend(lines, repair, { tolerance: 0.5, ...options }, readOptions).network);
const merged = (lines, readOptions?, options?) =>
  propertiesOf(mend(lines, removeFalseNodes, options, readOptions).network);
const SIDE_LINE = '10 9, 10 0';

describe('totals', () => {
  const roles = { totals: ['cost'] };
  const tee = [
    ['0 0, 40 0', { cost: 80 }],
    [SIDE_LINE, { cost: 18 }],
  ];

  test('divide at a split', () => {
    expect(repaired(tee, { roles })).toEqual([{ cost: 20 }, { cost: 60 }, { cost: 18 }]);
  });

  test('include what repair sums', () => {
    expect(repaired(tee, {}, { aggregate: { cost: 'sum' } })).toEqual([{ cost: 20 }, { cost: 60 }, { cost: 18 }]);
  });

  test('count once where an earlier split copied what repair then sums', () => {
    const network = build(tee);
    run(network, splitAtJunctions);
    run(network, repair, { tolerance: 0.5, aggregate: { cost: 'sum' } });
    expect(propertiesOf(network)).toEqual([{ cost: 20 }, { cost: 60 }, { cost: 18 }]);
  });

  test('add up at a merge, to which a duplicate adds nothing', () => {
    const lines = [
      ['0 0, 30 0', { cost: 6 }],
      ['0 0, 30 0', { cost: 6 }],
      ['30 0, 50 0', { cost: 5 }],
    ];
    expect(repaired(lines, { roles }, { splitOn: true })).toEqual([{ cost: 11 }]);
  });

  test('stay text in a column of text, and blank where they are blank', () => {
    const lines = [
      ['0 0, 40 0', { cost: '80' }],
      ['10 9, 10 -9', { cost: null }],
    ];
    expect(repaired(lines, { roles }, { crossings: true }).map(({ cost }) => cost)).toEqual(['20', '60', null, null]);
  });

  test('are shared among the parts of a feature', () => {
    const geometry = { type: 'MultiLineString', coordinates: ['0 0, 10 0', '0 5, 30 5'].map(positions) };
    const network = read({ type: 'Feature', properties: { cost: 8 }, geometry }, { space: 'planar', roles });
    expect(propertiesOf(network)).toEqual([{ cost: 2 }, { cost: 6 }]);
  });
});

test('a stored length follows the geometry', () => {
  const lines = [
    ['0 0, 40 0', { Shape_Length: 40 }],
    ['10 9, 10 0.5', { Shape_Length: 8.5 }],
    ['40 0, 40 7', { Shape_Length: 7 }],
  ];
  expect(repaired(lines, {}, { tolerance: 1 }).map(({ Shape_Length }) => Shape_Length)).toEqual([10, 37, 9]);
});

test('an end that moves changes a length, but no total and no name', () => {
  const roles = { totals: 'cost', lengths: 'km', ends: [['up', 'down']] };
  const lines = [['0 0, 8 0', { cost: 3, km: 0.008, up: 'A', down: 'B' }], '12 0, 20 0'];
  const [first] = propertiesOf(mend(lines, closeGaps, { tolerance: 4 }, { roles }).network);
  expect(first).toEqual({ cost: 3, km: 0.01, up: 'A', down: 'B' });
});

test('a trimmed line keeps its total and the name of its end', () => {
  const roles = { totals: 'homes', lengths: 'm', ends: [['up', 'down']] };
  const lines = [['5 9, 5 -1', { homes: 7, m: 10, up: 'A', down: 'B' }], '0 0, 10 0'];
  const [first] = propertiesOf(mend(lines, trimOvershoots, { tolerance: 1 }, { roles }).network);
  expect(first).toEqual({ homes: 7, m: 9, up: 'A', down: 'B' });
});

describe('ends and ranges', () => {
  const roles = { ends: [['up', 'down']], ranges: [['z1', 'z2']] };
  const pipe = { up: 'A', down: 'B', z1: 12, z2: 10 };
  const pieces = [
    { up: 'A', down: null, z1: 12, z2: 11.5 },
    { up: null, down: 'B', z1: 11.5, z2: 10 },
  ];

  test('a merged pipe names the manholes at its own ends', () => {
    const lines = [
      ['0 0, 30 0', pipe],
      ['50 0, 30 0', { up: 'C', down: 'B', z1: 9, z2: 10 }],
    ];
    expect(merged(lines, { roles })).toEqual([{ up: 'A', down: 'C', z1: 12, z2: 9 }]);
  });

  test('a cut has no manhole, and its height is interpolated', () => {
    expect(repaired([['0 0, 40 0', pipe], SIDE_LINE], { roles })).toEqual([...pieces, {}]);
  });

  test('they are counted as the line is drawn, also against its traffic', () => {
    const found = repaired([['0 0, 40 0', { ...pipe, oneway: -1 }], SIDE_LINE], { roles, oneway: 'oneway' });
    expect(found).toEqual(expect.arrayContaining(pieces.map((piece) => ({ ...piece, oneway: -1 }))));
  });

  test('a level that was not measured is not interpolated', () => {
    const [first, second] = repaired([['0 0, 40 0', { ...pipe, z2: -9999 }], SIDE_LINE], { roles });
    expect([first.z1, first.z2, second.z1, second.z2]).toEqual([12, null, null, -9999]);
  });
});

describe('house numbers', () => {
  const roles = {
    ranges: [
      ['lf', 'lt'],
      ['rf', 'rt'],
    ],
    sides: [
      ['lf', 'rf'],
      ['lt', 'rt'],
    ],
  };

  test('change side and order on a piece that is turned round', () => {
    const lines = [
      ['0 0, 30 0', { lf: 1, lt: 19, rf: 2, rt: 20 }],
      ['50 0, 30 0', { lf: 30, lt: 22, rf: 29, rt: 21 }],
    ];
    expect(merged(lines, { roles })).toEqual([{ lf: 1, lt: 29, rf: 2, rt: 30 }]);
  });

  test('stay whole, odd or even, and each on one piece', () => {
    expect(repaired([['0 0, 40 0', { lf: 1, lt: 39, rf: 40, rt: 2 }], SIDE_LINE], { roles })).toEqual([
      { lf: 1, lt: 9, rf: 40, rt: 32 },
      { lf: 11, lt: 39, rf: 30, rt: 2 },
      {},
    ]);
  });

  test('are not lost to a block without houses', () => {
    const lines = [
      ['0 0, 30 0', { lf: 1, lt: 19, rf: 0, rt: 0 }],
      ['30 0, 50 0', { lf: null, lt: null, rf: 22, rt: 30 }],
    ];
    expect(merged(lines, { roles })).toEqual([{ lf: 1, lt: 19, rf: 22, rt: 30 }]);
  });
});

describe('directed tags', () => {
  const hill = ['0 0, 30 0', { sidewalk: 'left', incline: 'up' }];
  const splitOn = ['sidewalk', 'incline'];

  test('pieces are compared after they are turned', () => {
    expect(repaired([hill, ['50 0, 30 0', { sidewalk: 'right', incline: 'down' }]], {}, { splitOn })).toEqual([
      hill[1],
    ]);
    expect(repaired([hill, ['50 0, 30 0', hill[1]]], {}, { splitOn })).toHaveLength(2);
  });

  test.each([
    [
      { 'lanes:forward': 2, 'lanes:backward': 1 },
      { 'lanes:forward': 1, 'lanes:backward': 2 },
    ],
    [{ 'cycleway:left:width': '2' }, { 'cycleway:right:width': '2' }],
    [{ 'turn:lanes:forward': 'left' }, { 'turn:lanes:backward': 'left' }],
    [
      { incline: '-8%', 'oneway:bicycle': 'yes' },
      { incline: '8%', 'oneway:bicycle': '-1' },
    ],
    [
      { name: 'left', sidewalk: 'both' },
      { name: 'left', sidewalk: 'both' },
    ],
  ])('%j turns into %j', (tags, turned) => {
    expect(merged(['0 0, 30 0', ['50 0, 30 0', tags]], {}, { aggregate: { 'oneway:bicycle': 'first' } })).toEqual([
      turned,
    ]);
  });

  test('a slope taken from a reversed duplicate is turned', () => {
    const lines = [
      ['0 0, 30 0', { name: 'Hill' }],
      ['30 0, 0 0', { incline: '8%' }],
    ];
    expect(repaired(lines)).toEqual([{ name: 'Hill', incline: '-8%' }]);
  });

  test('nothing turns with roles: false', () => {
    expect(merged(['0 0, 30 0', ['50 0, 30 0', hill[1]]], { roles: false })).toEqual([hill[1]]);
  });
});

describe('values that pieces lack', () => {
  test('a short bridge does not make the whole road a bridge', () => {
    const lines = [['0 0, 200 0', { name: 'Quay' }], ['200 0, 208 0', { bridge: 'yes', ref: 'N4' }], '208 0, 400 0'];
    expect(merged(lines)).toEqual([{ name: 'Quay', ref: 'N4' }]);
  });

  test('a long bridge stays one, with its short approach', () => {
    expect(merged([['0 0, 200 0', { bridge: 'yes' }], '200 0, 208 0'])).toEqual([{ bridge: 'yes' }]);
  });

  test("a duplicate's value fills a blank", () => {
    expect(
      repaired([
        ['0 0, 30 0', { size: ' ' }],
        ['0 0, 30 0', { size: '8' }],
      ]),
    ).toEqual([{ size: '8' }]);
  });
});

describe('splitOn: true', () => {
  const linesAfter = (lines, options = {}) =>
    drawn(mend(lines, repair, { tolerance: 0.5, splitOn: true, ...options }).network);

  test('stops at every change of meaning, but not at ids', () => {
    const lines = [
      ['0 0, 10 0', { OBJECTID: 1, name: 'Elm' }],
      ['10 0, 30 0', { OBJECTID: 2, name: 'Elm' }],
      ['30 0, 40 0', { OBJECTID: 3, name: 'Elm', toll: 'yes' }],
      ['40 0, 50 0', { OBJECTID: 4, name: 'Oak', toll: 'yes' }],
    ];
    expect(linesAfter(lines)).toEqual(['0 0, 10 0, 30 0', '30 0, 40 0', '40 0, 50 0']);
  });

  test('takes null, absent and blank for the same', () => {
    expect(linesAfter([['0 0, 1 0', { a: null }], '1 0, 2 0', ['2 0, 3 0', { a: ' ' }]])).toHaveLength(1);
  });

  test('does not govern duplicates, or what is aggregated', () => {
    expect(
      linesAfter([
        ['0 0, 9 0', { a: 1 }],
        ['0 0, 9 0', { a: 2 }],
      ]),
    ).toHaveLength(1);
    expect(
      linesAfter(
        [
          ['0 0, 9 0', { a: 1 }],
          ['9 0, 20 0', { a: 2 }],
        ],
        { aggregate: { a: 'max' } },
      ),
    ).toHaveLength(1);
  });
});

test.each([
  [{ profile: 'roads' }, '`profile` must be one of streets, osm, rivers, pipes, not "roads"'],
  [{ roles: { totals: ['cots'] } }, '`totals`: no line has the property "cots". Did you mean "cost"?'],
  [{ roles: { ends: [['cost', 'to']] } }, '`ends`: no line has the property "to"'],
  [{ roles: { totals: 'name' } }, 'Feature 1 has "Elm" as its "name", which is in `totals` and so must be a number'],
  [{ roles: { totals: 'cost', ids: 'cost' } }, '"cost" is in both `totals` and `ids`'],
  [{ roles: { ends: ['cost', 'name'] } }, '`ends` must be a list of pairs'],
  [{ roles: { total: 'cost' } }, 'Did you mean "totals"?'],
  [{ onewayValues: ['T'] }, '`onewayValues` needs `oneway`'],
])('%j is refused', (options, message) => {
  const input = collection([
    ['0 0, 9 0', { cost: 1 }],
    ['9 0, 9 9', { name: 'Elm' }],
  ]);
  expect(() => fromGeoJSON(input, { space: 'planar', ...options })).toThrow(message);
});

test('a property may have any name', () => {
  const properties = JSON.parse('{"__proto__": 80, "constructor": "A", "toString": "B"}');
  const roles = { totals: '__proto__', ends: [['constructor', 'toString']] };
  const { network } = mend([['0 0, 40 0', properties], SIDE_LINE], splitAtJunctions, {}, { roles });
  expect(JSON.stringify(toGeoJSON(network).features[0].properties)).toBe(
    '{"__proto__":20,"constructor":"A","toString":null}',
  );
});
