// Whole-process time and peak memory, beside the floor and the peers.
// usage: npm run bench -- [FILE] [--only peers,steps,scale,shapes] [--sizes 10000,100000] [--shape WORDS] [--runs N] [--json FILE]

import { readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { measure, race, scratch, type Tool } from './measure.js';
import { damage } from './networks/damage.js';
import { gothenburgPath } from './networks/gothenburg.js';
import { type Line, linesOf, writeLines } from './networks/lines.js';
import { ENCLOSURE_SHAPES, SHAPES, type Shape } from './networks/shapes.js';
import { gridCity, soundLines } from './networks/sound.js';
import { score, spellScore } from './score.js';
import { printTable, type Row, saveJSON } from './table.js';
import { floor, lineMerger, mapshaper, mapshaperTwice, netmend, peers, repair, stages, thorough } from './tools.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    sizes: { type: 'string', default: '10000,100000' },
    shape: { type: 'string', default: '' },
    runs: { type: 'string', default: '5' },
    json: { type: 'string', default: 'out/speed.json' },
  },
});
const file = positionals[0] && resolve(process.env.INIT_CWD ?? '.', positionals[0]);
const runs = Number(values.runs);
const tables: Record<string, Row[]> = {};

const round = (value: number): number => Number(value.toFixed(2));
const linesIn = (path: string): Line[] => linesOf(JSON.parse(readFileSync(path, 'utf8')));
const scratchFile = (name: string): string => join(scratch, `input-${name}.geojson`);

function report(title: string, rows: Row[]): void {
  tables[title] = rows;
  printTable(title, rows);
}

function compare(title: string, input: string, tools: Tool[], judge: (output: string) => Row): void {
  const results = race(
    tools.map((tool) => [tool, input]),
    runs,
  );
  report(
    title,
    results.map(({ seconds, megabytes, output }, i) => ({
      Tool: tools[i].name,
      Seconds: round(seconds),
      'x floor': round(seconds / results[0].seconds),
      'Peak MB': megabytes ?? '',
      ...(i > 0 && judge(output)),
    })),
  );
}

const countLines = (output: string): Row => ({ 'Lines left': linesIn(output).length });

function compareWithPeers(): void {
  const tools = [
    floor,
    repair,
    thorough,
    ...peers().flatMap((peer) => (peer === mapshaper ? [peer, mapshaperTwice] : peer)),
  ];
  if (file) compare(`${basename(file)} as it is`, file, tools, countLines);
  const name = file ? basename(file) : 'Gothenburg';
  const sound = soundLines(file ?? gothenburgPath());
  const networks: [string, Line[], boolean][] = [
    [name, sound, false],
    [name, sound, true],
  ];
  if (!file) networks.push(['A seeded city', gridCity(15_000, 6), false]);
  for (const [title, lines, rough] of networks) {
    const damaged = damage(lines, { rough });
    compare(
      `${title} with ${damaged.faults.length} ${rough ? 'rough' : 'tidy'} faults, ${damaged.lines.length} lines`,
      writeLines(scratchFile('damaged'), damaged.lines),
      tools,
      (output) => spellScore(score(linesIn(output), damaged)),
    );
  }
  const pieces = sound.flatMap((line) => line.slice(1).map((vertex, i) => [line[i], vertex]));
  const contractors = [floor, netmend('remove-false-nodes'), lineMerger];
  compare(
    `Contracting ${name}, cut into ${pieces.length} segments`,
    writeLines(scratchFile('pieces'), pieces),
    contractors,
    countLines,
  );
}

function stageRow(input: string): Row {
  return Object.fromEntries(
    Object.entries<number>(JSON.parse(measure(stages('repair'), input).printed)).map(([stage, seconds]) => [
      stage,
      round(seconds),
    ]),
  );
}

function timeSteps(): void {
  const input = file ?? gothenburgPath();
  const steps = [
    'removeFalseNodes',
    'closeGaps',
    'extendLines',
    'trimOvershoots',
    'splitAtJunctions',
    'removeDuplicates',
    'mergeNodes',
    'repair',
    'diagnose',
    'suggestTolerance',
    'enclosures',
  ];
  const rows = steps.map((step) => {
    const samples: number[] = Array.from(
      { length: runs },
      () => JSON.parse(measure(stages(step), input).printed)[step],
    );
    return { Function: step, Seconds: round(samples.sort((a, b) => a - b)[(runs - 1) >> 1]) };
  });
  report(`Each function alone on ${file ? basename(file) : 'Gothenburg'}, first call in a fresh process`, rows);
}

function scale(): void {
  const wholeRows: Row[] = [];
  const stageRows: Row[] = [];
  for (const size of values.sizes.split(',').map(Number)) {
    const { lines } = damage(gridCity(size, 0));
    const spaces = ['planar', 'geographic'] as const;
    const inputs = spaces.map((space) => writeLines(scratchFile(space), lines, space));
    const results = race(
      [repair, floor].flatMap((tool) => inputs.map((input): [Tool, string] => [tool, input])),
      runs,
    );
    spaces.forEach((space, i) => {
      const [{ seconds, megabytes }, bare] = [results[i], results[i + 2]];
      wholeRows.push({
        Lines: lines.length,
        Space: space,
        Seconds: round(seconds),
        'x floor': round(seconds / bare.seconds),
        'x planar': round(seconds / results[0].seconds),
        'Peak MB': megabytes ?? '',
        "Floor's MB": bare.megabytes ?? '',
      });
      stageRows.push({ Lines: lines.length, Space: space, ...stageRow(inputs[i]) });
    });
    for (const input of inputs) rmSync(input);
  }
  report('The whole process, on seeded cities of short lines', wholeRows);
  report('Seconds for each stage of the library', stageRows);
}

/** Ten times the input may cost this many times the time. */
const MOST_GROWTH = 15;
const MOST_SECONDS = 120;

/** For each tool, the seconds at the shape's size, and their ratio to those at a tenth of it. */
function growthOf({ name, n, lines }: Shape, tools: Record<string, Tool>): Row {
  const inputs = [n / 10, n].map((size) => writeLines(scratchFile(String(size)), lines(size)));
  const row: Row = { Shape: name, n };
  for (const [mode, tool] of Object.entries(tools)) {
    const [small, large] = race(
      inputs.map((input) => [tool, input]),
      Math.min(runs, 3),
      MOST_SECONDS,
    );
    const ratio = large.seconds / small.seconds;
    row[`${mode}: seconds`] = Number.isFinite(large.seconds) ? round(large.seconds) : `over ${MOST_SECONDS}`;
    row[`${mode}: ratio`] = ratio <= MOST_GROWTH ? round(ratio) : `${round(ratio)}, too much`;
    if (!(ratio <= MOST_GROWTH)) process.exitCode = 1;
  }
  return row;
}

function hardShapes(): void {
  const isChosen = ({ name }: Shape): boolean => name.includes(values.shape);
  const repairs = SHAPES.filter(isChosen).map((shape) => {
    const flags = ['--tolerance', String(shape.tolerance ?? 1)];
    return growthOf(shape, { Plain: netmend('repair', ...flags), Thorough: netmend('repair', ...flags, '--thorough') });
  });
  const blocks = ENCLOSURE_SHAPES.filter(isChosen).map((shape) =>
    growthOf(shape, { Enclosures: netmend('enclosures') }),
  );
  if (repairs.length + blocks.length === 0) throw new Error(`No shape has "${values.shape}" in its name.`);
  if (repairs.length > 0) report('Ten times the input, on hard shapes', repairs);
  if (blocks.length > 0) report('Ten times the input, on shapes that are hard for enclosures', blocks);
}

const SUITES: Record<string, () => void> = { peers: compareWithPeers, steps: timeSteps, scale, shapes: hardShapes };
const chosen = values.only?.split(',') ?? (file ? ['peers', 'steps'] : Object.keys(SUITES));
const unknown = chosen.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from ${Object.keys(SUITES).join(', ')}.`);
for (const name of chosen) SUITES[name]();
saveJSON(values.json, { runs, tables });
