// When V8 runs out of heap it aborts with a stack dump. So a large file gets a larger heap where the machine has one to
// give, and past that the command stops by itself, in time to say why.

import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import type { Network } from '../network/types.js';
import { NetmendError } from '../support/errors.js';

const MIB = 2 ** 20;
/** V8 counts its young generation in the limit, though nothing can stay there. */
const YOUNG_GENERATION = 48 * MIB;
/** Closer to the limit than this, the collector takes nearly all the time. */
const USABLE_SHARE = 0.85;
/** What the graph and the indexes of a repair add for each line, as measured on short lines. */
const BYTES_PER_LINE = 800;
/** A run can need this many times the size of its file. */
const HEAP_PER_FILE_BYTE = 12;

/** Throws if the heap has no room for `needed` more bytes. */
export function checkMemory(needed = 0): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  const room = limit - YOUNG_GENERATION;
  if (used + needed <= USABLE_SHARE * room) return;
  throw new NetmendError(
    `The network is too large for the ${Math.round(room / MIB)} MB of memory that Node.js may use; a million short lines take about 1,200 MB. ` +
      `Nothing was written. Split the input by area or, if the machine has the memory, allow more: ` +
      `NODE_OPTIONS=--max-old-space-size=${2 * Math.round(Math.max(room, used + needed) / MIB)}`,
  );
}

export function checkRoomForGraph(geojson: unknown): void {
  const features = Array.isArray(geojson) ? geojson : (geojson as { features?: unknown } | null)?.features;
  let lines = 0;
  for (const feature of Array.isArray(features) ? features : [geojson]) {
    const geometry = feature?.geometry ?? feature;
    if (geometry?.type === 'LineString') lines++;
    else if (geometry?.type === 'MultiLineString') lines += geometry.coordinates?.length ?? 0;
  }
  checkMemory(lines * BYTES_PER_LINE);
}

export function checkRoomForCopy(network: Network): void {
  checkMemory(network.size * BYTES_PER_LINE);
}

/** Runs the same command in a process with a larger heap if the input may need one, and says whether it did. */
export async function rerunWithLargerHeap(inputBytes: number): Promise<boolean> {
  const limit = getHeapStatistics().heap_size_limit;
  if (inputBytes * HEAP_PER_FILE_BYTE < limit) return false;
  const chosen = /max[-_](old[-_]space|heap)[-_]size/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
  const available = 0.75 * Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  if (chosen || available <= limit) return false;

  const { spawn } = await import('node:child_process');
  const heap = `--max-old-space-size=${Math.floor(available / MIB)}`;
  const child = spawn(process.execPath, [...process.execArgv, heap, ...process.argv.slice(1)], { stdio: 'inherit' });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of signals) process.on(signal, forward);
  const [code, signal] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) => {
    child.on('error', reject).on('exit', (...ending) => resolve(ending));
  });
  for (const each of signals) process.off(each, forward);
  if (signal === 'SIGKILL' || signal === 'SIGABRT') {
    throw new NetmendError(
      'The run was killed, most likely because the machine ran out of memory. Split the input by area.',
    );
  }
  if (signal) process.kill(process.pid, signal);
  process.exitCode = code ?? 2;
  return true;
}
