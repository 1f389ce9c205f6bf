// A *run* is the features that follow one another through nodes of degree 2, whether they are merged in the end or not.
// Lines that lie side by side are measured along whole runs, so the last bits of such a repair depend on their far ends.

import type { Edge } from '../../network/types.js';
import { DisjointSets } from '../../repairs/components/disjoint-sets.js';

/** These are worked out from the lines at one place. Any other kind is taken to depend on its runs. */
const LOCAL_KINDS = new Set([
  'unsplit junction',
  'crossing',
  'bare crossing',
  'gap',
  'overshoot',
  'undershoot',
  'snap',
  'point',
  'false node',
]);

export interface Located {
  kind: string;
  sources: number[];
  distance?: number;
}

export class Runs {
  readonly sets: DisjointSets;
  private readonly size: number;

  constructor(size: number) {
    this.size = size;
    this.sets = new DisjointSets(size);
  }

  /** With the nodes' degrees at one moment. Lines that are drawn twice would tie all runs together, and are left out. */
  addEdges(edges: Edge[], degrees: Int32Array): void {
    const met = new Int32Array(degrees.length).fill(-1);
    const meet = (node: number, source: number): void => {
      if (met[node] >= 0) this.sets.join(source, met[node]);
      met[node] = source;
    };
    for (const { source, target, attributes } of edges) {
      if (attributes.sources.length > 1) continue;
      if (degrees[source] === 2) meet(source, attributes.sources[0]);
      if (degrees[target] === 2) meet(target, attributes.sources[0]);
    }
  }

  /** For each run that has such a change: its features, and the others of those changes. */
  dependences(changes: Located[]): number[][] {
    const byRun = new Map<number, Set<number>>();
    for (const { kind, sources, distance } of changes) {
      if (LOCAL_KINDS.has(kind) || (kind === 'duplicate' && distance === undefined)) continue;
      for (const run of new Set(sources.map((source) => this.sets.find(source)))) {
        const features = byRun.get(run) ?? new Set();
        byRun.set(run, features);
        for (const source of sources) features.add(source);
      }
    }
    for (let source = 0; byRun.size > 0 && source < this.size; source++) byRun.get(this.sets.find(source))?.add(source);
    return Array.from(byRun.values(), (features) => [...features]);
  }
}
