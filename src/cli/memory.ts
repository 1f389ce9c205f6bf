// When V8 runs out of heap it aborts with a stack dump. So a run that holds the whole network stops by itself before
// that, in time to say why.

import { getHeapStatistics } from 'node:v8';
import type { Network } from '../network/types.js';
import { NetmendError } from '../support/errors.js';

const MIB = 2 ** 20;
/** Closer to the limit than this, the collector takes nearly all the time. */
const USABLE_SHARE = 0.85;
/** Of a heap that V8 has sized by itself, the young generation is at most this share. */
const YOUNG_SHARE = 0.1;
/** What the graph and the indexes of a repair add for each line, as measured on short lines. */
const BYTES_PER_LINE = 800;

/**
 * The bytes that can stay in the heap. V8's `limit` also counts the young generation, whose size it does not tell, and
 * which differs between versions of Node.js. Of the `flags` that Node.js was started with, the last one holds.
 */
export function roomIn(limit: number, flags: string): number {
  const megabytes = (name: string): number =>
    Number(
      [...flags.replaceAll('_', '-').matchAll(new RegExp(`--max-${name}-space-size=(\\d+)`, 'g'))].at(-1)?.[1] ?? 0,
    );
  // The young generation is three semi-spaces.
  return Math.min(megabytes('old') * MIB || limit - (3 * megabytes('semi') * MIB || YOUNG_SHARE * limit), limit);
}

/** Throws if the heap has no room for `needed` more bytes. */
export function checkMemory(needed = 0): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  const room = roomIn(limit, `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`);
  if (used + needed <= USABLE_SHARE * room) return;
  throw new NetmendError(
    `The network is too large for the ${Math.round(room / MIB)} MB of memory that Node.js may use; a million short lines take about 1,200 MB. ` +
      `Nothing was written. repair and check need little with --tile-lines 8000. Or, if the machine has the memory, allow more: ` +
      `NODE_OPTIONS=--max-old-space-size=${2 * Math.round(Math.max(room, used + needed) / MIB)}`,
  );
}

/** A few lines always fit, and to ask V8 would slow the start. */
function checkRoomFor(lines: number): void {
  if (lines > 2000) checkMemory(lines * BYTES_PER_LINE);
}

export function checkRoomForGraph(geojson: unknown): void {
  const features = Array.isArray(geojson) ? geojson : (geojson as { features?: unknown } | null)?.features;
  let lines = 0;
  for (const feature of Array.isArray(features) ? features : [geojson]) {
    const geometry = feature?.geometry ?? feature;
    if (geometry?.type === 'LineString') lines++;
    else if (geometry?.type === 'MultiLineString') lines += geometry.coordinates?.length ?? 0;
  }
  checkRoomFor(lines);
}

export function checkRoomForCopy(network: Network): void {
  checkRoomFor(network.size);
}
