import assert from 'node:assert/strict';
import { earthRadius } from '@turf/helpers';

export function deepFreeze(value) {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  for (const member of Object.values(Object.freeze(value))) deepFreeze(member);
  return value;
}

/** By the chord between unit vectors, which is not how the library measures. */
function metres(a, b) {
  const [p, q] = [a, b].map(([x, y]) => {
    const [lon, lat] = [(x * Math.PI) / 180, (y * Math.PI) / 180];
    return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
  });
  return 2 * earthRadius * Math.asin(Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) / 2);
}

export function distanceIn(network) {
  return network.getAttribute('space') === 'geographic' ? metres : (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** What must hold of every network, whatever was done to it. */
export function checkInvariants(network) {
  const geographic = network.getAttribute('space') === 'geographic';
  const distance = distanceIn(network);
  const place = ([x, y]) => `${geographic && x >= 180 ? x - 360 : geographic && x < -180 ? x + 360 : x} ${y}`;
  const places = new Set();
  const { portals, zTolerance } = network.getAttribute('levels') ?? {};
  network.forEachNode((node, { x, y, z, level }) => {
    assert(network.degree(node) > 0, `stray node at ${x} ${y}`);
    const identity = `${place([x, y])} ${portals === false && level} ${zTolerance !== undefined && z}`;
    assert(!places.has(identity), `two nodes at ${x} ${y}`);
    places.add(identity);
  });
  network.forEachEdge((_edge, { coordinates, length, sources }, _source, _target, from, to) => {
    assert.equal(place(coordinates[0]), place([from.x, from.y]), 'an edge does not start at its source');
    assert.equal(place(coordinates.at(-1)), place([to.x, to.y]), 'an edge does not end at its target');
    assert(
      coordinates.every((position) => position.every(Number.isFinite)),
      'a coordinate is no number',
    );
    const measured = coordinates.reduce((sum, position, i) => sum + (i && distance(coordinates[i - 1], position)), 0);
    assert(
      length > 0 || (zTolerance !== undefined && coordinates[0][2] !== coordinates.at(-1)[2]),
      'an edge has no length',
    );
    const error = 1e-9 * measured + (geographic ? 1e-8 * coordinates.length : 0);
    assert(Math.abs(length - measured) <= error, `length ${length} is not ${measured}`);
    assert(
      sources.length > 0 && sources.every((source, i) => i === 0 || source > sources[i - 1]),
      'sources are not ascending',
    );
  });
}
