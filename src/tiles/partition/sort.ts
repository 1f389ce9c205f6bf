// Sorts one chunk's features by tile, and takes note of what must be decided for the whole input.

import { serialize } from 'node:v8';
import { type InputFeature, positionLists } from '../../geojson/features.js';
import { Extent } from '../../geojson/foreign.js';
import { withDefaults } from '../../geojson/reading/options.js';
import { Survey, type SurveyState } from '../../geojson/reading/survey.js';
import type { Box } from '../../geometry/box.js';
import { spaces } from '../../geometry/space.js';
import { ScaleGauge, type ScaleTally } from '../../network/scale.js';
import { abridged, type Numbered } from '../read/census.js';
import { ByteWriter, viewOf } from '../work/bytes.js';
import type { Folder } from '../work/folder.js';
import { Streams } from '../work/streams.js';
import { coverOf, linesOf } from './cover.js';
import { tileAt, tilesMeeting } from './layout.js';
import type { Plan } from './plan.js';
import { readFeature, recordEnd } from './record.js';
import { writeLabel } from './tile.js';

const VALUES_OF_EACH_PROPERTY = 4;
const MOST_EXAMPLES = 20_000;

/** Picks the features that show which properties there are, and a few values of each. */
export class Examples {
  readonly features: Numbered[] = [];
  private readonly values = new Map<string, unknown[]>();

  offer(source: number, feature: InputFeature): void {
    const { properties } = feature;
    let isNews = false;
    for (const name in properties) {
      let known = this.values.get(name);
      if (known?.length === VALUES_OF_EACH_PROPERTY || known?.includes(properties[name])) continue;
      if (this.features.length === MOST_EXAMPLES) return;
      known ??= [];
      known.push(properties[name]);
      this.values.set(name, known);
      isNews = true;
    }
    if (isNews) this.features.push([source, abridged(feature)]);
  }
}

export interface ChunkNotes {
  survey: SurveyState;
  scale: ScaleTally;
  examples: Numbered[];
  /** The number of features that have no line, and so go to no tile. */
  others: number;
  /** Where the collection has a `bbox`: positions that span all features, and those that span the others. */
  extents: [all: number[][], others: number[][]];
}

/** Enough to `merge` into another extent of the same `bbox`. */
export function spanOf(extent: Extent): number[][] {
  return [extent.values(), extent.plainValues()];
}

export function sortChunk(folder: Folder, plan: Plan, chunk: number): void {
  const { layout, members } = plan;
  const space = spaces[plan.space];
  const bytes = folder.read(`${plan.chunkName}-${chunk}`).bytes('records');
  const view = viewOf(bytes);
  const shares = Array.from({ length: plan.tiles }, () => new ByteWriter());
  const passing = new Streams(plan.chunks);
  const survey = new Survey(withDefaults(plan.reading, members));
  const gauge = new ScaleGauge(space);
  const examples = new Examples();
  const extents = [new Extent(members.bbox), new Extent(members.bbox)];
  let others = 0;
  for (let at = 0, source = plan.chunks[chunk]; at < bytes.length; at = recordEnd(view, at), source++) {
    const feature = readFeature(bytes, view, at);
    const lines = linesOf(feature);
    survey.add(feature, source);
    for (const list of members.bbox ? positionLists(feature.geometry) : []) {
      extents[0].add(list);
      if (lines.length === 0) extents[1].add(list);
    }
    if (lines.length === 0) {
      passing.to('lines').value(source, [feature]);
      others++;
      continue;
    }
    examples.offer(source, feature);
    for (const line of lines) gauge.add(line);
    const home = tileAt(layout, space.canonicalX(lines[0][0][0]), lines[0][0][1]);
    const boxesByTile = new Map<number, Box[]>().set(home, []);
    for (const box of coverOf(space, lines, plan.width)) {
      for (const tile of tilesMeeting(layout, box)) {
        if (!boxesByTile.get(tile)?.push(box)) boxesByTile.set(tile, [box]);
      }
    }
    for (const [tile, boxes] of boxesByTile) {
      writeLabel(shares[tile], source, home, boxes);
      shares[tile].copy(bytes, at, recordEnd(view, at));
    }
  }
  const bounds = new Float64Array(plan.tiles + 1);
  for (const [tile, share] of shares.entries()) bounds[tile + 1] = bounds[tile] + share.length;
  const notes: ChunkNotes = {
    survey: survey.state,
    scale: gauge.tally,
    examples: examples.features,
    others,
    extents: [spanOf(extents[0]), spanOf(extents[1])],
  };
  folder.write(`others-${chunk}`, undefined, passing.sections());
  folder.write(`sorted-${chunk}`, undefined, {
    bounds,
    shares: shares.map(({ bytes }) => bytes),
    notes: serialize(notes),
  });
}
