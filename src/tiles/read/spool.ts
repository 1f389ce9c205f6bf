// Reads an input from start to end in one process. The features go to the work folder in chunks.

import type { FeatureStream } from '../../files/input/feature-stream.js';
import { admitSignals } from '../../files/output/interrupts.js';
import { writeFeature } from '../partition/record.js';
import { ByteWriter } from '../work/bytes.js';
import type { Folder } from '../work/folder.js';
import { Census } from './census.js';

const MIB = 2 ** 20;
/** Small chunks give every core one of a small input, and large ones keep a large input's few. */
const LEAST_CHUNK = 4 * MIB;
const MOST_CHUNK = 24 * MIB;
const FEATURES_BETWEEN_REPORTS = 10_000;

export interface Spooled {
  /** The collection without its features. */
  members: Record<string, unknown>;
  /** The first feature of each chunk, and then the number of features. */
  chunks: number[];
  /** What the chunks' files are called, before their numbers. */
  chunkName: 'spool' | 'parsed';
  census: Census;
}

export async function spool(
  folder: Folder,
  { members, batches }: FeatureStream,
  report: (features: number) => void,
): Promise<Spooled> {
  const chunks = [0];
  const census = new Census('whole');
  const writer = new ByteWriter();
  let reported = 0;
  const endChunk = (): void => {
    folder.write(`spool-${chunks.length - 1}`, undefined, { records: writer.bytes });
    chunks.push(census.features);
    writer.length = 0;
  };
  for await (const batch of batches) {
    for (const feature of batch) {
      census.add(feature);
      writeFeature(writer, feature);
      if (writer.length >= Math.min(LEAST_CHUNK + (chunks.length * MIB) / 2, MOST_CHUNK)) endChunk();
    }
    if (census.features - reported < FEATURES_BETWEEN_REPORTS) continue;
    reported = census.features;
    report(reported);
    await admitSignals();
  }
  if (writer.length > 0) endChunk();
  return { members, chunks, chunkName: 'spool', census };
}
