import type { FeatureCollection, LineString } from 'geojson';
import { layerOf } from '../../geojson/layers.js';
import { lineFeature } from '../../geojson/to-geojson.js';
import { compareDistances } from '../../geometry/positions.js';
import { compareInputOrder, sourcesOf } from '../../network/merge.js';
import type { Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { NetmendError } from '../../support/errors.js';
import { aDistance, aFlag, checkOptions, type Rules } from '../../support/options.js';
import { type Change, compareChanges, type Result } from '../change.js';
import { type Component, findComponents, findOutliers } from './components.js';

export interface RemoveIslandsOptions {
  /** Drops the components whose lines are shorter than this, all together. */
  minLength?: number;
  /** Drops every component but the one with the greatest length. */
  keepLargest?: boolean;
  /** Takes strong components, in which a route leads both ways between any two nodes. One-way traps then go too. */
  strong?: boolean;
}

export interface IslandsResult extends Result {
  dropped: FeatureCollection<LineString>;
}

export const ISLAND_RULES: Rules<RemoveIslandsOptions> = { minLength: aDistance, keepLargest: aFlag, strong: aFlag };

export function islandChange({ edges, at, length }: Component): Change {
  return { kind: 'island', at, sources: sourcesOf(edges), distance: length };
}

/** `strong` alone would silently do nothing. */
export function checkStrong({ strong, minLength, keepLargest }: RemoveIslandsOptions): void {
  if (strong && minLength === undefined && !keepLargest) {
    throw new NetmendError(
      '`strong` says what a component is. Say which to keep too, with `keepLargest` or `minLength`.',
    );
  }
}

/** A test for the components that stay. Their rank is 0 for the longest. */
export function stays({ minLength = 0, keepLargest }: RemoveIslandsOptions) {
  return ({ length }: { length: number }, rank: number): boolean =>
    keepLargest ? rank === 0 : compareDistances(length, minLength) >= 0;
}

function findIslands(workspace: Workspace, options: RemoveIslandsOptions): (Component & { isTrap?: boolean })[] {
  const isKept = stays(options);
  if (!options.strong) return findComponents(workspace).filter((component, rank) => !isKept(component, rank));
  const outliers = findOutliers(workspace, (cores) => cores.filter(isKept));
  return outliers.map((outlier) => ({ ...outlier, isTrap: outlier.canEnter || outlier.canLeave }));
}

export function dropIslands(workspace: Workspace, options: RemoveIslandsOptions): IslandsResult {
  const islands = findIslands(workspace, options);
  const changes = islands
    .map((island): Change => ({ ...islandChange(island), kind: island.isTrap ? 'trap' : 'island' }))
    .sort(compareChanges);
  const edges = islands
    .flatMap((island) => island.edges)
    .sort((a, b) => compareInputOrder(a.attributes, b.attributes) || a.id - b.id);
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
  checkStrong(options);
  return dropIslands(new Workspace(network), options);
}
