// Made-up places, in metres. A line is [positions, properties].

import { fromGeoJSON, splitAtJunctions, toGeoJSON } from '../../src/index.js';
import { positions } from '../support/lines.js';

export const line = (text, properties = {}) => [positions(text), properties];
export const polar = (radius, degrees, [x, y] = [0, 0]) => [
  x + radius * Math.cos((degrees * Math.PI) / 180),
  y + radius * Math.sin((degrees * Math.PI) / 180),
];
export const mapped = (lines, move) => lines.map(([points, properties]) => [points.map(move), properties]);
export const quarterTurned = (lines, times = 1) =>
  times === 0
    ? lines
    : quarterTurned(
        mapped(lines, ([x, y]) => [0 - y, x]),
        times - 1,
      );

export function arc(radius, from, to, centre = [0, 0]) {
  const steps = Math.ceil(Math.abs(to - from) / 12);
  return Array.from({ length: steps + 1 }, (_, n) =>
    polar(radius, n === steps ? to % 360 : from + ((to - from) * n) / steps, centre),
  );
}

export const featuresOf = (lines) => ({
  type: 'FeatureCollection',
  features: lines.map(([coordinates, properties]) => ({
    type: 'Feature',
    properties,
    geometry: { type: 'LineString', coordinates },
  })),
});

/** The same lines, cut where they touch, and with `crossings` also where they cross. */
export function noded(lines, options = {}, readOptions = {}) {
  const network = fromGeoJSON(featuresOf(lines), { space: 'planar', ...readOptions });
  splitAtJunctions(network, options);
  return toGeoJSON(network).features.map(({ geometry, properties }) => [geometry.coordinates, properties]);
}

const ONE_WAY = { oneway: 'yes' };

export function roundabout(bearings, { radius = 18, flare = 20 } = {}) {
  const stops = bearings
    .flatMap((bearing) => (flare ? [bearing - flare, bearing + flare] : bearing))
    .map((each) => (each + 360) % 360);
  stops.sort((a, b) => a - b);
  const ring = stops.map((from, n) => [
    arc(radius, from, stops[n + 1] ?? stops[0] + 360),
    { ...ONE_WAY, junction: 'roundabout' },
  ]);
  const arms = bearings.flatMap((bearing, n) => {
    const name = `arm ${n}`;
    const point = polar(flare ? radius + 28 : radius, bearing);
    const stem = [[point, polar(200, bearing)], { name }];
    if (!flare) return [stem];
    const [exit, entry] = [-1, 1].map((side) => [
      polar(radius, (bearing + side * flare + 360) % 360),
      polar(radius + 9, bearing + (side * flare) / 2.5),
      point,
    ]);
    return [stem, [exit, { name, ...ONE_WAY }], [entry.reverse(), { name, ...ONE_WAY }]];
  });
  return [...ring, ...arms];
}

/** It runs along the x axis, with a single street at either end. */
export const dual = (properties = {}, half = 8, reach = 400) => [
  line(`${-reach} 0, ${30 - reach} ${-half}, ${reach - 30} ${-half}, ${reach} 0`, { ...properties, ...ONE_WAY }),
  line(`${reach} 0, ${reach - 30} ${half}, ${30 - reach} ${half}, ${-reach} 0`, { ...properties, ...ONE_WAY }),
  line(`${-reach - 100} 0, ${-reach} 0`, properties),
  line(`${reach} 0, ${reach + 100} 0`, properties),
];

export const dualWithSideStreets = () =>
  noded(
    [
      ...dual({ name: 'Avenue' }),
      line('-200 8, -200 150', { name: 'North' }),
      line('-80 -8, -80 -150', { name: 'South' }),
      line('60 -150, 60 -8, 60 8, 60 150', { name: 'Across' }),
      line('200 -8, 200 8', { name: 'Turn' }),
    ],
    { crossings: true },
  );

export const crossingDuals = () =>
  noded([...dual({ name: 'East' }), ...quarterTurned(dual({ name: 'North' }, 10))], { crossings: true });

export const slipLane = (properties = {}) => [
  [
    arc(40, 270, 180, [40, 40]).map((at) => at.map((value) => Number(value.toFixed(6)) + 0)),
    { ...ONE_WAY, ...properties },
  ],
];

export const crossroads = () => [
  line('-200 0, 0 0, 200 0', { name: 'East' }),
  line('0 -200, 0 0, 0 200', { name: 'North' }),
];

/** A loop and an outer ramp in each corner between two roads, of which the second is on a bridge. */
export function cloverleaf({ half = 0, classes = true } = {}) {
  const [main, link] = classes ? [{ highway: 'motorway' }, { highway: 'motorway_link', ...ONE_WAY }] : [{}, ONE_WAY];
  const road = half ? dual(main, half, 700) : [line('-800 0, 800 0', { ...main, oneway: 'no' })];
  const round = (points) => points.map((at) => at.map((value) => Number(value.toFixed(6)) + 0));
  const corner = [
    [round(arc(60, 180, -90, [60 + half, 60 + half])), link],
    [
      [
        [380, half],
        [280, half + 25],
        [200, 100],
        [140, 160],
        [half + 25, 280],
        [half, 380],
      ],
      link,
    ],
  ];
  return noded([...road, ...quarterTurned(road), ...[0, 1, 2, 3].flatMap((times) => quarterTurned(corner, times))]);
}

/** Four streets round a square. */
export const smallBlock = (side = 28) =>
  noded(
    [0, side].flatMap((at) => [line(`-150 ${at}, 150 ${at}`), line(`${at} -150, ${at} 150`)]),
    { crossings: true },
  );

export const turningLoop = () => [
  line('0 0, 100 0', { name: 'Close' }),
  [arc(12, 180, 540, [112, 0]).with(0, [100, 0]).with(-1, [100, 0]), { name: 'Close', ...ONE_WAY }],
];

/** A motorway, a street that passes over it, and with `ramps` a diamond between them. */
export function overpass({ ramps = false, spread = 60 } = {}) {
  const street = { highway: 'secondary' };
  const link = { highway: 'motorway_link', ...ONE_WAY };
  const diamond = [line(`-250 -8, -120 -25, 0 ${-spread}`, link), line(`0 ${-spread}, 120 -25, 250 -8`, link)];
  return noded([
    ...dual({ highway: 'motorway' }),
    line('0 -200, 0 -18', street),
    line('0 -18, 0 18', { ...street, bridge: 'yes', layer: '1' }),
    line('0 18, 0 200', street),
    ...(ramps ? [...diamond, ...quarterTurned(diamond, 2)] : []),
  ]);
}

export const grid = (count, step) =>
  noded(
    Array.from({ length: count }, (_, n) => [
      line(`0 ${n * step}, ${(count - 1) * step} ${n * step}`),
      line(`${n * step} 0, ${n * step} ${(count - 1) * step}`),
    ]).flat(),
    { crossings: true },
  );
