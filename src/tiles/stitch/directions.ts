// Traps and lines against the flow depend on a whole component. The library's searches for them take plain arrays, so
// they run here on all the stitched lines at once, without their geometry.

import type { Position } from 'geojson';
import { isFlow, longestInEachComponent, trapReason } from '../../analysis/directions.js';
import { type Finding, findingOf } from '../../analysis/finding.js';
import { comparePositions } from '../../geometry/positions.js';
import type { Network } from '../../network/types.js';
import { type Change, compareChanges } from '../../repairs/change.js';
import { longestFirst } from '../../repairs/components/components.js';
import type { Links } from '../../repairs/components/links.js';
import { type Core, findCores, findTraps } from '../../repairs/components/traps.js';
import { againstFlow } from '../../repairs/flow/against-flow.js';
import { COURSE, LINK } from '../mend/skeleton.js';
import { type Group, gatherSources, type Islands, islandChange } from './islands.js';
import type { StitchedNetwork } from './network.js';
import { numberNodes } from './numbers.js';

interface Outlier extends Group {
  links: number[];
  canEnter: boolean;
  canLeave: boolean;
}

export class Directions {
  private readonly network: StitchedNetwork;
  private readonly numbers: Int32Array[];
  /** In the order of the parts. */
  private readonly links: Links;
  private readonly places: Float64Array;

  constructor(network: StitchedNetwork, chunks: number[]) {
    const { edges, nodes } = network.counts;
    this.network = network;
    this.numbers = numberNodes(network, chunks);
    this.places = new Float64Array(2 * nodes);
    this.links = {
      nodes,
      source: new Int32Array(edges),
      target: new Int32Array(edges),
      length: new Float64Array(edges),
      directed: new Uint8Array(edges),
    };
    let next = 0;
    for (const [share, part] of network.shares()) {
      const numbers = this.numbers[part];
      for (let node = 0; node < numbers.length; node++)
        if (share.ends[node] > 0) this.places.set(share.placeOf(node), 2 * numbers[node]);
      for (const link of share.live) {
        this.links.source[next] = numbers[share.from(link)];
        this.links.target[next] = numbers[share.to(link)];
        this.links.length[next] = share.lengths[link];
        this.links.directed[next++] = share.links[LINK * link + 3];
      }
    }
  }

  /** What lies outside the strong components that stay. */
  islands(stays: (core: Core, rank: number) => boolean): Islands {
    const { source, target } = this.links;
    const goes = new Uint8Array(this.links.nodes).fill(1);
    const outliers = this.outliers((cores) => {
      const staying = cores.filter(stays);
      for (const { links } of staying) for (const link of links) goes[source[link]] = goes[target[link]] = 0;
      return staying;
    });
    const changes = outliers.map(
      (outlier): Change => ({
        ...islandChange(outlier),
        kind: outlier.canEnter || outlier.canLeave ? 'trap' : 'island',
      }),
    );
    return {
      changes: changes.sort(compareChanges),
      goes: (_share, part, node) => goes[this.numbers[part][node]] === 1,
    };
  }

  /** `example` is any network in the same space. */
  findings(example: Network): Finding[] {
    const { directed } = this.links;
    if (!directed.includes(1)) return [];
    const courses = directed.includes(0) ? undefined : this.courses();
    const runAsDrawn = courses?.every((value, i) => i % COURSE < COURSE - 1 || value === 0);
    if (courses && runAsDrawn && isFlow(this.links))
      return this.reversed(courses).map((change) => findingOf(example, change, false));
    return this.outliers(longestInEachComponent).map((trap) => ({
      ...findingOf(example, { ...islandChange(trap), kind: 'trap' }, false),
      reason: trapReason(example, trap),
    }));
  }

  private placeOf(node: number): Position {
    return [this.places[2 * node], this.places[2 * node + 1]];
  }

  private lowest(nodes: Iterable<number>): Position {
    let lowest = [Infinity, Infinity];
    for (const node of nodes) if (comparePositions(this.placeOf(node), lowest) < 0) lowest = this.placeOf(node);
    return lowest;
  }

  private *nodesOf(links: number[]): Generator<number> {
    for (const link of links) yield* [this.links.source[link], this.links.target[link]];
  }

  private withSources<Some extends Group & { links: number[] }>(groups: Some[]): Some[] {
    const groupOf = new Int32Array(this.links.source.length).fill(-1);
    for (const [n, { links }] of groups.entries()) for (const link of links) groupOf[link] = n;
    let next = 0;
    gatherSources(this.network, groups, () => groups[groupOf[next++]]);
    return groups;
  }

  private outliers(choose: (cores: Core[]) => Core[]): Outlier[] {
    const cores = findCores(this.links).map((core) => ({ ...core, at: this.lowest(this.nodesOf(core.links)) }));
    const outliers = findTraps(this.links, choose(cores.sort(longestFirst))).map(
      ({ links, length, entries, exits }) => ({
        links,
        length,
        at: this.lowest(entries.length + exits.length > 0 ? entries.concat(exits) : this.nodesOf(links)),
        sources: [],
        canEnter: entries.length > 0,
        canLeave: exits.length > 0,
      }),
    );
    return this.withSources(outliers).sort(longestFirst);
  }

  private courses(): Float64Array {
    const all = new Float64Array(COURSE * this.links.source.length);
    let next = 0;
    for (const [share] of this.network.shares()) {
      const own = share.courses();
      for (const link of share.live) all.set(own.subarray(COURSE * link, COURSE * (link + 1)), COURSE * next++);
    }
    return all;
  }

  /** Lines and nodes are numbered by their places, as in `findReversed`, since ties go to the lower numbers. */
  private reversed(courses: Float64Array): Change[] {
    const { source, target, length } = this.links;
    const compare = (values: Float64Array, a: number, b: number): number =>
      values[a] - values[b] || values[a + 1] - values[b + 1];
    const order = source
      .map((_, link) => link)
      .sort((a, b) => compare(this.places, 2 * source[a], 2 * source[b]) || compare(courses, COURSE * a, COURSE * b));
    const numbers = new Int32Array(this.links.nodes).fill(-1);
    let count = 0;
    const numberOf = (node: number): number => {
      if (numbers[node] < 0) numbers[node] = count++;
      return numbers[node];
    };
    const ordered = {
      ...this.links,
      source: order.map((link) => numberOf(source[link])),
      target: order.map((link) => numberOf(target[link])),
      length: length.map((_, n) => length[order[n]]),
    };
    const lines = againstFlow(ordered, []).map((n) => {
      const link = order[n];
      return {
        links: [link],
        length: length[link],
        at: [...courses.subarray(COURSE * link + 2, COURSE * link + 4)],
        sources: [],
      };
    });
    return this.withSources(lines).map((line) => ({ ...islandChange(line), kind: 'reversed' }));
  }
}
