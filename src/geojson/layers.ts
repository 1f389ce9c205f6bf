// Collections that netmend derives from a network. They carry its crs, so they line up with it in a GIS.

import { featureCollection, point } from '@turf/helpers';
import type { Feature, FeatureCollection, Geometry, Point, Position } from 'geojson';
import { spaceOf } from '../network/space-of.js';
import type { Network } from '../network/types.js';
import { NetmendError, quote } from '../support/errors.js';
import { isPosition } from '../support/options.js';
import { nodeId } from './to-geojson.js';

export function layerOf<G extends Geometry>(
  network: Network | undefined,
  features: Feature<G>[],
): FeatureCollection<G> {
  const crs = network?.getAttribute('foreign')?.members.crs;
  return crs === undefined
    ? featureCollection(features)
    : ({ type: 'FeatureCollection', crs, features } as FeatureCollection<G>);
}

/** A Point for each node, with its key as `id`, and its `degree` and attributes as properties. */
export function nodesToGeoJSON(network: Network): FeatureCollection<Point> {
  spaceOf(network);
  const features = network.mapNodes((key, { x, y, ...attributes }) =>
    point([x, y], { degree: network.degree(key), ...attributes }, { id: nodeId(key) }),
  );
  return layerOf(network, features);
}

/** A Point for each change or finding. With `network`, the layer gets its `crs`. */
export function changesToGeoJSON(changes: readonly { at: Position }[], network?: Network): FeatureCollection<Point> {
  if (!Array.isArray(changes)) throw new NetmendError(`Expected a list of changes, not ${quote(changes)}.`);
  if (network !== undefined) spaceOf(network);
  const features = changes.map((change, index) => {
    if (!isPosition(change?.at)) throw new NetmendError(`Change ${index} has no position "at".`);
    const { at, ...properties } = change;
    return point(at, properties);
  });
  return layerOf(network, features);
}
