import type { Feature, Geometry } from 'geojson';

export type AnyFeature = Feature<Geometry | null>;

export type Batches = AsyncIterable<AnyFeature[]> | Iterable<AnyFeature[]>;

/** Enough to make the cost of an `await` vanish, and few enough to die young. */
export const BATCH_FEATURES = 200;

export function* inBatches(features: Iterable<AnyFeature>, size: number = BATCH_FEATURES): Generator<AnyFeature[]> {
  let batch: AnyFeature[] = [];
  for (const feature of features) {
    if (batch.push(feature) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
