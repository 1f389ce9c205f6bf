// Turning a line round, with everything that depends on the way in which it is drawn.

import { turned, twoWay } from '../properties/turn.js';
import { redrawnAttributes, swapped } from './merge.js';
import { profileOf, semanticsOf } from './space-of.js';
import type { Edge, EdgeAttributes, Network } from './types.js';
import type { Workspace } from './workspace.js';

/** The attributes of an edge from its target to its source. A directed edge's traffic turns round with it. */
export function turnedAttributes(network: Network, old: EdgeAttributes, directed: boolean): EdgeAttributes {
  const attributes = redrawnAttributes(old, old.coordinates.toReversed(), old.length);
  attributes.properties = turned(semanticsOf(network), old.properties, directed);
  if (old.endLevels) attributes.endLevels = swapped(old.endLevels);
  return attributes;
}

/** Replaces an edge with one of the same key that runs the other way, and returns that. */
export function turnEdge(workspace: Workspace, edge: Edge): Edge {
  const attributes = turnedAttributes(workspace.network, edge.attributes, edge.directed);
  workspace.dropEdge(edge);
  workspace.addEdge(attributes, edge.target, edge.source, edge.directed, edge);
  return workspace.edges[workspace.edges.length - 1];
}

/** The attributes for an undirected edge that takes the place of a one-way. It is drawn from source to target. */
export function twoWayAttributes(network: Network, { reversed, ...attributes }: EdgeAttributes): EdgeAttributes {
  const semantics = semanticsOf(network);
  const properties = reversed ? turned(semantics, attributes.properties) : attributes.properties;
  return { ...attributes, properties: twoWay(semantics, properties, profileOf(network)?.oneway === 'osm') };
}
