// The features that one task loads: its *core*, whose results it gives, and rings of neighbours around it.
//
//       3 3 3 3 3 3 3
//       3 2 2 2 2 2 3        The core (0) depends on ring 1, so the task's view of that ring is checked against the
//       3 2 1 1 1 2 3        tasks that have it in their core. The outer rings are there to make that view right.
//       3 2 1 0 1 2 3

import type { InputFeature } from '../../geojson/features.js';
import type { Box } from '../../geometry/box.js';
import { spaces } from '../../geometry/space.js';
import { addWrapped, coverOf, grown, linesOf } from '../partition/cover.js';
import { tilesMeeting } from '../partition/layout.js';
import type { Plan } from '../partition/plan.js';
import { placeOf, Tile } from '../partition/tile.js';
import type { Folder } from '../work/folder.js';
import { Recent } from '../work/recent.js';

/** With these, a task's view of ring 1 is nearly always right at the first try. */
export const RINGS = 3;
const TILES_AT_HAND = 16;

export type TileRange = [first: number, end: number];

/** Enough to find a feature. */
export type Address = [source: number, home: number];

/** Features that are mended again, because no tile could see enough of what they depend on. */
export interface Patch {
  core: Address[];
  /** Their neighbours join the core with them. */
  disputed: Address[];
  /** The other pieces of the core's chains. They count as ring 0. */
  pieces: Address[];
  rings: number;
}

export interface Member {
  source: number;
  home: number;
  feature: InputFeature;
  ring: number;
  inCore: boolean;
}

function listUnder<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export class Context {
  private readonly plan: Plan;
  private readonly margin: number;
  private readonly tiles: Recent<number, Tile>;
  private readonly members: Member[] = [];
  private readonly known = new Set<number>();
  private wholeTiles: TileRange = [0, 0];
  private mostMembers = Infinity;

  constructor(folder: Folder, plan: Plan, margin: number) {
    this.plan = plan;
    this.margin = margin;
    this.tiles = new Recent(TILES_AT_HAND, (tile) => new Tile(folder, tile));
  }

  /** Whether the rings were left unfinished, for `mostLoad`. */
  get isCutShort(): boolean {
    return this.members.length > this.mostMembers;
  }

  /** In the order of the input, as are those of `ofPatch`. A trial stops at `mostLoad` times the features of the core. */
  ofTiles(range: TileRange, rings: number, mostLoad?: number): Member[] {
    this.wholeTiles = range;
    for (let number = range[0]; number < range[1]; number++) {
      const tile = this.tiles.get(number);
      tile.readAll().forEach((feature, place) => {
        const [source, home] = [tile.sources[place], tile.homes[place]];
        const inCore = this.hasWhole(home);
        if (this.isNew(source)) this.members.push({ source, home, feature, ring: inCore ? 0 : 1, inCore });
      });
    }
    if (mostLoad) this.mostMembers = mostLoad * this.members.filter(({ inCore }) => inCore).length;
    return this.withRings(rings);
  }

  ofPatch({ core, disputed, pieces, rings }: Patch): Member[] {
    this.addAt(disputed, true);
    this.addNeighbours(this.members.slice(), 0, true);
    this.addAt(core, true);
    this.addAt(pieces, false);
    return this.withRings(rings);
  }

  private hasWhole(tile: number): boolean {
    return tile >= this.wholeTiles[0] && tile < this.wholeTiles[1];
  }

  private withRings(rings: number): Member[] {
    for (let ring = 0; ring < rings && !this.isCutShort; ring++) {
      const inner = this.members.filter((member) => member.ring === ring);
      this.addNeighbours(inner, ring + 1, false);
    }
    return this.members.sort((a, b) => a.source - b.source);
  }

  private addAt(addresses: Address[], inCore: boolean): void {
    const sourcesByHome = new Map<number, number[]>();
    for (const [source, home] of addresses) if (this.isNew(source)) listUnder(sourcesByHome, home, source);
    for (const [home, sources] of sourcesByHome) {
      const tile = this.tiles.get(home);
      const places = sources.map((source) => placeOf(tile.sources, source));
      this.add(tile, places, 0, inCore);
    }
  }

  private addNeighbours(members: Member[], ring: number, inCore: boolean): void {
    const { layout, width } = this.plan;
    const space = spaces[this.plan.space];
    const boxesByTile = new Map<number, Box[]>();
    for (const { feature } of members) {
      const boxes: Box[] = [];
      for (const box of coverOf(space, linesOf(feature), width))
        addWrapped(space, grown(space, box, this.margin), boxes);
      for (const box of boxes)
        for (const tile of tilesMeeting(layout, box)) if (!this.hasWhole(tile)) listUnder(boxesByTile, tile, box);
    }
    for (const [number, boxes] of boxesByTile) {
      if (this.isCutShort) return;
      const tile = this.tiles.get(number);
      const places: number[] = [];
      let left = tile.sources.length;
      const met = new Uint8Array(left);
      const visit = (place: number): void => {
        if (met[place] === 1) return;
        met[place] = 1;
        left--;
        if (this.isNew(tile.sources[place])) places.push(place);
      };
      for (let n = 0; n < boxes.length && left > 0; n++) tile.search(boxes[n], visit);
      this.add(tile, places, ring, inCore);
    }
  }

  /** True once for each feature. */
  private isNew(source: number): boolean {
    return this.known.size < this.known.add(source).size;
  }

  private add(tile: Tile, places: number[], ring: number, inCore: boolean): void {
    tile.read(places).forEach((feature, n) => {
      this.members.push({ source: tile.sources[places[n]], home: tile.homes[places[n]], feature, ring, inCore });
    });
  }
}
