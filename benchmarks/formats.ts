// How fast each format is read, against GeoJSON, and how that grows with ten times the lines.
//
//   npm run bench:formats -- [--city FILE] [--runs 9] [--only csv,parquet] [--small]
//
// The city is Salt Lake City where ../shared has it, and otherwise a made-up one of its size. Each reading is a fresh
// process, timed from the call of readFeatures to its result, so loading the format's code counts. CPU time also
// counts V8's compiler and collector threads. The tenfold city is read a third as often.

import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Feature, FeatureCollection, LineString, Position } from 'geojson';
import { writeFeatures } from '../src/files/index.js';
import { scratch } from './measure.js';
import { gridCity } from './networks/sound.js';
import { printTable, type Row, saveJSON } from './table.js';

type City = FeatureCollection<LineString>;

interface Format {
  name: string;
  extension: string;
  /** By default, netmend writes it. `stem` is the path without its extension. */
  write?(city: City, stem: string): void | Promise<void>;
}

interface Reading {
  seconds: number;
  cpuSeconds: number;
  features: number;
}

const MOST_AGAINST_GEOJSON = 2;
const MOST_FOR_TENFOLD = 12;
const SALT_LAKE_CITY = join(process.env.NETMEND_SHARED ?? '../shared', 'data', 'slc.geojson');

const { values: flags } = parseArgs({
  options: {
    city: { type: 'string' },
    runs: { type: 'string', default: '9' },
    json: { type: 'string', default: 'out/formats.json' },
    only: { type: 'string' },
    small: { type: 'boolean', default: false },
  },
});

function madeUpCity(): City {
  const features = gridCity(50_000, 0).map((coordinates, i): Feature<LineString> => {
    const properties = { u: 5e9 + i, v: 8e7 + 3 * i, key: 0, highway: ['residential', 'tertiary', 'primary'][i % 3] };
    return { type: 'Feature', properties, geometry: { type: 'LineString', coordinates } };
  });
  return { type: 'FeatureCollection', features };
}

/** Copies side by side, so that no two share a coordinate. */
function tenfold(city: City): City {
  const xs = city.features.map(({ geometry }) => geometry.coordinates[0][0]).sort((a, b) => a - b);
  const step = 1.1 * (xs[xs.length - 1] - xs[0]);
  const copy = (_: unknown, n: number): Feature<LineString>[] =>
    city.features.map((feature) => {
      const coordinates = feature.geometry.coordinates.map(([x, y]) => [x + n * step, y]);
      return { ...feature, geometry: { type: 'LineString', coordinates } };
    });
  return { ...city, features: Array.from({ length: 10 }, copy).flat() };
}

/** As osmium lays it out. Metres become degrees at 100 km each, and every property a tag. */
function writeOsmXml({ features }: City, stem: string): void {
  const quoted = (value: unknown): string => `"${String(value).replace(/[&<"]/g, (c) => `&#${c.charCodeAt(0)};`)}"`;
  const degrees = (metres: number): string => quoted(((metres / 1e5) % 90).toFixed(7));
  const ids = new Map<string, number>();
  const idOf = ([x, y]: Position): number => {
    const place = `lat=${degrees(y)} lon=${degrees(x)}`;
    return ids.get(place) ?? ids.set(place, ids.size + 1).size;
  };
  const ways = features.map(({ geometry, properties }, i) => {
    const refs = geometry.coordinates.map((position) => `    <nd ref="${idOf(position)}"/>\n`);
    const tags = Object.entries({ highway: 'road', ...properties }).map(
      ([k, v]) => `    <tag k=${quoted(k)} v=${quoted(v)}/>\n`,
    );
    return `  <way id="${i + 1}">\n${refs.join('')}${tags.join('')}  </way>\n`;
  });
  const nodes = [...ids].map(([place, id]) => `  <node id="${id}" ${place}/>\n`);
  writeFileSync(
    `${stem}.osm`,
    `<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n${nodes.join('')}${ways.join('')}</osm>\n`,
  );
}

const FORMATS: Format[] = [
  { name: 'GeoJSON', extension: 'geojson' },
  { name: 'GeoPackage', extension: 'gpkg' },
  { name: 'Shapefile', extension: 'shp' },
  { name: 'GeoParquet', extension: 'parquet' },
  { name: 'CSV with a .csvt', extension: 'csv' },
  {
    name: 'CSV alone',
    extension: 'alone.csv',
    async write(city, stem) {
      if (!existsSync(`${stem}.csv`)) await writeFeatures(`${stem}.csv`, city);
      copyFileSync(`${stem}.csv`, `${stem}.alone.csv`);
    },
  },
  { name: 'OpenStreetMap XML', extension: 'osm', write: writeOsmXml },
  {
    name: 'OpenStreetMap PBF',
    extension: 'pbf',
    write(city, stem) {
      if (!existsSync(`${stem}.osm`)) writeOsmXml(city, stem);
      const { status, stderr } = spawnSync('osmium', ['cat', `${stem}.osm`, '-o', `${stem}.pbf`]);
      if (status !== 0) throw new Error(`osmium failed: ${stderr}`);
    },
  },
];

const READER = `
  const { readFeatures } = await import(process.argv[1]);
  const [start, used] = [performance.now(), process.cpuUsage()];
  const { features } = await readFeatures(process.argv[2]);
  const { user, system } = process.cpuUsage(used);
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, cpuSeconds: (user + system) / 1e6, features: features.length }));`;

function read(path: string, expected: number): Reading {
  const entry = new URL('../dist/files/index.js', import.meta.url).href;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', READER, entry, path]);
  if (status !== 0) throw new Error(`${path} was not read: ${stderr}`);
  const reading: Reading = JSON.parse(String(stdout));
  if (reading.features !== expected) throw new Error(`${path} gave ${reading.features} of ${expected} features.`);
  return reading;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

/** The formats take turns, so a slow spell of the machine hits all alike. */
async function race(
  formats: Format[],
  city: City,
  name: string,
  runs: number,
): Promise<(Omit<Reading, 'features'> & { megabytes: number })[]> {
  const stem = join(scratch, name);
  for (const { extension, write } of formats)
    await (write ? write(city, stem) : writeFeatures(`${stem}.${extension}`, city));
  const rounds = Array.from({ length: runs }, () =>
    formats.map(({ extension }) => read(`${stem}.${extension}`, city.features.length)),
  );
  return formats.map(({ extension }, i) => ({
    seconds: median(rounds.map((round) => round[i].seconds)),
    cpuSeconds: median(rounds.map((round) => round[i].cpuSeconds)),
    megabytes: (statSync(`${stem}.${extension}`).size + (extension === 'shp' ? statSync(`${stem}.dbf`).size : 0)) / 1e6,
  }));
}

const hasOsmium = spawnSync('osmium', ['--version']).status === 0;
if (!hasOsmium) console.log('PBF is left out: osmium, which writes it, is not installed.');
const formats = FORMATS.filter(({ extension }) => hasOsmium || extension !== 'pbf').filter(
  ({ extension }) => extension === 'geojson' || (flags.only?.split(',').some((end) => extension.endsWith(end)) ?? true),
);
const source = flags.city ?? (existsSync(SALT_LAKE_CITY) ? SALT_LAKE_CITY : undefined);
const city: City = source ? JSON.parse(readFileSync(source, 'utf8')) : madeUpCity();
const runs = Number(flags.runs);
const small = await race(formats, city, 'city', runs);
const large = flags.small ? undefined : await race(formats, tenfold(city), 'tenfold', Math.ceil(runs / 3));

const rows = formats.map(({ name }, i): Row => {
  const ratio = small[i].seconds / small[0].seconds;
  const growth = large && large[i].seconds / small[i].seconds;
  if (ratio > MOST_AGAINST_GEOJSON || (growth ?? 0) > MOST_FOR_TENFOLD) process.exitCode = 1;
  return {
    Format: name,
    MB: small[i].megabytes.toFixed(1),
    Seconds: small[i].seconds.toFixed(2),
    'Against GeoJSON': ratio.toFixed(2),
    'The same, in CPU time': (small[i].cpuSeconds / small[0].cpuSeconds).toFixed(2),
    ...(growth && {
      'Ten times the lines': growth.toFixed(1),
      'That in CPU time': (large[i].cpuSeconds / small[i].cpuSeconds).toFixed(1),
    }),
  };
});
printTable(
  `Reading ${source ?? 'a made-up city'}, ${city.features.length} lines: the median of ${flags.runs} runs`,
  rows,
);
saveJSON(flags.json, { source, rows });
if (process.exitCode)
  console.log(
    `A format is above ${MOST_AGAINST_GEOJSON} against GeoJSON, or ${MOST_FOR_TENFOLD} for ten times the lines.`,
  );
