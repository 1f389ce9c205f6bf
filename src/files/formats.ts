// The formats beside GeoJSON. The first that recognises an input reads it. A format's code loads only when it is used.

import { CSV } from './csv/format.js';
import type { Format } from './format.js';
import { GEOPACKAGE } from './geopackage/format.js';
import { OSM_PBF, OSM_XML } from './osm/format.js';
import { PARQUET } from './parquet/format.js';
import { SHAPEFILE, ZIPPED_SHAPEFILE } from './shapefile/format.js';

export const FORMATS: Format[] = [GEOPACKAGE, SHAPEFILE, ZIPPED_SHAPEFILE, PARQUET, OSM_PBF, OSM_XML, CSV];

/** The format that an output's name asks for, or undefined for GeoJSON. */
export function formatNamed(path: string | undefined): Format | undefined {
  const name = path?.replace(/\.gz$/i, '') ?? '';
  return FORMATS.find(({ extension }) => extension.test(name));
}
