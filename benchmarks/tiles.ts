// Large inputs: a million lines beside the floor and mapshaper, growth beyond that, and the share of one process.
// usage: npm run bench:tiles -- [--sizes 2000000,20000000] [--runs N] [--only peers,growth] [--inputs FOLDER] [--json FILE]

import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { extname, join, resolve } from 'node:path';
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
  const tools = [floor, repair, ...peers().filter(({ name }) => name === 'mapshaper')];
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

const COUNTRY = { lines: 300e6, workers: 100 };

/** The same lines as GeoParquet, which one process must read and write. */
async function asParquet(input: string): Promise<string> {
  const path = input.replace(/geojson$/, 'parquet');
  const { readFeatureStream, writeFeatureStream } = await import('../src/files/index.js');
  if (!existsSync(path)) await writeFeatureStream(path, await readFeatureStream(input));
  return path;
}

function inStages(input: string) {
  const output = join(scratch, `mended${extname(input)}`);
  const staged: Tool = {
    name: 'stages',
    command: () => [process.execPath, local('runners/tile-stages.mjs'), input, output],
  };
  const { seconds, megabytes, printed } = measure(staged, input);
  rmSync(output);
  const { lines, stages }: { lines: number; stages: Record<string, number> } = JSON.parse(printed);
  const alone = stages.reading + stages.between + stages.writing;
  // As seconds of one core.
  const inTasks = (Object.values(stages).reduce((sum, each) => sum + each) - alone) * availableParallelism();
  const name = { Lines: lines, Format: extname(input).slice(1) };
  return { name, gigabytes: statSync(input).size / 1e9, seconds, megabytes, stages, alone, inTasks };
}

async function growth(): Promise<void> {
  const inputs = values.sizes.split(',').map((size) => country(Number(size)));
  const runs = [...inputs, await asParquet(inputs[0])].map(inStages);
  report(
    'Growth',
    runs.map(({ name, gigabytes, seconds, megabytes }) => ({
      ...name,
      'File GB': round(gigabytes),
      Seconds: round(seconds),
      'x the first': round(seconds / runs[0].seconds),
      'Peak MB': megabytes ?? '',
    })),
  );
  const names = [...new Set(runs.flatMap(({ stages }) => Object.keys(stages)))];
  report(
    'Seconds for each stage',
    runs.map(({ name, stages }) => ({
      ...name,
      ...Object.fromEntries(names.map((stage) => [stage, round(stages[stage] ?? 0)])),
    })),
  );
  report(
    `The share of one process, and an estimate for ${COUNTRY.lines / 1e6} million lines on ${COUNTRY.workers} cores`,
    runs.map(({ name, alone, inTasks }) => ({
      ...name,
      Alone: `${round((100 * alone) / (alone + inTasks))}%`,
      'Minutes alone': round((alone * COUNTRY.lines) / name.Lines / 60),
      'Minutes in tasks': round((inTasks * COUNTRY.lines) / name.Lines / COUNTRY.workers / 60),
    })),
  );
}

const SUITES: Record<string, () => void | Promise<void>> = { peers: besidePeers, growth };
const chosen = values.only.split(',');
const unknown = chosen.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from ${Object.keys(SUITES).join(', ')}.`);
for (const name of chosen) await SUITES[name]();
saveJSON(values.json, { runs: Number(values.runs), tables });
