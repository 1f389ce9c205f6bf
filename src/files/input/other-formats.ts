// Recognises what netmend does not read.

import { NetmendError } from '../../support/errors.js';
import { CSV } from '../csv/format.js';
import { formatNamed } from '../formats.js';
import { conversion, type OtherFormat } from './conversion.js';
import { utf16Of } from './decode.js';
import { nameOf } from './source.js';

/** By their first bytes, read as Latin-1. */
const BINARY_FORMATS: [(head: string) => boolean, OtherFormat][] = [
  [(head) => head.startsWith('fgb') && head.startsWith('fgb', 4), { name: 'a FlatGeobuf file', extension: 'fgb' }],
  [(head) => /^\s*0\s+SECTION\s/.test(head), { name: 'a DXF drawing', extension: 'dxf' }],
  [(head) => /^!table\s/i.test(head), { name: 'a MapInfo table', extension: 'tab' }],
];

const TEXT_FORMATS: [RegExp, OtherFormat][] = [
  [/^<.*<kml[\s>]|^<kml[\s>]/s, { name: 'KML', extension: 'kml', layered: true }],
  [
    /^<.*<gpx[\s>]|^<gpx[\s>]/s,
    { name: 'GPX', extension: 'gpx', source: (file) => `${file} tracks`, note: 'For routes, end it with "routes".' },
  ],
  [/^<.*opengis\.net\/gml/s, { name: 'GML', extension: 'gml', layered: true }],
];

/** Packings and encodings that need another tool than ogr2ogr. */
const WRAPPERS: [start: string, name: string, command: string][] = [
  ['\x1f\x8b', 'packed with gzip twice', 'gunzip'],
  ['BZh', 'packed with bzip2', 'bunzip2'],
  ['\xfd7zXZ', 'packed with xz', 'unxz'],
  ['\x28\xb5\x2f\xfd', 'packed with Zstandard', 'unzstd'],
  ['\xff\xfe\0\0', 'in UTF-32', 'iconv -f UTF-32 -t UTF-8'],
  ['\0\0\xfe\xff', 'in UTF-32', 'iconv -f UTF-32 -t UTF-8'],
];

/** Throws if the first bytes are those of another format. */
export function refuseOtherBytes(head: Buffer, path: string, gzipped: boolean): void {
  const bytes = head.toString('latin1');
  if (/\.(?:dbf|prj|cpg)$/i.test(path)) throw new NetmendError(`${path} is a part of a Shapefile. Name its .shp file.`);
  for (const [matches, format] of BINARY_FORMATS) if (matches(bytes)) throw conversion(format, path, gzipped);
  for (const [start, name, command] of WRAPPERS) {
    if (bytes.startsWith(start))
      throw new NetmendError(`${nameOf(path)} is ${name}. Pass it through ${command} first.`);
  }
  const text = new TextDecoder(utf16Of(head) ?? 'utf-8').decode(head).trimStart();
  for (const [pattern, format] of TEXT_FORMATS) if (pattern.test(text)) throw conversion(format, path, gzipped);
  if (text.startsWith('<')) {
    throw new NetmendError(
      `${nameOf(path)} is HTML or XML of no format that netmend reads. A failed download often leaves such a page.`,
    );
  }
  if (text.startsWith('version https://git-lfs')) {
    throw new NetmendError(`${nameOf(path)} is a Git LFS pointer, not the data. Fetch the file with: git lfs pull`);
  }
  const named = formatNamed(path);
  // JSON may follow a byte-order mark, or be a sequence.
  if (named && named !== CSV && !/^.?[[{]/s.test(text)) {
    throw new NetmendError(`${path} is damaged, or of another format: it does not start as its name says it should.`);
  }
}

/** Throws if the document is another format that is written in JSON. */
export function refuseOtherJSON(document: unknown, path: string, gzipped: boolean): void {
  const { type, features, elements, geometryType } = (document ?? {}) as Record<string, unknown>;
  if (type === 'Topology') throw conversion({ name: 'TopoJSON', extension: 'topojson', layered: true }, path, gzipped);
  if (type !== undefined) return;
  if (Array.isArray(features) && (geometryType || features[0]?.attributes || features[0]?.geometry?.paths)) {
    throw conversion({ name: 'Esri JSON', extension: 'json', prefix: 'ESRIJSON:' }, path, gzipped);
  }
  if (Array.isArray(elements)) {
    throw new NetmendError(
      `${nameOf(path)} is Overpass JSON, not GeoJSON. Export it as GeoJSON from Overpass Turbo, or run the query with ` +
        '[out:xml] and (._;>;); out; netmend reads the XML that it gives.',
    );
  }
}
