// Other programs that write what we read and read what we write, and what the tests of the formats share.

import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { readFeatures, writeFeatures } from '../../../src/files/index.js';
import { file, folder } from '../drivers/files.js';

function installed(name, isThere) {
  if (!isThere) console.warn(`The tests that ${name} judges are skipped: it is not installed.`);
  return isThere;
}
const runs = (program, ...words) => spawnSync(program, words).status === 0;

export const hasGdal = () => installed('GDAL (gdal-bin)', runs('ogr2ogr', '--version'));
export const hasOsmium = () => installed('osmium (osmium-tool)', runs('osmium', '--version'));

export function findPyproj() {
  const python = ['/usr/bin/python3', 'python3'].find((program) => runs(program, '-c', 'import pyproj'));
  return installed('pyproj (python3-pyproj)', python);
}

/** A function from SQL to rows. Parquet and JSON are built in, and nothing else may be fetched. */
export async function openDuckDb() {
  const module = await import('@duckdb/node-api').catch(() => undefined);
  if (!installed('DuckDB (@duckdb/node-api)', module)) return undefined;
  const settings = { autoinstall_known_extensions: 'false', autoload_known_extensions: 'false', threads: '1' };
  const connection = await (await module.DuckDBInstance.create(':memory:', settings)).connect();
  return async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJson();
}

export const run = (program, ...words) =>
  execFileSync(program, words, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });

export async function load(path, options = {}) {
  const warnings = [];
  const collection = await readFeatures(path, { ...options, onWarning: (message) => warnings.push(message) });
  const { features, netmend: schema } = collection;
  return {
    collection,
    features,
    schema,
    warnings,
    rows: features.map(({ properties }) => properties),
    shapes: features.map(({ geometry }) => geometry),
    types: Object.fromEntries((schema?.columns ?? []).map(({ name, type }) => [name, type])),
  };
}

export const loadText = (content, name, options) => load(file(content, name), options);

export async function save(collection, name) {
  const path = join(folder(), name);
  const warnings = [];
  await writeFeatures(path, collection, { onWarning: (message) => warnings.push(message) });
  return { path, warnings };
}

export const lineOf = (...coordinates) => ({ type: 'LineString', coordinates });

/** A collection with these properties, each on a line of its own. */
export function withRows(rows, members = {}) {
  const features = rows.map((properties, i) => ({
    type: 'Feature',
    properties,
    geometry: lineOf([i, 0], [i + 1, 0.5]),
  }));
  return { type: 'FeatureCollection', ...members, features };
}

const quoteXml = (text) => String(text).replace(/[&<"\n]/g, (character) => `&#${character.charCodeAt(0)};`);

export const osmNode = (id, lon, lat) => `<node id="${id}" version="1" lon="${lon}" lat="${lat}"/>`;

export function osmWay(id, refs, tags = { highway: 'path' }) {
  const nodes = refs.map((ref) => `<nd ref="${ref}"/>`);
  const pairs = Object.entries(tags).map(([k, v]) => `<tag k="${quoteXml(k)}" v="${quoteXml(v)}"/>`);
  return `<way id="${id}" version="1">${nodes.join('')}${pairs.join('')}</way>`;
}

export const osmXml = (elements) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n${elements.join('\n')}\n</osm>\n`;
