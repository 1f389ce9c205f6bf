// The components of a stitched network, and the lines and nodes of those that are islands.

import type { Position } from 'geojson';
import { comparePositions } from '../../geometry/positions.js';
import type { Change } from '../../repairs/change.js';
import { longestFirst } from '../../repairs/components/components.js';
import { ExactSum } from '../../support/exact-sum.js';
import type { Share, StitchedNetwork } from './network.js';

/** Some lines of a stitched network. */
export interface Group {
  length: number;
  at: Position;
  sources: number[];
}

export interface Islands {
  changes: Change[];
  /** Every line with an end at such a node goes. */
  goes(share: Share, part: number, node: number): boolean;
}

export function islandChange({ at, sources, length }: Group): Change {
  return { kind: 'island', at, sources, distance: length };
}

/** The nodes that go, a list for each part: | x | y | storey | */
export function nodesOfIslands(network: StitchedNetwork, { goes }: Islands): Float64Array[] {
  return Array.from(network.shares(), ([share, part]) => {
    const keys: number[] = [];
    for (let node = 0; node < share.ends.length; node++)
      if (share.ends[node] > 0 && goes(share, part, node)) keys.push(...share.keyOf(node));
    return Float64Array.from(keys);
  });
}

/** Gives each group the sources of the links that `groupOf` puts into it. */
export function gatherSources(
  network: StitchedNetwork,
  groups: Group[],
  groupOf: (share: Share, part: number, link: number) => Group | undefined,
): void {
  for (const [share, part] of groups.length > 0 ? network.shares() : []) {
    let sources: Int32Array[] | undefined;
    for (const link of share.live) {
      const group = groupOf(share, part, link);
      if (!group) continue;
      sources ??= share.sources();
      for (const source of sources[link]) group.sources.push(source);
    }
  }
  for (const group of groups)
    group.sources = group.sources.sort((a, b) => a - b).filter((source, n, all) => source !== all[n - 1]);
}

/** `isIsland` is asked about the components, the longest first. */
export function findIslands(network: StitchedNetwork, isIsland: (component: Group, rank: number) => boolean): Islands {
  const sums = new Map<number, { sum: ExactSum; at: Position }>();
  for (const [share, part] of network.shares()) {
    const byFragment: { sum: ExactSum; at: Position }[] = [];
    for (let node = 0; node < share.ends.length; node++) {
      if (share.ends[node] === 0) continue;
      const at = share.placeOf(node);
      const name = network.componentOf(share, part, node);
      const component = sums.get(name) ?? { sum: new ExactSum(), at };
      sums.set(name, component);
      byFragment[share.fragments[node]] = component;
      if (comparePositions(at, component.at) < 0) component.at = at;
    }
    for (const link of share.live) byFragment[share.fragments[share.from(link)]].sum.add(share.lengths[link]);
  }
  const islands = Array.from(sums, ([name, { sum, at }]) => ({ name, length: sum.value, at, sources: [] }))
    .sort(longestFirst)
    .filter(isIsland);
  const byName = new Map(islands.map((island) => [island.name, island]));
  gatherSources(network, islands, (share, part, link) =>
    byName.get(network.componentOf(share, part, share.from(link))),
  );
  return {
    changes: islands.map(islandChange),
    goes: (share, part, node) => byName.has(network.componentOf(share, part, node)),
  };
}
