// What is decided from one reading of the input, for all tasks: the space and the tiles.

import { chooseSpace } from '../../geojson/choose-space.js';
import { crsOf } from '../../geojson/crs.js';
import type { ReadOptions } from '../../geojson/from-geojson.js';
import type { SpaceName } from '../../geometry/space.js';
import { NetmendError } from '../../support/errors.js';
import { coverWidth } from './cover.js';
import { type Layout, layOut } from './layout.js';
import type { Spooled } from './spool.js';

/** Larger tiles have less border, and smaller ones stay in the processor's cache and out of the collector's way. */
const TILE_LINES = 8000;
/** Past this many tiles, their files cost more than the cache saves. */
const MANY_TILES = 4000;
const MOST_TILE_LINES = 40_000;
const TILE_VERTICES = 400_000;
/** Tiles are indexed in batches, so that each read of a sorted chunk is worth its while. */
const BATCH_VERTICES = 500_000;
const LEAST_BATCHES = 16;
const SAMPLES_FOR_TILE = 100;

export interface Plan {
  /** The collection without its features. */
  members: Record<string, unknown>;
  reading: ReadOptions;
  space: SpaceName;
  /** The first feature of each chunk, and then the number of features. */
  chunks: number[];
  layout: Layout;
  tiles: number;
  tileLines: number;
  tilesInBatch: number;
  /** Of the boxes that cover a line. */
  width: number;
}

/** The library numbers the features that it is given. This makes its errors name them as the input does. */
export function namingFeatures<Result>(sourceOf: (n: number) => number | undefined, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof NetmendError)) throw error;
    throw new NetmendError(error.message.replace(/(?<=\b[Ff]eature )\d+/, (n) => `${sourceOf(Number(n)) ?? n}`));
  }
}

function tileLinesFor(lines: number, vertices: number): number {
  const usual = Math.min(Math.max(TILE_LINES, lines / MANY_TILES), MOST_TILE_LINES);
  return Math.ceil(Math.min(usual, (TILE_VERTICES * lines) / vertices)) || 1;
}

export function planFor(
  { chunks, lines, vertices, starts, sample }: Spooled,
  members: Record<string, unknown>,
  reading: ReadOptions,
  tileLines: number = tileLinesFor(lines, vertices),
): Plan {
  const features = sample.map(([, feature]) => feature);
  const space = namingFeatures(
    (n) => sample[n][0],
    () => chooseSpace(features, crsOf(members), reading.space),
  );
  const wanted = Math.ceil(lines / tileLines);
  const step = Math.max(1, Math.floor(starts.length / (SAMPLES_FOR_TILE * wanted)));
  const points = starts.filter((_, n) => n % step === 0).map(([x, y]) => [space.canonicalX(x), y]);
  const { layout, tiles } = layOut(points, wanted);
  const tilesInBatch = Math.floor(tiles * Math.min(BATCH_VERTICES / vertices, 1 / LEAST_BATCHES)) || 1;
  return {
    members,
    reading,
    space: space.name,
    chunks,
    layout,
    tiles,
    tilesInBatch,
    tileLines,
    width: coverWidth(features),
  };
}
