// The public functions. Each takes the options of reading, of its verb, of writing and of tiles, side by side.

import { resolve } from 'node:path';
import { type Counts, DIAGNOSE_RULES, type DiagnoseOptions } from '../analysis/diagnose.js';
import type { FindingKind } from '../analysis/finding.js';
import type { ToleranceSuggestion } from '../analysis/tolerance/suggest-tolerance.js';
import { writeOutputs } from '../files/output/write.js';
import { aName } from '../files/read-features.js';
import { checkOutputs } from '../files/write-features.js';
import { aListener, type ReadOptions } from '../geojson/from-geojson.js';
import { READ_RULES } from '../geojson/reading/options.js';
import type { ChangeKind } from '../repairs/change.js';
import { REPAIR_RULES, type RepairOptions } from '../repairs/options.js';
import { NetmendError, quote } from '../support/errors.js';
import { aDistance, aFlag, checkOptions, type Rule, someNames } from '../support/options.js';
import type { WorkerOptions } from './engines/worker.js';
import { type TiledInput, withTiles } from './input.js';
import { aQueue, type SourceOptions, someJobs, TILE_RULES, type TileOptions } from './options.js';
import { diagnoseInTiles } from './results/diagnosis.js';
import { type RepairOutputs, TiledRepair } from './results/repair.js';

interface FileOptions extends SourceOptions, ReadOptions, TileOptions {
  /** With `'auto'`, the one that `suggestTolerance` gives. */
  tolerance: number | 'auto';
}

export interface RepairFileOptions extends FileOptions, Omit<RepairOptions, 'tolerance'>, RepairOutputs {
  output: string;
}

export interface DiagnoseFileOptions extends FileOptions, Omit<DiagnoseOptions, 'tolerance'> {
  /** A file for the findings, as points. */
  findings?: string;
}

export interface RepairFileResult {
  before: Counts;
  after: Counts;
  /** The number of each kind. */
  changes: Partial<Record<ChangeKind, number>>;
  /** Where the tolerance was `'auto'`. */
  suggestion?: ToleranceSuggestion;
}

export interface DiagnoseFileResult {
  counts: Counts;
  /** The number of findings of each kind that `repair` would mend, and of the others. */
  mendable: Partial<Record<FindingKind, number>>;
  remaining: Partial<Record<FindingKind, number>>;
  suggestion?: ToleranceSuggestion;
}

type Rules = Record<string, Rule>;

const SOURCE_RULES: Rules = { layer: aName, encoding: aName, ways: someNames };
const OUTPUT_RULES: Rules = {
  output: { ...aName, required: true },
  changes: aName,
  nodes: aName,
  dropped: aName,
  sources: aFlag,
  routing: aFlag,
  others: aFlag,
  nodeId: aName,
  layer: aName,
};
const aToleranceOrAuto: Rule = {
  expected: `${aDistance.expected}, or "auto"`,
  accepts: (value) => value === 'auto' || aDistance.accepts(value),
  required: true,
};

/** The options that `rules` name. Listeners stay with the tiles. */
function pick<Options>(options: object, rules: Rules): Options {
  const isOwn = (name: string): boolean => name in rules && (rules === TILE_RULES || name !== 'onWarning');
  return Object.fromEntries(Object.entries(options).filter(([name]) => isOwn(name))) as Options;
}

function inTiles<Result extends object>(
  caller: string,
  path: string,
  options: FileOptions,
  [verbRules, outputRules]: Rules[],
  use: (input: TiledInput, options: DiagnoseOptions) => Promise<Result>,
): Promise<Result & { suggestion?: ToleranceSuggestion }> {
  if (typeof path !== 'string') throw new NetmendError(`${caller} needs the path of a file, not ${quote(path)}.`);
  const rules = { ...SOURCE_RULES, ...READ_RULES, ...verbRules, ...outputRules, ...TILE_RULES };
  checkOptions<object>(caller, options, { ...rules, tolerance: aToleranceOrAuto });
  const { output, ...layers } = pick<Record<string, string | undefined>>(options, outputRules);
  const extras = [layers.changes, layers.nodes, layers.dropped, layers.findings].filter((each) => each !== undefined);
  checkOutputs(output === undefined ? extras : [output, ...extras]);
  if (extras.some((each) => resolve(each) === resolve(path)))
    throw new NetmendError(`${path} is the input, and would be overwritten with something else.`);
  const source = {
    path,
    options: pick<SourceOptions>(options, SOURCE_RULES),
    reading: pick<ReadOptions>(options, READ_RULES),
  };
  return withTiles(source, pick(options, TILE_RULES), async (input) => {
    for (const message of input.whole.warnings) input.stages.warn(message);
    const suggestion = options.tolerance === 'auto' ? await input.suggestTolerance() : undefined;
    const given = pick<DiagnoseOptions>(options, verbRules);
    const result = await use(input, { ...given, tolerance: suggestion?.tolerance ?? given.tolerance });
    return suggestion ? { ...result, suggestion } : result;
  });
}

/** Reads a file, repairs it and writes it, in tiles. The memory that it needs does not grow with the file. */
export async function repairFile(path: string, options: RepairFileOptions): Promise<RepairFileResult> {
  return inTiles('repairFile', path, options, [REPAIR_RULES, OUTPUT_RULES], async (input, repairOptions) => {
    const repair = await TiledRepair.of(input, repairOptions, pick(options, OUTPUT_RULES));
    for (const message of repair.warnings) input.stages.warn(message);
    await writeOutputs(repair.outputs());
    const { before, after, kinds } = repair.tally;
    return { before, after, changes: Object.fromEntries(kinds) };
  });
}

/** As `diagnose`, for a file, in tiles. It counts the findings, and writes them to a file if it is asked to. */
export async function diagnoseFile(path: string, options: DiagnoseFileOptions): Promise<DiagnoseFileResult> {
  return inTiles(
    'diagnoseFile',
    path,
    options,
    [DIAGNOSE_RULES, { findings: aName }],
    async (input, diagnoseOptions) => {
      const diagnosis = await diagnoseInTiles(input, diagnoseOptions);
      for (const message of diagnosis.warnings) input.stages.warn(message);
      if (options.findings) await writeOutputs([diagnosis.output(options.findings)]);
      const result: DiagnoseFileResult = { counts: diagnosis.counts, mendable: {}, remaining: {} };
      for (const { kind, mendable } of diagnosis.findings()) {
        const counts = mendable ? result.mendable : result.remaining;
        counts[kind] = (counts[kind] ?? 0) + 1;
      }
      return result;
    },
  );
}

/** Takes the tasks of runs that have this `queue` and this work folder, until `signal` ends it. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  checkOptions<WorkerOptions>('runWorker', options, {
    queue: { ...aQueue, required: true },
    work: aName,
    jobs: someJobs,
    signal: { expected: 'an AbortSignal', accepts: (value) => value instanceof AbortSignal },
    onProgress: aListener,
    onWarning: aListener,
  });
  return (await import('./engines/worker.js')).work({ ...options, queue: String(options.queue) });
}
