// Made-up networks that are hard on tiles.

import { damage } from '../../benchmarks/networks/damage.js';
import { seeded } from '../../benchmarks/networks/random.js';
import { gridCity } from '../../benchmarks/networks/sound.js';

export const [EAST, NORTH] = [400_000, 6_400_000];

function shuffled(items, random) {
  return items
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

/** With ids, and properties that differ now and then. */
export function collectionOf(lines, random = seeded(1)) {
  const features = shuffled(lines, random).map((coordinates, n) => ({
    type: 'Feature',
    ...(random() < 0.7 && { id: `line ${n}` }),
    properties: {
      name: random() < 0.9 ? 'High Street' : 'Low Street',
      cost: n % 7,
      from: n,
      to: n + 1,
      below: Number(n % 23 === 0),
      above: Number(n % 29 === 0),
      layer: Number(random() < 0.05),
      oneway: ['yes', '-1'][Math.floor(random() * 12)] ?? 'no',
    },
    geometry: { type: 'LineString', coordinates },
  }));
  return { type: 'FeatureCollection', features };
}

/** Some lines lie a storey higher, and some features have a second part, anywhere. */
export function withHeightsAndParts({ features, ...members }, random) {
  const raised = features.map(({ geometry }) => {
    const height = random() < 0.1 ? 3 : 0;
    return geometry.coordinates.map((at) => [...at, height]);
  });
  const withParts = features.flatMap((feature, n) => {
    const geometry =
      n % 40 === 0 && raised[n + 1]
        ? { type: 'MultiLineString', coordinates: [raised[n], raised[n + 1]] }
        : { type: 'LineString', coordinates: raised[n] };
    return n % 40 === 1 ? [] : [{ ...feature, geometry }];
  });
  return { ...members, features: withParts };
}

export const city = (count, seed, rough = false) =>
  damage(gridCity(count, 2, seed), { seed, rough, share: 0.6, clearance: 0 }).lines;

export const inPieces = (line) => line.slice(1).map((to, n) => (n % 3 === 0 ? [to, line[n]] : [line[n], to]));

export function circle([x, y], radius, count) {
  const angles = Array.from({ length: count }, (_, n) => (2 * Math.PI * n) / count);
  const ring = angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
  return [...ring, ring[0]];
}

export const SHAPES = {
  'a crowd of faults': (seed) => city(500, seed),
  'a crowd of rough faults': (seed) => city(500, seed, true),
  'chains and rings through many tiles': (seed, random) => {
    const centre = [EAST + 500, NORTH + 500];
    const spiral = circle(centre, 1, 300).map(([x, y], n) =>
      [x, y].map((value, axis) => centre[axis] + (value - centre[axis]) * (30 + 3 * n)),
    );
    const broken = inPieces(circle(centre, 700, 150)).map(([a, b]) => [a, [b[0] + 0.4 * random(), b[1]]]);
    return [...city(200, seed), ...inPieces(spiral), ...inPieces(circle(centre, 900, 200)), ...broken];
  },
  'lines longer than a tile': (seed, random) => {
    const long = Array.from({ length: 4 }, () => [
      [EAST - 100, NORTH + 1200 * random()],
      [EAST + 1400, NORTH + 1200 * random()],
    ]);
    const sideRoads = long.flatMap(([a, b]) =>
      Array.from({ length: 25 }, () => {
        const t = random();
        const [x, y] = [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
        return [
          [x, y + 20],
          [x, y + Math.round(2 * random() - 1) * 0.6],
        ];
      }),
    );
    return [...city(350, seed), ...long, ...sideRoads];
  },
  'a dense centre in empty country': (seed) => {
    const scaled = (lines, scale) =>
      lines.map((line) => line.map(([x, y]) => [EAST + (x - EAST - 300) * scale, NORTH + (y - NORTH - 300) * scale]));
    return [...scaled(city(400, seed), 0.06), ...scaled(city(80, seed + 1), 900)];
  },
  'a tangle, in which everything is near something': (_seed, random) =>
    Array.from({ length: 300 }, () => {
      const line = [[EAST + Math.round(400 * random()) / 2, NORTH + Math.round(60 * random()) / 2]];
      do line.push(line.at(-1).map((value) => value + Math.round(16 * random() - 8) / 2));
      while (random() < 0.4);
      return line;
    }),
};
