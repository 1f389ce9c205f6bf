import { expect } from 'vitest';
import { simplify } from '../../src/index.js';
import { read } from '../support/lines.js';
import { featuresOf } from './places.js';
import { checkPromises, stored } from './promises.js';

export const ONE_WAYS = { oneway: 'oneway' };
export const bare = (lines) => lines.map(([points]) => [points, {}]);

/** Runs `verb`, and checks its promises and that a second run changes nothing. */
export function reworked(verb, lines, readOptions, options) {
  const network = read(featuresOf(lines), { space: 'planar', ...readOptions });
  const before = network.copy();
  const { changes } = verb(network, options);
  checkPromises(before, network, changes);
  expect(verb(stored(network), options).changes).toEqual([]);
  return { network, changes };
}

export const simplified = (lines, readOptions = {}, options = {}) => reworked(simplify, lines, readOptions, options);

export const junctionsOf = (network) =>
  network
    .filterNodes((node) => network.degree(node) > 2)
    .map((node) =>
      [network.getNodeAttribute(node, 'x'), network.getNodeAttribute(node, 'y')].map((value) => Math.round(value) + 0),
    )
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);

export const verticesOf = (network) => network.mapEdges((_edge, { coordinates }) => coordinates).flat();

/** In degrees. */
export function sharpestBend(network) {
  const bends = network.mapEdges((_edge, { coordinates: points }) => {
    const headings = points.slice(1).map(([x, y], i) => Math.atan2(y - points[i][1], x - points[i][0]));
    return headings.slice(1).map((heading, i) => (Math.acos(Math.cos(heading - headings[i])) * 180) / Math.PI);
  });
  return Math.max(0, ...bends.flat());
}

export const onTheAxes = (network) => verticesOf(network).every(([x, y]) => Math.min(Math.abs(x), Math.abs(y)) < 0.6);
