// The options of one task: those of the pass, with only the nearby parts of its layers and lists.

import type { FeatureCollection, Point, Position } from 'geojson';
import type { DiagnoseOptions } from '../../analysis/diagnose.js';
import { positionLists } from '../../geojson/features.js';
import { type Box, boxesMeet, emptyBox, extendBox } from '../../geometry/box.js';
import { PointTable } from '../../geometry/point-table.js';
import type { Pipeline } from '../../repairs/pipeline.js';
import { addWrapped, coverOf, grown, linesOf } from '../partition/cover.js';
import { tilesMeeting } from '../partition/layout.js';
import type { Member, TileRange } from './context.js';
import type { Site } from './pass.js';

export interface GuidesAbout {
  /** Of the points in and beside a tile, as `pointKey` names them. */
  reached: string[];
  crowded: string[];
  /** The places in `keep` of the positions at which a line has a vertex. */
  kept: number[];
}

export function pointKey(feature: number, at: Position): string {
  return `${feature} ${at}`;
}

export class LocalGuides {
  readonly options: DiagnoseOptions;
  private readonly site: Site;
  private readonly members: Member[];
  private points: number[] = [];

  constructor(site: Site, members: Member[]) {
    const { pass } = site;
    const { keep } = pass.about.options;
    this.site = site;
    this.members = members;
    this.options = { ...pass.about.options };
    if (pass.guides.size === 0 && !keep) return;
    const boxes = this.surroundings();
    for (const [name, guide] of pass.guides) {
      const near = guide.near(boxes);
      if (name === 'points') this.points = near;
      Object.assign(this.options, { [name]: near.map((n) => guide.features[n]) });
    }
    this.options.keep = keep?.filter((at) => boxes.some((box) => boxesMeet(box, this.boxAt(at))));
  }

  /** A change names its point by its place among all points. */
  renumbered<Item extends object>(item: Item): Item {
    return 'point' in item ? { ...item, point: this.points[item.point as number] } : item;
  }

  /** A patch has no `tiles`, and nothing to tell. */
  about(tiles: TileRange | undefined, { placed }: Pipeline): GuidesAbout {
    const about: GuidesAbout = { reached: [], crowded: [], kept: [] };
    if (!tiles) return about;
    const { plan, pass } = this.site;
    const isOwn = (tile: number): boolean => tile >= tiles[0] && tile < tiles[1];
    const positionsIn = (layer?: FeatureCollection<Point>): Set<Position> =>
      new Set(layer?.features.map(({ geometry }) => geometry.coordinates));
    const [unreached, crowded] = [positionsIn(placed?.unreached), positionsIn(placed?.crowded)];
    for (const n of this.points) {
      for (const at of positionLists(pass.guides.get('points')?.features[n].geometry).flat()) {
        const around = addWrapped(pass.space, grown(pass.space, this.boxAt(at), pass.about.margin), []);
        // Further off, the tile may lack the line that is nearest.
        if (!around.some((box) => tilesMeeting(plan.layout, box).some(isOwn))) continue;
        if (!unreached.has(at)) about.reached.push(pointKey(n, at));
        if (crowded.has(at)) about.crowded.push(pointKey(n, at));
      }
    }
    if (!this.options.keep?.length) return about;
    const vertices = new PointTable();
    for (const { feature } of this.members) for (const [x, y] of linesOf(feature).flat()) vertices.add(x, y);
    about.kept = pass.about.options.keep?.flatMap(([x, y], n) => (vertices.find(x, y) >= 0 ? n : [])) ?? [];
    return about;
  }

  private boxAt([x, y]: Position): Box {
    const place = this.site.pass.space.canonicalX(x);
    return [place, y, place, y];
  }

  /** A box around the members from each tile, as a patch may wind through many. */
  private surroundings(): Box[] {
    const { plan, pass } = this.site;
    const byHome = new Map<number, Box>();
    for (const { home, feature } of this.members) {
      const all = byHome.get(home) ?? emptyBox();
      byHome.set(home, all);
      for (const box of coverOf(pass.space, linesOf(feature), plan.width))
        extendBox(all, [box.slice(0, 2), box.slice(2)]);
    }
    return [...byHome.values()].flatMap((box) => addWrapped(pass.space, grown(pass.space, box, pass.about.margin), []));
  }
}
