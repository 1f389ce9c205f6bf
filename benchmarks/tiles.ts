// Large inputs: a million lines beside the floor and mapshaper, growth beyond that, and the share of one process.
// usage: npm run bench:tiles -- [--sizes 2000000,20000000] [--runs N] [--only peers,growth] [--inputs FOLDER] [--json FILE]

import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { local, measure, race, scratch, type Tool } from './measure.js';
import { writeCountry } from './networks/country.js';
import { printTable, type Row, saveJSON } from './table.js';
import { floor, peers, repair } from './tools.js';

const { values } = parseArgs({
  options: {
    sizes: { type: 'string', default: '2000000,20000000' },
    runs: { type: 'string', default: '3' },
    only: { type: 'string', default: 'peers,growth' },
    inputs: { type: 'string' },
    json: { type: 'string', default: 'out/tiles.json' },
  },
});
const tables: Record<string, Row[]> = {};

const round = (value: number, digits = 1): number => Number(value.toFixed(digits));

function report(title: string, rows: Row[]): void {
  tables[title] = rows;
  printTable(title, rows);
}

/** With `--inputs` they are kept, as the largest take minutes to make. */
function country(size: number): string {
  const folder = values.inputs ? resolve(process.env.INIT_CWD ?? '.', values.inputs) : scratch;
  const path = join(folder, `country-${size}.geojson`);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(path)) writeCountry(path, size);
  return path;
}

function besidePeers(): void {
  const input = country(1_000_000);
  const tools = [floor, repair, ...peers().filter(({ name }) => name.startsWith('mapshaper'))];
  const results = race(
    tools.map((tool) => [tool, input]),
    Number(values.runs),
  );
  report(
    'A million lines',
    results.map(({ seconds, megabytes }, n) => ({
      Tool: tools[n].name,
      Seconds: round(seconds),
      'x floor': round(seconds / results[0].seconds, 2),
      'Peak MB': megabytes ?? '',
    })),
  );
}

const staged: Tool = {
  name: 'stages',
  command: (input, output) => [process.execPath, local('runners/tile-stages.mjs'), input, output],
};

function growth(): void {
  const runs = values.sizes.split(',').map((size) => {
    const input = country(Number(size));
    const { seconds, megabytes, printed, output } = measure(staged, input);
    rmSync(output);
    return { size, gigabytes: statSync(input).size / 1e9, seconds, megabytes, stages: JSON.parse(printed) };
  });
  report(
    'Growth',
    runs.map(({ size, gigabytes, seconds, megabytes }) => ({
      Lines: size,
      'File GB': round(gigabytes),
      Seconds: round(seconds),
      'x the first': round(seconds / runs[0].seconds),
      'Peak MB': megabytes ?? '',
    })),
  );
  report(
    'Seconds for each stage, and the share of all work that one process does alone',
    runs.map(({ size, stages }) => {
      const entries = Object.entries<number>(stages);
      const alone = stages.reading + stages.between + stages.writing;
      const shared = (entries.reduce((sum, [, seconds]) => sum + seconds, 0) - alone) * availableParallelism();
      return {
        Lines: size,
        ...Object.fromEntries(entries.map(([stage, seconds]) => [stage, round(seconds)])),
        Alone: `${round((100 * alone) / (alone + shared))}%`,
      };
    }),
  );
}

const SUITES: Record<string, () => void> = { peers: besidePeers, growth };
const chosen = values.only.split(',');
const unknown = chosen.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from ${Object.keys(SUITES).join(', ')}.`);
for (const name of chosen) SUITES[name]();
saveJSON(values.json, { runs: Number(values.runs), tables });
