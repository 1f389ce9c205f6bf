// Times `simplify` against `repair` on Gothenburg and on any files that are named, and on a city ten times the size.
//
//     npm run bench:simplify -- [--runs 3] [streets.geojson ...]

import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Feature, FeatureCollection, LineString } from 'geojson';
import { local, race, scratch, type Tool } from './measure.js';
import { gothenburgPath } from './networks/gothenburg.js';
import { printTable, type Row } from './table.js';

const MOST_AGAINST_REPAIR = 3;
const MOST_FOR_TEN_TIMES = 12;

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const runs = Number(values.runs);

const command = (name: string, ...flags: string[]): Tool => ({
  name,
  command: (input, output) => [
    process.execPath,
    local('../dist/cli/netmend.cjs'),
    name,
    input,
    '-o',
    output,
    '-q',
    ...flags,
  ],
});

/** Copies of Gothenburg's middle, side by side along its parallel, so that each has the same shapes. */
function middleOfGothenburg(copies: number): string {
  const { features }: FeatureCollection = JSON.parse(readFileSync(gothenburgPath(), 'utf8'));
  const isInMiddle = (feature: Feature): feature is Feature<LineString> =>
    feature.geometry.type === 'LineString' && Math.abs(feature.geometry.coordinates[0][0] - 11.97) < 0.025;
  const shifted = Array.from({ length: copies }, (_, copy) =>
    features.filter(isInMiddle).map(({ properties, geometry }) => ({
      type: 'Feature',
      properties,
      geometry: { type: 'LineString', coordinates: geometry.coordinates.map(([x, y]) => [x + copy / 4, y]) },
    })),
  );
  const path = join(scratch, `middle-${copies}.geojson`);
  writeFileSync(path, JSON.stringify({ type: 'FeatureCollection', features: shifted.flat() }));
  return path;
}

const OSM = ['--profile', 'osm'];
const cities = [
  { name: 'Gothenburg', path: gothenburgPath(), flags: OSM },
  ...positionals.map((path) => ({ name: basename(path), path, flags: [] })),
];
const verdict = (ratio: number, most: number): string =>
  `${ratio.toFixed(1)} (${ratio <= most ? 'within' : 'OVER'} ${most})`;

printTable(
  `Whole commands, median of ${runs}`,
  cities.map(({ name, path, flags }): Row => {
    const tools = [command('repair', '-t', '1', ...flags), command('simplify', ...flags)];
    const [mended, simplified] = race(
      tools.map((tool) => [tool, path]),
      runs,
    );
    return {
      City: name,
      'repair, s': mended.seconds.toFixed(1),
      'simplify, s': simplified.seconds.toFixed(1),
      'simplify, MB': simplified.megabytes ?? '',
      Ratio: verdict(simplified.seconds / mended.seconds, MOST_AGAINST_REPAIR),
    };
  }),
);

const [once, tenfold] = race(
  [1, 10].map((copies) => [command('simplify', ...OSM), middleOfGothenburg(copies)]),
  runs,
);
printTable('Ten times the size', [
  {
    'Once, s': once.seconds.toFixed(1),
    'Ten times, s': tenfold.seconds.toFixed(1),
    Ratio: verdict(tenfold.seconds / once.seconds, MOST_FOR_TEN_TIMES),
  },
]);
