// Collections that netmend derives from a network. They carry its crs, so they line up with it in a GIS.

import { point } from '@turf/helpers';
import type { Feature, FeatureCollection, Geometry, Point, Position } from 'geojson';
import { spaceOf } from '../network/space-of.js';
import type { Network, NodeAttributes, NodePoint } from '../network/types.js';
import { type Properties, put } from '../properties/values.js';
import { NetmendError, quote } from '../support/errors.js';
import { checkOptions, isPosition } from '../support/options.js';
import { aNodeId, nodeIds } from './points.js';
import { systemMembers } from './schema.js';

export function layerOf<G extends Geometry>(
  network: Network | undefined,
  features: Feature<G>[],
): FeatureCollection<G> {
  return { type: 'FeatureCollection', ...systemMembers(network?.getAttribute('foreign')?.members), features };
}

export interface NodesOptions {
  /** The property of the points that gives their nodes' ids, as in `toGeoJSON`. */
  nodeId?: string;
}

/** A node's own columns come first, and a point's property of the same name gets a `_` in front. */
export function nodeProperties(degree: number, attributes: NodeAttributes, hasPoints = false): Properties {
  const { x: _x, y: _y, ...others } = attributes;
  if (!hasPoints || !others.point) return { degree, ...others };
  const { point: taken, ...rest } = others;
  const properties: Properties = { degree, ...rest };
  const { properties: given } = taken as NodePoint;
  for (const wanted in given) {
    let name = wanted;
    while (Object.hasOwn(properties, name) || (name !== wanted && Object.hasOwn(given, name))) name = `_${name}`;
    put(properties, name, given[wanted]);
  }
  return properties;
}

/** A Point for each node, with its key as `id`, and its `degree`, its attributes and its point's properties. */
export function nodesToGeoJSON(network: Network, options: NodesOptions = {}): FeatureCollection<Point> {
  spaceOf(network);
  checkOptions('nodesToGeoJSON', options, { nodeId: aNodeId });
  const idOf = nodeIds(network, options.nodeId);
  const hasPoints = network.getAttribute('hasPoints');
  const features = network.mapNodes((key, attributes) =>
    point([attributes.x, attributes.y], nodeProperties(network.degree(key), attributes, hasPoints), { id: idOf(key) }),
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
