import type { FeatureCollection, LineString, Position } from 'geojson';
import { forEachConnectedComponent } from 'graphology-components';
import { layerOf } from '../../geojson/layers.js';
import { lineFeature } from '../../geojson/to-geojson.js';
import { compareDistances, comparePositions, plan } from '../../geometry/positions.js';
import { compareInputOrder, sourcesOf } from '../../network/merge.js';
import type { Edge, Network, NodeId } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { NetmendError } from '../../support/errors.js';
import { aDistance, aFlag, checkOptions, type Rules } from '../../support/options.js';
import type { Change, Result } from '../change.js';

export interface RemoveIslandsOptions {
  /** Drops the components whose lines are shorter than this, all together. */
  minLength?: number;
  /** Drops every component but the one with the greatest length. */
  keepLargest?: boolean;
}

export interface IslandsResult extends Result {
  dropped: FeatureCollection<LineString>;
}

export const ISLAND_RULES: Rules<RemoveIslandsOptions> = { minLength: aDistance, keepLargest: aFlag };

export interface Component {
  edges: Edge[];
  length: number;
  /** Its lowest node. */
  at: Position;
}

/** The components that have lines, the longest first. One-ways connect in both directions here. */
export function findComponents(workspace: Workspace): Component[] {
  const components: Component[] = [];
  const componentOf = new Map<NodeId, Component>();
  forEachConnectedComponent(workspace.network, (nodes) => {
    const component = { edges: [], length: 0, at: [Infinity, Infinity] };
    for (const node of nodes) componentOf.set(workspace.nodeOfKey(node), component);
    components.push(component);
  });
  for (const edge of workspace.edgesSince(0)) {
    const component = componentOf.get(edge.source) as Component;
    component.edges.push(edge);
    component.length += edge.attributes.length;
    for (const at of [edge.coordinates[0], edge.coordinates[edge.coordinates.length - 1]]) {
      if (comparePositions(at, component.at) < 0) component.at = plan(at);
    }
  }
  return components
    .filter(({ edges }) => edges.length > 0)
    .sort((a, b) => compareDistances(b.length, a.length) || comparePositions(a.at, b.at));
}

export function islandChange({ edges, at, length }: Component): Change {
  return { kind: 'island', at, sources: sourcesOf(edges), distance: length };
}

export function dropIslands(workspace: Workspace, { minLength = 0, keepLargest }: RemoveIslandsOptions): IslandsResult {
  const components = findComponents(workspace);
  const islands = keepLargest
    ? components.slice(1)
    : components.filter(({ length }) => compareDistances(length, minLength) < 0);
  const changes = islands.map(islandChange);
  const edges = islands.flatMap((island) => island.edges).sort((a, b) => compareInputOrder(a.attributes, b.attributes));
  const idsGiven = new Set<number>();
  const features = edges.map(({ attributes }) => lineFeature(attributes, idsGiven));
  for (const edge of edges) workspace.dropEdge(edge);
  workspace.sweep();
  return { changes, dropped: layerOf(workspace.network, features) };
}

/** Drops small components, and returns their lines. */
export function removeIslands(network: Network, options: RemoveIslandsOptions): IslandsResult {
  checkOptions('removeIslands', options, ISLAND_RULES);
  if (options?.minLength === undefined && options?.keepLargest === undefined) {
    throw new NetmendError('Say which islands to remove, with `minLength` or `keepLargest`.');
  }
  return dropIslands(new Workspace(network), options);
}
