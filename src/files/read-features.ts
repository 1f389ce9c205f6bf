import type { FeatureCollection, Geometry } from 'geojson';
import { checkedFeatures } from '../geojson/features.js';
import { readGeoJSON } from './geojson/read.js';

/** The features of a file, or of standard input for `-`. */
export async function readFeatures(path: string): Promise<FeatureCollection<Geometry | null>> {
  const { features, collection } = checkedFeatures(await readGeoJSON(path, { warn() {}, progress() {} }));
  return { type: 'FeatureCollection', ...collection, features };
}
