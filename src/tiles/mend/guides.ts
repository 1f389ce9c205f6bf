// The layers that guide a repair. A task is handed the features of each that are near its lines, or it would index a
// whole country's buildings for every tile.

import Flatbush from 'flatbush';
import { type InputFeature, positionLists } from '../../geojson/features.js';
import { readLayer } from '../../geojson/outlines.js';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import type { Space } from '../../geometry/space.js';
import { addWrapped } from '../partition/cover.js';

export const GUIDES = ['barrier', 'target', 'points'] as const;

type GuideName = (typeof GUIDES)[number];

/** A layer with none of the kind that it is for is refused, so a part of one must not be left with only others. */
function serves(name: GuideName, { geometry }: InputFeature): boolean {
  const has = (each: InputFeature['geometry']): boolean =>
    each?.type === 'GeometryCollection'
      ? each.geometries.some(has)
      : positionLists(each).some(({ length }) =>
          each?.type.endsWith('Point') ? name === 'points' : name !== 'points' && length > 1,
        );
  return has(geometry);
}

export class Guide {
  readonly features: InputFeature[];
  private readonly index: Flatbush | undefined;
  private readonly owners: number[] = [];

  constructor(space: Space, name: GuideName, geojson: unknown) {
    this.features = readLayer(name, geojson).features;
    const boxes: Box[] = [];
    this.features.forEach((feature, n) => {
      if (!serves(name, feature)) return;
      const box = positionLists(feature.geometry).reduce(extendBox, emptyBox());
      // So wide a box may be that of a line across the antimeridian, which lies outside it.
      if (space.period > 0 && box[2] - box[0] > space.period / 2) box[2] = box[0] + space.period;
      addWrapped(space, box, boxes);
      while (this.owners.length < boxes.length) this.owners.push(n);
    });
    this.index = boxes.length > 0 ? new Flatbush(boxes.length) : undefined;
    for (const box of boxes) this.index?.add(...box);
    this.index?.finish();
  }

  /** The numbers of the features that meet any of the boxes, ascending. */
  near(boxes: Box[]): number[] {
    const found = new Set<number>();
    for (const box of boxes) for (const id of this.index?.search(...box) ?? []) found.add(this.owners[id]);
    return [...found].sort((a, b) => a - b);
  }
}
