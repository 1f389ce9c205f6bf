// Tiny networks written as text: a line is "x y, x y, ..." or [that, properties].

import { fromGeoJSON, toGeoJSON } from '../../src/index.js';
import { checkInvariants, deepFreeze } from './invariants.js';

export const positions = (text) => text.split(', ').map((point) => point.split(' ').map(Number));

export function feature(line) {
  const [text, properties = {}] = typeof line === 'string' ? [line] : line;
  const geometry = text.startsWith('polygon ')
    ? { type: 'Polygon', coordinates: text.slice(8).split(' | ').map(positions) }
    : { type: 'LineString', coordinates: positions(text) };
  return { type: 'Feature', properties, geometry };
}

export const collection = (lines) => ({ type: 'FeatureCollection', features: lines.map(feature) });

/** The input is frozen, so any write into it throws. */
export function read(geojson, options = {}) {
  const network = fromGeoJSON(deepFreeze(geojson), options);
  checkInvariants(network);
  return network;
}

export const build = (lines, options = {}) => read(collection(lines), { space: 'planar', ...options });

/** Runs a repair and checks the network afterwards. */
export function run(network, step, options?) {
  const result = step(network, options);
  checkInvariants(network);
  return result;
}

export function mend(lines, step, options?, readOptions?) {
  const network = build(lines, readOptions);
  return { network, ...run(network, step, options) };
}

const spell = (line) => line.map((point) => point.map((value) => Number(value.toFixed(8))).join(' ')).join(', ');

/** The lines as they are written out, sorted. */
export const drawn = (network) =>
  toGeoJSON(network, { others: false })
    .features.map(({ geometry }) => spell(geometry.coordinates))
    .sort();

export const propertiesOf = (network) => toGeoJSON(network).features.map(({ properties }) => properties);

export const degrees = (network) => network.mapNodes((node) => network.degree(node)).sort((a, b) => a - b);

export const totalLength = (network) => network.reduceEdges((sum, _edge, { length }) => sum + length, 0);

export const kinds = (changes) => changes.map(({ kind }) => kind).sort();

export { countConnectedComponents as components } from 'graphology-components';
