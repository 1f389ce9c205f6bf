import { describe, expect, test } from 'vitest';
import { withDefaults } from '../../src/geojson/reading/options.js';
import { Survey } from '../../src/geojson/reading/survey.js';
import { spaces } from '../../src/geometry/space.js';
import { fromGeoJSON } from '../../src/index.js';
import { collection } from '../support/lines.js';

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

  test('invert levels, with a drop at each manhole', () => {
    const pipes = row((i) => ({ US_INVERT: 90 - i, DS_INVERT: 89.1 - i }));
    expect(rolesIn(pipes)).toEqual({ ranges: [['US_INVERT', 'DS_INVERT']] });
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
