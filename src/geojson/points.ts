// Points that guide a repair, such as manholes or outlets, and the names that they give to nodes.

import type { Position } from 'geojson';
import { emptyBox, extendBox } from '../geometry/box.js';
import type { Network, NodePoint } from '../network/types.js';
import { isEmpty, own } from '../properties/values.js';
import { NetmendError, quote, suggest } from '../support/errors.js';
import type { Rule } from '../support/options.js';
import { type InputFeature, simpleGeometries } from './features.js';
import { checkSystem, readLayer } from './outlines.js';

export interface GivenPoint {
  at: Position;
  feature: InputFeature;
  /** The index of that feature. */
  index: number;
}

/** Reads the option `name`. Features of other types are passed over, so a file may hold lines and points. */
export function readPoints(network: Network, name: string, geojson: unknown): GivenPoint[] {
  const input = readLayer(name, geojson);
  const points = input.features.flatMap((feature, index) =>
    simpleGeometries(feature.geometry)
      .flatMap((each) =>
        each.type === 'Point' ? [each.coordinates] : each.type === 'MultiPoint' ? each.coordinates : [],
      )
      .filter((at) => at?.length >= 2)
      .map((at) => ({ at, feature, index })),
  );
  if (points.length === 0) {
    if (input.features.length > 0) throw new NetmendError(`\`${name}\` has no points.`);
    return points;
  }
  const places = points.map(({ at }) => at);
  checkSystem(network, name, input, extendBox(emptyBox(), places));
  return points;
}

export const aNodeId: Rule = { expected: 'a property name', accepts: (value) => typeof value === 'string' };

export type NodeName = string | number;

/** Routing tables want whole numbers, and netmend's own keys are. */
export function nodeId(key: string): NodeName {
  return /^(0|[1-9]\d{0,14})$/.test(key) ? Number(key) : key;
}

/** A point's id is the fallback, since a GeoPackage's `fid` and GeoJSON's `id` are no properties. */
function nameOfPoint(point: NodePoint, property: string): unknown {
  return own(point.properties, property) ?? (property === 'id' || property === 'fid' ? point.id : undefined);
}

function namesOfNodes(network: Network, property: string): Map<string, unknown> {
  if (!network.getAttribute('hasPoints'))
    throw new NetmendError('`nodeId` takes its names from `points`, and no node has a point.');
  const names = new Map<string, unknown>();
  const holders = new Map<string, Position>();
  const known = new Set<string>();
  network.forEachNode((key, { x, y, point }) => {
    const name = point && nameOfPoint(point, property);
    if (names.size === 0) for (const each in point?.properties) known.add(each);
    if (isEmpty(name)) return;
    const other = holders.get(String(name));
    if (other) {
      throw new NetmendError(
        `\`nodeId\`: the points at ${other} and ${[x, y]} both have ${quote(name)} as their ${quote(property)}, so a router would take them for one node.`,
      );
    }
    holders.set(String(name), [x, y]);
    names.set(key, name);
  });
  if (names.size > 0) return names;
  throw new NetmendError(
    `\`nodeId\`: no point at a node has the property ${quote(property)}.${suggest(property, known)}`,
  );
}

/** The id of each node: its point's `property`, or else one of the same type that no point has. */
export function nodeIds(network: Network, property?: string): (key: string) => NodeName {
  if (property === undefined) return nodeId;
  const names = namesOfNodes(network, property);
  const values = [...names.values()];
  if (values.every((name) => Number.isInteger(name) && Math.abs(name as number) < 2 ** 52)) {
    let next = values.reduce<number>((most, name) => Math.max(most, name as number), 0);
    network.forEachNode((key) => {
      if (!names.has(key)) names.set(key, ++next);
    });
    return (key) => names.get(key) as number;
  }
  let prefix = 'node-';
  while (values.some((name) => String(name).startsWith(prefix))) prefix = `_${prefix}`;
  return (key) => (names.has(key) ? String(names.get(key)) : prefix + key);
}
