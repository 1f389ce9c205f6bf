import { earthRadius } from '@turf/helpers';
import fc from 'fast-check';
import type { Position } from 'geojson';
import { describe, expect, test } from 'vitest';
import { fromGeoJSON, type Network, nearestNode } from '../../src/index.js';

type SpaceName = 'planar' | 'geographic';

/** A path with a node at each position. */
function through(space: SpaceName, ...positions: Position[]): Network {
  const lines = positions.slice(1).map((end, i) => ({ type: 'LineString' as const, coordinates: [positions[i], end] }));
  return fromGeoJSON(lines, { space });
}

function placeOf(network: Network, key: string): Position {
  const { x, y } = network.getNodeAttributes(key);
  return [x, y];
}

/** The place of the nearest node, on which the form for one position and the form for many must agree. */
function nearestPlace(network: Network, position: Position): Position {
  const key = nearestNode(network, position);
  expect(nearestNode(network, [position, position])).toEqual([key, key]);
  return placeOf(network, key);
}

/** On the sphere it is the chord, which orders places as the arc does, by another formula than the library's. */
function separation(space: SpaceName, a: Position, b: Position): number {
  const inSpace = (at: Position): number[] => {
    const [east, north] = at.map((degrees) => (degrees * Math.PI) / 180);
    const unit = [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
    return space === 'planar' ? at : unit.map((value) => value * earthRadius);
  };
  const to = inSpace(b);
  return Math.hypot(...inSpace(a).map((value, axis) => value - to[axis]));
}

test.each<[string, SpaceName, Position, Position, Position]>([
  ['in the plane', 'planar', [3, 1], [4, 0], [0, 0]],
  ['with a height', 'planar', [3, 1, 500], [4, 0], [0, 0]],
  ['from very far, by a hair', 'planar', [1e9, 0], [1, 5], [0, 0]],
  ['in metres and not degrees', 'geographic', [10, 70], [12, 70], [10, 71]],
  ['across the antimeridian', 'geographic', [179.9, 0], [-179.9, 0], [179, 0]],
  ['among longitudes up to 360', 'geographic', [-10, 0], [351, 0], [2, 0]],
  ['from a longitude up to 360', 'geographic', [359, 0], [1, 0], [-5, 0]],
  ['across the pole', 'geographic', [0, 89], [180, 89.5], [0, 87]],
])('finds the nearer node %s', (_name, space, from, near, far) => {
  expect(nearestPlace(through(space, far, near), from)).toEqual(near);
});

describe.each<SpaceName>(['planar', 'geographic'])('%s', (space) => {
  test('a tie goes to the lowest place, in any order', () => {
    const grid = Array.from({ length: 100 }, (_, n) => [(n % 10) - 4.5, Math.floor(n / 10) - 4.5]);
    for (const nodes of [grid, grid.toReversed()]) {
      expect(nearestPlace(through(space, ...nodes), [0, 0])).toEqual([-0.5, -0.5]);
    }
  });

  test('edits to the graph show at once', () => {
    const network = through(space, [0, 0], [1, 0], [5, 0]);
    expect(nearestPlace(network, [2, 0])).toEqual([1, 0]);
    const [, middle, last] = network.nodes();
    network.dropNode(middle);
    expect(nearestPlace(network, [2, 0])).toEqual([0, 0]);
    network.setNodeAttribute(last, 'x', 3);
    expect(nearestPlace(network, [2, 0])).toEqual([3, 0]);
  });
});

describe('agrees with brute force', () => {
  const globe = ([u, v]: Position): Position => [360 * u - 180, 180 * v - 90];
  const city = ([u, v]: Position): Position => [11.9 + u / 10, 57.7 + v / 10];
  const utm = ([u, v]: Position): Position => [424_000 + 1000 * u, 4_512_000 + 1000 * v];
  const seam = ([u, v]: Position): Position => [u < 0.5 ? 179.5 + u : u - 180.5, v];
  const arctic = ([u, v]: Position): Position => [360 * u - 180, 89 + v];
  const share = fc.integer({ min: 0, max: 200 }).map((n) => n / 200);
  const shares = (count: number) => fc.array(fc.tuple(share, share), { minLength: count, maxLength: count });

  test.each<[string, SpaceName, typeof globe, typeof globe]>([
    ['in UTM', 'planar', utm, utm],
    ['far outside the data', 'planar', utm, ([u, v]) => [1e8 * (u - 0.5), 1e8 * (v - 0.5)]],
    ['in a city', 'geographic', city, city],
    ['from anywhere to a city', 'geographic', city, globe],
    ['from the far side of the globe', 'geographic', city, (at) => [city(at)[0] - 180, -city(at)[1]]],
    ['at the antimeridian', 'geographic', seam, seam],
    ['from 0 to 360', 'geographic', ([u, v]) => [360 * u, 180 * v - 90], globe],
    ['at the pole', 'geographic', arctic, arctic],
  ])('%s', (_name, space, nodeAt, queryAt) => {
    const property = fc.property(shares(200), shares(20), (nodes, queries) => {
      const network = through(space, ...nodes.map(nodeAt));
      const positions = queries.map(queryAt);
      const keys = nearestNode(network, positions);
      expect(keys).toEqual(positions.map((position) => nearestNode(network, position)));
      for (const [i, from] of positions.entries()) {
        const least = Math.min(...network.mapNodes((_key, { x, y }) => separation(space, from, [x, y])));
        expect(separation(space, from, placeOf(network, keys[i]))).toBeCloseTo(least, 6);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

test('a list gives a list, however short', () => {
  const network = through('planar', [0, 0], [4, 0]);
  expect(nearestNode(network, [[3, 0]])).toEqual([network.nodes()[1]]);
  expect(nearestNode(network, [] as Position[])).toEqual([]);
});

describe('refuses', () => {
  test.each([
    [undefined, 'The position must be [x, y], two finite numbers, not undefined.'],
    [[1], 'not [1].'],
    [['1', '2'], 'not ["1","2"].'],
    [[Number.NaN, 0], 'two finite numbers'],
    [{ type: 'Point', coordinates: [0, 0] }, 'must be [x, y]'],
    [[[0, 0], null], 'Position 1 must be [x, y]'],
    [[40, -111], 'must be [longitude, latitude], as the network is, not [40,-111].'],
  ])('the position %j', (position, message) => {
    expect(() => nearestNode(through('geographic', [0, 0], [1, 0]), position as never)).toThrow(message);
  });

  test('a position that overflows', () => {
    expect(() => nearestNode(through('planar', [0, 0], [1, 0]), [1e200, 0])).toThrow('too large');
  });

  test('an empty network', () => {
    expect(() => nearestNode(fromGeoJSON([]), [0, 0])).toThrow('The network has no nodes');
  });

  test('a node with no place', () => {
    const network = through('planar', [0, 0], [1, 0]);
    network.addNode('depot');
    expect(() => nearestNode(network, [0, 0])).toThrow('Node "depot" needs the attributes "x" and "y".');
  });
});
