import { basename } from 'node:path';
import type { FeatureCollection } from 'geojson';
import { collectionChunks } from './output/serialize.js';
import type { Output } from './output/write.js';

export function layerOutput(path: string | undefined, { features, ...members }: FeatureCollection): Output {
  return { path, chunks: collectionChunks(members, features, path) };
}

export function titleOf(input: string): string {
  return input === '-' ? 'Standard input' : basename(input);
}
