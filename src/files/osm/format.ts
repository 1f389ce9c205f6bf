import type { Format } from '../format.js';

export const OSM_PBF: Format = {
  name: 'OpenStreetMap PBF',
  recognises: (head) => head[0] === 0 && head[1] === 0 && head.subarray(4, 64).includes('OSMHeader'),
  extension: /\.pbf$/i,
  reader: async () => (await import('./pbf.js')).readPbf,
};

export const OSM_XML: Format = {
  name: 'OpenStreetMap XML',
  // Without its zeros, UTF-16 reads as any other encoding does.
  recognises: (head) =>
    /^[\s\x80-\xff]*(?:<[?!].*?>\s*)?<osm[\s>/]/s.test(head.toString('latin1', 0, 8192).replaceAll('\0', '')),
  extension: /\.osm$/i,
  reader: async () => (await import('./xml.js')).readXml,
};
