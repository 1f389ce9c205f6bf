export type { ReadOptions as ReadFileOptions } from './format.js';
export type { FeatureStream } from './input/feature-stream.js';
export { readFeatureStream, readFeatures } from './read-features.js';
export {
  type FeatureSource,
  type WriteOptions as WriteFileOptions,
  writeFeatureStream,
  writeFeatures,
} from './write-features.js';
