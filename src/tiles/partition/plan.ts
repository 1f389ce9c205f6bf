// What is decided from one reading of the input, for all tasks: the space and the tiles.

import { chooseSpace } from '../../geojson/choose-space.js';
import { crsOf } from '../../geojson/crs.js';
import type { ReadOptions } from '../../geojson/from-geojson.js';
import type { Space, SpaceName } from '../../geometry/space.js';
import { NetmendError } from '../../support/errors.js';
import type { Census } from '../read/census.js';
import type { Spooled } from '../read/spool.js';
import { coverWidth } from './cover.js';
import { type Layout, layOut, tileAt } from './layout.js';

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
/** A feature goes whole into each tile that it passes through. Where that makes more copies than this, tiles are larger. */
const MOST_COPIES = 2;

export interface Plan extends Omit<Spooled, 'census'> {
  reading: ReadOptions;
  space: SpaceName;
  layout: Layout;
  tiles: number;
  tileLines: number;
  /** Whether the user chose `tileLines`, which then holds whatever it costs. */
  isSizeGiven: boolean;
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

/** The mean number of tiles that a vertex is in. */
function copiesIn(layout: Layout, space: Space, footprints: Float64Array[]): number {
  let copies = 0;
  for (const places of footprints) {
    const tiles = new Set<number>();
    for (let i = 0; i < places.length; i += 2) tiles.add(tileAt(layout, space.canonicalX(places[i]), places[i + 1]));
    copies += tiles.size;
  }
  return copies / footprints.length;
}

function tilesFor(
  census: Census,
  space: Space,
  tileLines: number,
  isSizeGiven: boolean,
): Pick<Plan, 'layout' | 'tiles' | 'tileLines'> {
  const [starts, footprints] = [census.starts.items, census.footprints.items];
  const wanted = Math.ceil(census.lines / tileLines);
  const step = Math.max(1, Math.floor(starts.length / (SAMPLES_FOR_TILE * wanted)));
  const points = starts.filter((_, n) => n % step === 0).map(([x, y]) => [space.canonicalX(x), y]);
  const { layout, tiles } = layOut(points, wanted);
  if (isSizeGiven || tiles === 1) return { layout, tiles, tileLines };
  // Two tiles that both hold everything are no better than one.
  const isWasteful = copiesIn(layout, space, footprints) > Math.min(MOST_COPIES, 0.75 * tiles);
  return isWasteful ? tilesFor(census, space, 2 * tileLines, false) : { layout, tiles, tileLines };
}

export function planFor(
  { members, chunks, chunkName, census }: Spooled,
  reading: ReadOptions,
  givenLines?: number,
): Plan {
  const { lines, vertices } = census;
  const sample = census.chosen();
  const isSizeGiven = givenLines !== undefined;
  const features = sample.map(([, feature]) => feature);
  const space = namingFeatures(
    (n) => sample[n][0],
    () => chooseSpace(features, crsOf(members), reading.space),
  );
  const { layout, tiles, tileLines } = tilesFor(
    census,
    space,
    givenLines ?? tileLinesFor(lines, vertices),
    isSizeGiven,
  );
  const tilesInBatch = Math.floor(tiles * Math.min(BATCH_VERTICES / vertices, 1 / LEAST_BATCHES)) || 1;
  return {
    members,
    reading,
    space: space.name,
    chunks,
    chunkName,
    layout,
    tiles,
    tilesInBatch,
    tileLines,
    isSizeGiven,
    width: coverWidth(features),
  };
}
