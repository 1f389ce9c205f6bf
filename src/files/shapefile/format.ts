import type { Format } from '../format.js';

const FILE_CODE = '\0\0\x27\x0a';

export const SHAPEFILE: Format = {
  name: 'a Shapefile',
  recognises: (head) => head.toString('latin1', 0, 4) === FILE_CODE,
  extension: /\.shp$/i,
  reader: async () => (await import('./read.js')).readShapefile,
  writer: async () => (await import('./write.js')).writeShapefile,
  // dBase ends at 255, and two may be netmend's own.
  mostColumns: 253,
};

/** An archive is unpacked before its content picks a reader, so this only writes. */
export const ZIPPED_SHAPEFILE: Format = {
  ...SHAPEFILE,
  recognises: () => false,
  extension: /\.(?:zip|shz)$/i,
  writer: async () => (await import('./write-zipped.js')).writeZippedShapefile,
};
