import type { Format } from '../format.js';

export const PARQUET: Format = {
  name: 'GeoParquet',
  // The second mark is that of an encrypted file, which the reader explains.
  recognises: (head) => /^PAR[1E][^ -~]|^PAR1$/.test(head.toString('latin1', 0, 5)),
  extension: /\.(?:geo)?parquet$/i,
  reader: async () => (await import('./read.js')).readParquet,
  writer: async () => (await import('./write.js')).writeParquet,
};
