import type { Format } from '../format.js';

export const GEOPACKAGE: Format = {
  name: 'a GeoPackage',
  recognises: (head) => head.toString('latin1', 0, 16) === 'SQLite format 3\0',
  extension: /\.gpkg$/i,
  reader: async () => (await import('./read.js')).readGeoPackage,
  writer: async () => (await import('./write.js')).writeGeoPackage,
};
