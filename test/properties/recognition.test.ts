import { describe, expect, test } from 'vitest';
import { withDefaults } from '../../src/geojson/reading/options.js';
import { Survey } from '../../src/geojson/reading/survey.js';
import { spaces } from '../../src/geometry/space.js';
import { fromGeoJSON, removeFalseNodes, splitAtPoints, toGeoJSON } from '../../src/index.js';
import { collection, propertiesOf } from '../support/lines.js';

const lengthAt = (i) => 10 + ((i * 7) % 23);

/** Lines in a row, of many lengths. Line `i` runs from node `i` to the next. */
function row(propertiesOf, count = 60) {
  let x = 1000;
  return collection(
    Array.from({ length: count }, (_, i) => {
      x += lengthAt(i);
      return [`${x - lengthAt(i)} 0, ${x} 0`, propertiesOf(i)];
    }),
  );
}

function rolesIn(geojson, options = {}) {
  const roles = fromGeoJSON(geojson, options).getAttribute('meaning')?.roles ?? {};
  return Object.fromEntries(Object.entries(roles).filter(([, list]) => list.length > 0));
}

describe('is recognised', () => {
  test.each([
    ['FromNode', 'ToNode'],
    ['u', 'v'],
    ['FNODE_', 'TNODE_'],
    ['TNIDF', 'TNIDT'],
    ['US_MH', 'DS_MH'],
    ['source', 'target'],
  ])('%s and %s, with a few errors', (start, end) => {
    expect(rolesIn(row((i) => ({ [start]: i % 30 === 9 ? -i : i, [end]: i + 1 })))).toEqual({ ends: [[start, end]] });
  });

  test('the ends of lines that are all drawn the other way', () => {
    expect(rolesIn(row((i) => ({ up_node: i + 1, down_node: i })))).toEqual({ ends: [['down_node', 'up_node']] });
  });

  test.each([
    ['Shape_Leng', (length) => length],
    ['LENGTHKM', (length) => Number((length / 1000).toFixed(3))],
    ['len_ft', (length) => (length / 0.3048).toFixed(1)],
  ])('%s, with a few errors', (name, stored) => {
    expect(rolesIn(row((i) => ({ [name]: stored(i % 30 === 9 ? 500 : lengthAt(i)) })))).toEqual({ lengths: [name] });
  });

  test('a length in degrees', () => {
    const lines = [
      ['10 60, 10.02 60', { Shape_Length: 0.02 }],
      ['10 60, 10 60.03', { Shape_Length: 0.03 }],
    ];
    expect(rolesIn(collection(lines))).toEqual({ lengths: ['Shape_Length'] });
  });

  test.each([
    ['LFROMADD', 'LTOADD', 'RFROMADD', 'RTOADD'],
    ['LFROMHN', 'LTOHN', 'RFROMHN', 'RTOHN'],
    ['FRADDL', 'TOADDL', 'FRADDR', 'TOADDR'],
    ['FromAddr_L', 'ToAddr_L', 'FromAddr_R', 'ToAddr_R'],
    ['L_F_ADD', 'L_T_ADD', 'R_F_ADD', 'R_T_ADD'],
    ['FROMLEFT', 'TOLEFT', 'FROMRIGHT', 'TORIGHT'],
  ])('the addresses %s, %s, %s and %s', (lf, lt, rf, rt) => {
    const streets = row((i) => ({ [lf]: `${i}01`, [lt]: `${i}99`, [rf]: `${i}00`, [rt]: `${i}98`, ZIPL: 1, ZIPR: 2 }));
    expect(rolesIn(streets)).toEqual({
      ranges: [
        [lf, lt],
        [rf, rt],
      ],
      sides: [
        [lf, rf],
        [lt, rt],
        ['ZIPL', 'ZIPR'],
      ],
    });
  });

  test("the other sides in TIGER's files", () => {
    const streets = row(() => ({ OFFSETL: 'Y', OFFSETR: 'N', PLUS4L: '0001', PLUS4R: '0002' }));
    expect(rolesIn(streets).sides.join(' ')).toBe('OFFSETL,OFFSETR PLUS4L,PLUS4R');
  });

  test.each([
    ['US_INVERT', 'DS_INVERT'],
    ['UPELEV', 'DOWNELEV'],
  ])('the invert levels %s and %s, with a drop at each manhole and 0 for most', (up, down) => {
    const pipes = row((i) => (i < 40 ? { [up]: 0, [down]: 0 } : { [up]: 90 - i, [down]: 89.1 - i }));
    expect(rolesIn(pipes)).toEqual({ ranges: [[up, down]] });
  });

  test('keys and edit dates', () => {
    const lines = row((i) => ({ OBJECTID: i, asset_id: `P${i}`, last_edited_date: i % 3, street_id: i >> 2 }));
    expect(rolesIn(lines)).toEqual({ ids: ['OBJECTID', 'asset_id', 'last_edited_date'] });
  });
});

test.each([
  ['a wind', (i) => ({ u: Math.sin(i), v: Math.cos(i) })],
  ['node names on which lines disagree', (i) => ({ FromNode: i % 4 ? i : -i, ToNode: i + 1 })],
  ['node names that are all the same', () => ({ FromNode: 0, ToNode: 0 })],
  ['the ends of a whole route', (i) => ({ from_node: `A${i >> 3}`, to_node: `B${i >> 3}` })],
  ['a district at each end', (i) => ({ from: i >> 4, to: (i + 1) >> 4 })],
  ['the level of each end', (i) => ({ F_ZLEV: i % 2, T_ZLEV: (i + 1) % 2, from_z: i % 2, to_z: (i + 1) % 2 })],
  ['the length of a whole route', (i) => ({ length: 900 + (i >> 3) })],
  ['the length of a pipe section', () => ({ length: 6 })],
  ['a number that is proportional by chance', (i) => ({ cost: 3 * lengthAt(i) })],
  ['names that all differ', (i) => ({ name: `Street ${i}` })],
  ['the suffixes of a table join', () => ({ index_right: 1, city_left: 'A', city_right: 'B' })],
  ['addresses that are no numbers', () => ({ LFROMADD: 'a', LTOADD: 'b', RFROMADD: 'c', RTOADD: 'd' })],
])('%s gets no role', (_name, propertiesOf) => {
  expect(rolesIn(row(propertiesOf))).toEqual({});
});

test('a given role wins, and recognition can be turned off', () => {
  const lines = row((i) => ({ u: i, v: i + 1, length: lengthAt(i) }));
  expect(rolesIn(lines, { roles: { totals: 'length' } })).toEqual({ totals: ['length'], ends: [['u', 'v']] });
  expect(rolesIn(lines, { roles: { totals: 'length', recognise: false } })).toEqual({ totals: ['length'] });
  expect(rolesIn(lines, { roles: false })).toEqual({});
});

test('a survey is the same in any order and in any parts, and stays small', () => {
  const { features } = row((i) => ({ u: i, v: i + 1, oneway: i === 7000 ? 'B' : 'F' }), 12_000);
  const surveyOf = (indices) => {
    const survey = new Survey(withDefaults({ oneway: 'oneway' }));
    for (const index of indices) survey.add(features[index], index);
    return survey;
  };
  const whole = surveyOf(features.keys());
  const parts = surveyOf([...features.keys()].filter((i) => i % 5 === 1).reverse());
  parts.merge(structuredClone(surveyOf([...features.keys()].filter((i) => i % 5 !== 1)).state));
  const sampled = ({ state }) => state.sample.entries.map(({ index, atStart }) => `${index} ${atStart}`).sort();
  expect(sampled(parts)).toEqual(sampled(whole));
  expect(sampled(whole).length).toBeLessThanOrEqual(2048);
  expect(parts.conclude(spaces.planar)).toEqual(whole.conclude(spaces.planar));
  expect(whole.conclude(spaces.planar)).toMatchObject({
    warnings: [],
    attributes: { meaning: { recognised: ['u', 'v'] } },
  });
});

/** The two halves of the first line of a row. */
function halves(lines, options = {}) {
  const network = fromGeoJSON(lines, options);
  splitAtPoints(network, { points: { type: 'Point', coordinates: [1005, 0] }, tolerance: 1 });
  return propertiesOf(network).slice(0, 2);
}

test.each([
  ['108-01', '108-15', '108-07', '108-09'],
  ['N96W102', 'N96W96', 'N96W100', 'N96W98'],
  ['108-01', '109-15', null, null],
])('the houses from %s to %s are cut between %s and %s', (from, to, before, after) => {
  const [first, second] = halves(row(() => ({ LFROMHN: from, LTOHN: to, RFROMHN: null, RTOHN: null })));
  expect([first.LFROMHN, first.LTOHN, second.LFROMHN, second.LTOHN]).toEqual([from, before, after, to]);
});

test.each([
  ['far above the sea, it was not measured', 200, null],
  ['at the coast, it is a height', 1, 0.5],
])('an invert level of 0: %s', (_name, height, atCut) => {
  const pipes = row((i) => ({ up: height + i, down: i === 0 ? 0 : height + i - 1 }));
  const [first, second] = halves(pipes, { roles: { ranges: [['up', 'down']] } });
  expect([first, second]).toEqual([
    { up: height, down: atCut },
    { up: atCut, down: 0 },
  ]);
});

describe('node names in either order', () => {
  const undirected = (extra = () => ({})) =>
    row((i) => ({
      ...(i % 3 ? { u: i, v: i + 1 } : { u: i + 1, v: i }),
      key: 0,
      name: i < 20 ? 'A' : 'B',
      ...extra(i),
    }));
  const merged = (network) => {
    removeFalseNodes(network, { splitOn: true });
    return propertiesOf(network).map(({ u, v }) => [u, v]);
  };

  test('a merged line has the outer ones, also where a piece was cut before', () => {
    const network = fromGeoJSON(undirected());
    splitAtPoints(network, { points: { type: 'Point', coordinates: [1005, 0] }, tolerance: 1 });
    const again = fromGeoJSON(toGeoJSON(network));
    for (const each of [fromGeoJSON(undirected()), again])
      expect(merged(each)).toEqual([
        [20, 0],
        [20, 60],
      ]);
  });

  test('an end that cannot be told is null', () => {
    expect(merged(fromGeoJSON(undirected((i) => (i === 59 ? { u: 98, v: 99 } : {}))))[1]).toEqual([20, null]);
  });
});
