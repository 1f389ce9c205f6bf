// What is learnt of the features as they are read: their numbers, and samples that decide the space and the tiles.

import type { Position } from 'geojson';
import type { InputFeature } from '../../geojson/features.js';
import { emptyBox, extendBox } from '../../geometry/box.js';
import { NetmendError } from '../../support/errors.js';
import { linesOf } from '../partition/cover.js';
import { Sample, type Sampled } from './sample.js';

const MOST_FEATURES = 2 ** 31 - 1;
const FOOTPRINT_POINTS = 256;
const MOST_PARTS = 100;
const SIZES = { whole: { starts: 2 ** 18, features: 2 ** 11 }, piece: { starts: 2 ** 12, features: 2 ** 6 } };

export type Numbered = [source: number, feature: InputFeature];

/** A census as plain data. */
export interface Counted {
  features: number;
  lines: number;
  vertices: number;
  /** Flat, which is quick to send: | x | y | */
  starts: { places: Float64Array; step: number };
  footprints: Sampled<Float64Array>;
  sample: Sampled<Numbered>;
  outermost: Numbered[];
}

/** A sample needs only a few lines of a feature that has a whole country's. `needed` is one of them. */
export function abridged(feature: InputFeature, needed?: Position[]): InputFeature {
  const { geometry } = feature;
  if (geometry?.type !== 'MultiLineString' || !(geometry.coordinates?.length > MOST_PARTS)) return feature;
  const coordinates = needed ? [needed] : linesOf(feature).slice(0, MOST_PARTS);
  return { ...feature, geometry: { type: 'MultiLineString', coordinates } };
}

function footprintOf(lines: Position[][]): Float64Array {
  const places = new Sample<Position>(FOOTPRINT_POINTS);
  for (const line of lines) for (const at of line) if (places.wants()) places.add(at);
  return Float64Array.from(places.items.flatMap((at) => at.slice(0, 2)));
}

export class Census {
  features = 0;
  lines = 0;
  vertices = 0;
  /** Where some of the lines start. */
  readonly starts: Sample<Position>;
  /** For some of the vertices, a few places that their feature goes through: | x | y | */
  readonly footprints: Sample<Float64Array>;
  readonly sample: Sample<Numbered>;
  /** The features that reach furthest in each direction. */
  readonly outermost: Numbered[] = [];
  private readonly extent = emptyBox();

  constructor(of: keyof typeof SIZES) {
    this.starts = new Sample(SIZES[of].starts);
    this.footprints = new Sample(SIZES[of].features);
    this.sample = new Sample(SIZES[of].features);
  }

  add(feature: InputFeature): void {
    const { starts, footprints, sample } = this;
    const source = this.count(1);
    const lines = linesOf(feature);
    const verticesBefore = this.vertices;
    if (sample.wants()) sample.add([source, abridged(feature)]);
    for (const line of lines) {
      this.lines++;
      this.vertices += line.length;
      if (starts.wants()) starts.add([line[0][0], line[0][1]]);
      this.reach(line, source, feature);
    }
    if (footprints.wants(this.vertices - verticesBefore)) footprints.add(footprintOf(lines));
  }

  counted(): Counted {
    const { features, lines, vertices, starts, footprints, sample, outermost } = this;
    const places = new Float64Array(2 * starts.items.length);
    for (const [n, at] of starts.items.entries()) places.set(at, 2 * n);
    return { features, lines, vertices, starts: { places, step: starts.step }, footprints, sample, outermost };
  }

  /** The census of the features that come next. */
  merge(next: Counted): void {
    const first = this.count(next.features);
    this.lines += next.lines;
    this.vertices += next.vertices;
    const { places, step } = next.starts;
    for (let i = 0; i < places.length; i += 2) if (this.starts.wants(step)) this.starts.add([places[i], places[i + 1]]);
    this.footprints.merge(next.footprints);
    this.sample.merge({ ...next.sample, items: next.sample.items.map(([n, feature]) => [first + n, feature]) });
    for (const [n, feature] of next.outermost)
      for (const line of linesOf(feature)) this.reach(line, first + n, feature);
  }

  /** Some of the features in their order, with the first and the outermost. */
  chosen(): Numbered[] {
    return [...this.sample.items, ...this.outermost].sort((a, b) => a[0] - b[0]);
  }

  /** Returns the number of the first. */
  private count(features: number): number {
    this.features += features;
    if (this.features > MOST_FEATURES) throw new NetmendError(`Tiles take up to ${MOST_FEATURES} features.`);
    return this.features - features;
  }

  private reach(line: Position[], source: number, feature: InputFeature): void {
    const { extent } = this;
    const box = extendBox(emptyBox(), line);
    for (let side = 0; side < 4; side++) {
      if (side < 2 ? box[side] >= extent[side] : box[side] <= extent[side]) continue;
      extent[side] = box[side];
      this.outermost[side] = [source, abridged(feature, line)];
    }
  }
}
