import type { FeatureCollection, Geometry } from 'geojson';
import { collectionChunks } from './geojson/serialize.js';
import { writeOutputs } from './output/write.js';

/** Replaces the file only once the new one is complete. */
export function writeFeatures(
  path: string,
  { features, ...members }: FeatureCollection<Geometry | null>,
): Promise<void> {
  return writeOutputs([{ path, chunks: collectionChunks(members, features, path) }]);
}
