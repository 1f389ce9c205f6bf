// Random networks on a small integer lattice, where collinear, touching and coincident lines are common.

import fc from 'fast-check';
import { toGeoJSON } from '../../src/index.js';

/** Set NETMEND_RUNS and NETMEND_SEED to search further. */
export const settings = {
  seed: Number(process.env.NETMEND_SEED ?? 7),
  numRuns: Number(process.env.NETMEND_RUNS ?? 150),
};

const point = (size) => fc.tuple(fc.integer({ min: 0, max: size }), fc.integer({ min: 0, max: size }));

const line = (size) =>
  fc.record({
    points: fc.array(point(size), { minLength: 2, maxLength: 4 }),
    layer: fc.constantFrom(0, 0, 0, 1),
    oneway: fc.constantFrom('no', 'no', 'yes', '-1'),
  });

export const lattices = fc.constantFrom(3, 6, 12).chain((size) => fc.array(line(size), { minLength: 1, maxLength: 9 }));

export const tolerances = fc.constantFrom(0, 0.3, 0.8, 1, 1.5, 2.5);

export const tagOptions = fc.record(
  { level: fc.constant('layer'), oneway: fc.constant('oneway') },
  { requiredKeys: [] },
);

const SWITCHES = [
  'removeDuplicates',
  'splitAtJunctions',
  'closeGaps',
  'trimOvershoots',
  'extendLines',
  'snapEnds',
  'removeFalseNodes',
  'mergeNodes',
  'removeSpurs',
];

export function repairOptions(place, step) {
  const wall = { type: 'LineString', coordinates: [place(1.5, -1), place(2.5, 5)] };
  const extras = [
    ...SWITCHES.map((name) => ({ [name]: false })),
    ...[
      { barrier: wall },
      { target: wall },
      { splitOn: 'oneway' },
      { maxAngle: 30 },
      { minLength: 4 * step },
      { keep: [place(1, 1), place(2, 0)] },
    ],
  ];
  return fc
    .tuple(fc.boolean(), fc.subarray(extras, { maxLength: 2 }))
    .map(([crossings, chosen]) => Object.assign({ crossings }, ...chosen));
}

/** Where the lattice is put, and how long its step is there. */
export const placements = {
  'at the origin': { space: 'planar', step: 1, place: (x, y) => [x, y] },
  'at UTM-sized offsets': { space: 'planar', step: 0.7, place: (x, y) => [500000.1 + 0.7 * x, 6400000.3 + 0.7 * y] },
  'in longitude and latitude': { space: 'geographic', step: 1.1, place: (x, y) => [11.97 + 2e-5 * x, 57.7 + 1e-5 * y] },
};

export const toCollection = (lines, place = (x, y) => [x, y]) => ({
  type: 'FeatureCollection',
  features: lines.map(({ points, ...properties }, id) => ({
    type: 'Feature',
    id,
    properties,
    geometry: { type: 'LineString', coordinates: points.map(([x, y]) => place(x, y)) },
  })),
});

/** The nodes that the edges connect, without regard to order or direction. `back` undoes a placement. */
export function topologyOf(network, back = (x, y) => [x, y]) {
  const name = ({ x, y }) =>
    back(x, y)
      .map((value) => Math.round(value * 1e4 + 0.123) + 0)
      .join(' ');
  return network
    .mapEdges((_edge, _attributes, _source, _target, from, to) => [name(from), name(to)].sort().join(' - '))
    .sort();
}

export const viaFile = (network) => JSON.parse(JSON.stringify(toGeoJSON(network)));
