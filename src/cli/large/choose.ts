// Whether an input is read whole or in tiles.

import { statSync } from 'node:fs';
import type { AnyFeature } from '../../files/batches.js';
import type { FeatureStream } from '../../files/input/feature-stream.js';
import { splitLayer } from '../../files/layers.js';
import { readFeatureStream } from '../../files/read-features.js';
import { positionLists } from '../../geojson/features.js';
import { NetmendError } from '../../support/errors.js';
import type { Flags } from '../flags/index.js';
import { inputOptions, readInput } from '../inputs.js';
import type { Terminal } from '../terminal.js';

/** Between these sizes of a file, and for a pipe, its features are counted. */
export const SMALL_BYTES = 4e6;
const LARGE_BYTES = 100e6;
/** A whole run of this size takes about half a gigabyte. */
const MOST_LINES = 250_000;
const MOST_VERTICES = 3e6;

export type Choice = { document: unknown } | { stream: FeatureStream | undefined };

/** Undefined for a pipe. */
export function sizeOf(path: string): number | undefined {
  try {
    const stats = path === '-' ? undefined : statSync(splitLayer(path)[0]);
    return stats?.isFile() ? stats.size : undefined;
  } catch {
    // Reading it will say what is wrong.
    return 0;
  }
}

async function lookAhead(stream: FeatureStream): Promise<Choice> {
  const rest = stream.batches[Symbol.asyncIterator]();
  const taken: AnyFeature[][] = [];
  for (let lines = 0, vertices = 0; lines <= MOST_LINES && vertices <= MOST_VERTICES; ) {
    const { done, value: batch } = await rest.next();
    if (done) return { document: { ...stream.members, features: taken.flat() } };
    taken.push(batch);
    for (const { geometry } of batch) {
      for (const list of geometry?.type === 'LineString' ? [geometry.coordinates] : positionLists(geometry)) {
        lines++;
        vertices += list?.length ?? 0;
      }
    }
  }
  async function* batches(): AsyncGenerator<AnyFeature[]> {
    for (let batch = taken.shift(); batch; batch = taken.shift()) yield batch;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return { stream: { ...stream, batches: batches() } };
}

export async function chooseRun(input: string, flags: Flags, terminal: Terminal): Promise<Choice> {
  const asking = (['tileLines', 'work', 'queue'] as const).find((name) => flags[name] !== undefined);
  if (asking && flags.report !== undefined) {
    throw new NetmendError(
      `--report draws the whole network in one page, so it does not go with \`${asking}\`. Write the changes or findings as a layer instead.`,
    );
  }
  const size = sizeOf(input);
  if (!asking && (flags.report !== undefined || (size ?? Infinity) < SMALL_BYTES))
    return { document: await readInput(input, flags, terminal) };
  if (asking || (size ?? 0) > LARGE_BYTES) return { stream: undefined };
  let isLooking = true;
  const { onProgress, ...options } = inputOptions(flags, terminal);
  const whileLooking = (message: string): void => (isLooking ? onProgress?.(message) : undefined);
  const choice = await lookAhead(await readFeatureStream(input, { ...options, onProgress: whileLooking }));
  isLooking = false;
  return choice;
}
