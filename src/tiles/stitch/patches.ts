// Packs what a review left open or in dispute into patches. A chain is followed from tile to tile through the groups
// that each tile found, so one patch gets all of it, however long it is.

import type { Address, Patch } from '../mend/context.js';
import { CLAIM, type ClaimsAbout, WITNESSED } from '../mend/fates.js';
import { taskOf } from '../mend/grouping.js';
import { placeOf } from '../partition/tile.js';
import { Recent } from '../work/recent.js';
import type { Part } from './part.js';
import type { Verdict } from './review.js';

const TASKS_AT_HAND = 64;

/** One task's claims, by group. */
class Groups {
  private readonly homes: ClaimsAbout['homes'];
  private readonly claims: Int32Array;
  private readonly homeOf: Int32Array;
  /** The claims of a group form a list: `next` leads on from the one in `first`, until -1. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;

  constructor({ file }: Part<ClaimsAbout>) {
    const claims = file.ints('claims');
    this.homes = file.about.homes;
    this.claims = claims;
    this.homeOf = new Int32Array(claims.length / CLAIM);
    for (const [home, [first, end]] of this.homes) this.homeOf.fill(home, first, end);
    let groups = 0;
    for (let i = 3; i < claims.length; i += CLAIM) groups = Math.max(groups, claims[i] + 1);
    this.first = new Int32Array(groups).fill(-1);
    this.next = new Int32Array(this.homeOf.length);
    for (let place = 0; place < this.next.length; place++) {
      this.next[place] = this.first[claims[CLAIM * place + 3]];
      this.first[claims[CLAIM * place + 3]] = place;
    }
  }

  of([source, home]: Address): number {
    const [first, end] = this.homes.get(home) as number[];
    const place = first + placeOf(this.claims.subarray(CLAIM * first, CLAIM * end), source, CLAIM);
    return this.claims[CLAIM * place + 3];
  }

  members(group: number, coreOnly = false): Address[] {
    const members: Address[] = [];
    for (let place = this.first[group]; place >= 0; place = this.next[place]) {
      if (!coreOnly || this.claims[CLAIM * place + 2] !== WITNESSED)
        members.push([this.claims[CLAIM * place], this.homeOf[place]]);
    }
    return members;
  }
}

interface Draft {
  patch: Patch;
  sources: Set<number>;
  /** The groups of tiles that it has followed. */
  followed: Set<string>;
}

export interface PatchSizes {
  tilesInTask: number;
  rings: number;
  /** A patch with this many features takes no unrelated ones. */
  enough: number;
  /** Chains are not followed further than this. Where the data is drawn twice, groups can run through all of it. */
  most: number;
}

class Packer {
  readonly drafts: Draft[] = [];
  private readonly sizes: PatchSizes;
  private readonly groups: Recent<number, Groups>;
  private readonly draftBySource = new Map<number, Draft>();
  private readonly redone = new Set<string>();

  constructor(parts: Part<ClaimsAbout>[], sizes: PatchSizes) {
    this.sizes = sizes;
    this.groups = new Recent(TASKS_AT_HAND, (task) => new Groups(parts[task]));
  }

  addOpen(open: Address[], pieces: Address[]): void {
    const draft = this.draftFor(open[0]);
    for (const address of open) draft.patch.core.push(address);
    this.follow(draft, open.concat(pieces));
  }

  addDisputed(task: number, feature: Address): void {
    const draft = this.draftFor(feature);
    draft.patch.disputed.push(feature);
    this.follow(draft, [feature]);
    const groups = this.groups.get(task);
    const group = groups.of(feature);
    if (this.redone.size === this.redone.add(`${task} ${group}`).size) return;
    const given = groups.members(group, true);
    for (const address of given) draft.patch.core.push(address);
    this.follow(draft, given);
  }

  private draftFor([source]: Address): Draft {
    const last = this.drafts.at(-1);
    const known = this.draftBySource.get(source) ?? (last && last.sources.size < this.sizes.enough ? last : undefined);
    if (known) return known;
    const patch = { core: [], disputed: [], pieces: [], rings: this.sizes.rings };
    this.drafts.push({ patch, sources: new Set(), followed: new Set() });
    return this.drafts[this.drafts.length - 1];
  }

  private follow(draft: Draft, addresses: Address[]): void {
    const { pieces } = draft.patch;
    const take = (address: Address): void => {
      if (draft.sources.size === draft.sources.add(address[0]).size) return;
      pieces.push(address);
      if (!this.draftBySource.has(address[0])) this.draftBySource.set(address[0], draft);
    };
    let next = pieces.length;
    addresses.forEach(take);
    for (; next < pieces.length && pieces.length < this.sizes.most; next++) {
      const task = taskOf(this.sizes.tilesInTask, pieces[next][1]);
      const groups = this.groups.get(task);
      const group = groups.of(pieces[next]);
      if (draft.followed.size < draft.followed.add(`${task} ${group}`).size) groups.members(group).forEach(take);
    }
  }
}

export function patchesFor(parts: Part<ClaimsAbout>[], { bundles, disputes }: Verdict, sizes: PatchSizes): Patch[] {
  const packer = new Packer(parts, sizes);
  // Tile by tile, so that what is near goes into one patch and shares its rings.
  const steps: [home: number, step: () => void][] = [];
  for (const { open, pieces } of bundles) steps.push([open[0][1], () => packer.addOpen(open, pieces)]);
  for (const { task, feature } of disputes) steps.push([feature[1], () => packer.addDisputed(task, feature)]);
  for (const [, step] of steps.sort((a, b) => a[0] - b[0])) step();
  return packer.drafts.map(({ patch }) => patch);
}
