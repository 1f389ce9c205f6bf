// What became of each feature in one task, in a form that other tasks can be held against. Nothing here knows what a
// repair does, only that it acts near where it looks, and that merged lines grow long.
//
// A feature's *digest* sums up all that happened on and around it. Where every task that relies on a feature has the
// digest of the task that gives its result, all of them did what a whole run does, step by step.
//
//     ring   0   0   1   2   3
//          a---b---c---d---e---?      This chain leaves the checked rings, so the features of a-b-c are *open*.

import type { Position } from 'geojson';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import { hashPoint } from '../../geometry/point-table.js';
import type { Space } from '../../geometry/space.js';
import { originOf } from '../../network/merge.js';
import type { Edge } from '../../network/types.js';
import { DisjointSets } from '../../repairs/components/disjoint-sets.js';
import { grown, linesOf } from '../partition/cover.js';
import type { Address, Member } from './context.js';
import type { Located, Runs } from './runs.js';

/** A task's claim on a feature is four numbers: | source | digest | role | group | */
export const CLAIM = 4;
export const [WITNESSED, GIVEN, OPEN] = [0, 1, 2];

/** Open features that depend on one another, and all the features that they are known to depend on. */
export interface Bundle {
  open: Address[];
  pieces: Address[];
}

export interface ClaimsAbout {
  /** The claims are in the order of their features' homes, and then of the input. */
  homes: Map<number, [first: number, end: number]>;
  bundles: Bundle[];
}

function hashText(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash, 31) + text.charCodeAt(i);
  return hash;
}

/** Features are known here by their places among the members, as they are in the task's network. */
export class Fates {
  private readonly members: Member[];
  private readonly space: Space;
  private readonly margin: number;
  private readonly digests: Int32Array;
  private readonly surroundings: (Box | undefined)[];
  /** Features that are in one line or run, directly or by way of others. */
  private readonly groups: DisjointSets;
  /** The features from which open lines have their ids. */
  private readonly origins = new Set<number>();
  private readonly dependences: number[][] = [];
  private readonly unsure: Uint8Array;

  constructor(members: Member[], space: Space, margin: number) {
    this.members = members;
    this.space = space;
    this.margin = margin;
    this.digests = new Int32Array(members.length);
    this.surroundings = new Array(members.length);
    this.groups = new DisjointSets(members.length);
    this.unsure = new Uint8Array(members.length);
  }

  /** An edge that was drawn before any were merged. */
  noteDrawn({ coordinates, attributes: { sources } }: Edge): void {
    let hash = 0;
    for (const source of sources) hash = hashPoint(hash, this.members[source].source);
    for (const at of coordinates) hash = hashPoint(hash, hashPoint(at[0], at[1]));
    for (const source of sources) this.digests[source] += hash;
  }

  /** Something at a place. Of the pieces of a long line, only those that are near can be expected to know of it. */
  noteAt(at: Position, what: string | number, sources: number[]): void {
    const hash = hashPoint(hashPoint(at[0], at[1]), typeof what === 'string' ? hashText(what) : what);
    for (const source of sources) if (sources.length === 1 || this.isNear(source, at)) this.digests[source] += hash;
  }

  /** A result that is right only if all of these features are. */
  noteDependence(sources: number[]): void {
    if (sources.length > 1) this.dependences.push(sources);
    if (sources.some((source) => this.members[source].ring > 1)) this.doubt(sources);
  }

  noteRuns(runs: Runs, changes: Located[]): void {
    for (const sources of runs.dependences(changes)) this.noteDependence(sources);
    for (let n = 0; n < this.members.length; n++) this.groups.join(n, runs.sets.find(n));
  }

  /** The lines of the result, and those of its islands. */
  noteLines(edges: Edge[]): void {
    for (const { attributes } of edges) {
      const { sources } = attributes;
      for (let i = 1; i < sources.length; i++) this.groups.join(sources[i], sources[0]);
      this.noteDependence(sources);
    }
    // Which of a feature's lines gets its id depends on all of them.
    const named = edges
      .map(({ attributes }) => attributes)
      .filter(({ id, sources }) => id !== undefined && sources.length > 1);
    for (const { sources } of named.filter((line) => this.unsure[originOf(line)])) this.doubt(sources);
    for (const line of named) if (this.unsure[line.sources[0]]) this.origins.add(originOf(line));
  }

  /** Whether this task gives the feature's result. */
  gives(source: number): boolean {
    return this.members[source].inCore && this.unsure[source] === 0;
  }

  claims(): { claims: Int32Array; about: ClaimsAbout } {
    const { members } = this;
    const checked = [...members.keys()].filter((n) => members[n].ring <= 1);
    checked.sort((a, b) => members[a].home - members[b].home || a - b);
    const claims = new Int32Array(CLAIM * checked.length);
    const homes: ClaimsAbout['homes'] = new Map();
    checked.forEach((n, place) => {
      const { source, home, inCore } = members[n];
      claims[CLAIM * place] = source;
      claims[CLAIM * place + 1] = this.digests[n];
      claims[CLAIM * place + 2] = this.gives(n) ? GIVEN : inCore ? OPEN : WITNESSED;
      claims[CLAIM * place + 3] = this.groups.find(n);
      const range = homes.get(home);
      if (range) range[1]++;
      else homes.set(home, [place, place + 1]);
    });
    return { claims, about: { homes, bundles: this.openBundles() } };
  }

  /** With all that the open features depend on, also what was in sight here, which the next patch must not lose. */
  private openBundles(): Bundle[] {
    const { members, unsure } = this;
    const isOpen = (n: number): boolean => unsure[n] === 1 && members[n].inCore;
    const sets = new DisjointSets(members.length);
    const needed = new Set<number>();
    for (const sources of this.dependences.filter((each) => each.some((n) => isOpen(n) || this.origins.has(n)))) {
      for (const source of sources) {
        needed.add(source);
        sets.join(source, sources[0]);
      }
    }
    const bundles = new Map<number, Bundle>();
    for (const n of needed) {
      const bundle = bundles.get(sets.find(n)) ?? { open: [], pieces: [] };
      bundles.set(sets.find(n), bundle);
      (isOpen(n) ? bundle.open : bundle.pieces).push([members[n].source, members[n].home]);
    }
    return [...bundles.values()].filter(({ open }) => open.length > 0);
  }

  private doubt(sources: number[]): void {
    for (const source of sources) this.unsure[source] = 1;
  }

  private isNear(source: number, at: Position): boolean {
    const { space, surroundings } = this;
    surroundings[source] ??= grown(
      space,
      linesOf(this.members[source].feature).reduce(extendBox, emptyBox()),
      this.margin,
    );
    const box = surroundings[source];
    const x = space.besideX(at[0], (box[0] + box[2]) / 2);
    return x >= box[0] && x <= box[2] && at[1] >= box[1] && at[1] <= box[3];
  }
}
