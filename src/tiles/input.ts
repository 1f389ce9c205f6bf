// An input that has been read into tiles. This is the order of the stages:
//
//     read       the features into chunks; a sample decides the space and the tiles       one process
//     parse      pieces of a GeoJSON file, if it can be cut; reading then only copies     a task for each piece
//     sort       each chunk by tile; a survey decides what the properties mean            a task for each chunk
//     index      each tile                                                                a task for a batch of tiles
//     mend       each tile, with rings of its neighbours                                  a task for each tile
//     stitch     chains that cross borders, and places where tiles disagree               a task for each patch
//     write      the results, merged into the order of the input                          one process

import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { addEvidence, type Evidence, evidenceReach } from '../analysis/tolerance/evidence.js';
import { decideTolerance, type ToleranceSuggestion } from '../analysis/tolerance/suggest-tolerance.js';
import type { FeatureStream } from '../files/input/feature-stream.js';
import { splitLayer } from '../files/layers.js';
import { readFeatureStream } from '../files/read-features.js';
import { Extent, readForeign } from '../geojson/foreign.js';
import { partFromGeoJSON, type ReadOptions } from '../geojson/from-geojson.js';
import { checkReadOptions } from '../geojson/reading/options.js';
import type { Network } from '../network/types.js';
import type { Engine } from './engines/task.js';
import { chooseTilesInTask, taskCount } from './mend/grouping.js';
import { checkTileOptions, refuseFunctions, type SourceOptions, type TileOptions } from './options.js';
import { namingFeatures, type Plan, planFor } from './partition/plan.js';
import { type Whole, wholeOf } from './partition/whole.js';
import type { Numbered } from './read/census.js';
import { spoolInPieces } from './read/pieces.js';
import { spool } from './read/spool.js';
import { Stages } from './stages.js';
import { startPass } from './stitch/rounds.js';
import { type Folder, INPUT_FOLDER, identityOf, openWork, ownVersion } from './work/folder.js';

const DEFAULT_PATIENCE = 30;

export interface Source {
  path: string;
  options: SourceOptions;
  reading: ReadOptions;
  /** The file's features, if the caller has begun to read them. */
  stream?: FeatureStream;
}

/** What a run that resumes needs besides the plan. */
type Remembered = { sample: Numbered[]; warnings: string[] };

async function startEngine(work: Folder, options: TileOptions): Promise<Engine> {
  const { queue, patience = DEFAULT_PATIENCE, jobs, onWarning = () => {} } = options;
  if (queue !== undefined)
    return (await import('./engines/queue.js')).queueEngine(work, { url: String(queue), patience, warn: onWarning });
  return (await import('./engines/threads.js')).threadEngine(work, jobs);
}

async function read(stages: Stages, source: Source, tileLines?: number): Promise<[Plan, Numbered[]]> {
  const { folder } = stages;
  if (folder.has('plan')) {
    const file = folder.read<Plan>('plan');
    if (file.about.chunks.slice(1).every((_, chunk) => folder.has(`${file.about.chunkName}-${chunk}`))) {
      const { sample, warnings }: Remembered = deserialize(file.bytes('remembered'));
      for (const message of warnings) stages.warn(message);
      return [file.about, sample];
    }
  }
  const warnings: string[] = [];
  const onWarning = (message: string): void => stages.warn(warnings[warnings.push(message) - 1]);
  const { path, options, stream } = source;
  let spooled = stream || options.encoding !== undefined ? undefined : await spoolInPieces(stages, path);
  if (!spooled) {
    const report = stages.track('reading');
    spooled = await spool(folder, stream ?? (await readFeatureStream(path, { ...options, onWarning })), report);
  }
  const plan = planFor(spooled, source.reading, tileLines);
  const sample = spooled.census.chosen();
  folder.write('plan', plan, { remembered: serialize({ sample, warnings } satisfies Remembered) });
  return [plan, sample];
}

export class TiledInput {
  readonly stages: Stages;
  readonly plan: Plan;
  readonly whole: Whole;
  /**
   * A small network with the attributes of the whole, its extent, and lines that have each of its properties. Options
   * are checked against it.
   */
  readonly example: Network;
  private isIndexed = false;

  constructor(stages: Stages, plan: Plan, sample: Numbered[]) {
    this.stages = stages;
    this.plan = plan;
    this.whole = wholeOf(stages.folder, plan);
    const chosen = [...sample, ...this.whole.examples].sort((a, b) => a[0] - b[0]);
    const features = chosen.map(([, feature]) => feature);
    this.example = namingFeatures(
      (n) => chosen[n][0],
      () => partFromGeoJSON(features, plan.reading, this.whole.decided),
    );
    this.example.forEachEdge((_key, edge) => {
      edge.sources = [chosen[edge.sources[0]][0]];
    });
    const foreign = readForeign(plan.members, new Set(['type', 'features']));
    if (!foreign) return;
    const { bbox } = foreign.members;
    if (Array.isArray(bbox))
      foreign.extent = this.whole.extents[0].reduce((all, some) => all.merge(some), new Extent(bbox)).values();
    this.example.setAttribute('foreign', foreign);
  }

  /** It waits until a pass needs it, so that a mistake in the options shows first. */
  async index(): Promise<void> {
    const { stages, plan } = this;
    if (this.isIndexed) return;
    await stages.run('indexing', 'indexed', [0, Math.ceil(plan.tiles / plan.tilesInBatch)]);
    for (let chunk = 0; chunk + 1 < plan.chunks.length; chunk++) stages.folder.release(`sorted-${chunk}`);
    this.isIndexed = true;
  }

  async suggestTolerance(): Promise<ToleranceSuggestion> {
    const { stages, plan } = this;
    const { decided, scale } = this.whole;
    await this.index();
    const margin = evidenceReach(scale);
    const tilesInTask = chooseTilesInTask(stages.folder, plan, margin);
    const results = startPass(stages.folder, { decided, scale, margin, tilesInTask, options: { tolerance: 0 } });
    const tasks = taskCount(plan, tilesInTask);
    await stages.run('measuring', 'measured', [0, tasks], results);
    const evidence = Array.from({ length: tasks }, (_, task) => results.read<Evidence>(`measured-${task}`).about);
    return decideTolerance(evidence.reduce(addEvidence));
  }
}

/** Reads an input into tiles, which last while `use` runs. The warnings of its survey are left to `use`. */
export async function withTiles<Result>(
  source: Source,
  options: TileOptions,
  use: (input: TiledInput) => Promise<Result>,
  engineFor: typeof startEngine = startEngine,
): Promise<Result> {
  checkTileOptions(options);
  checkReadOptions(source.reading);
  refuseFunctions(source.reading);
  const work = openWork(options.work);
  let engine: Engine | undefined;
  try {
    engine = await engineFor(work.folder, options);
    const [file, layer] = splitLayer(source.path);
    const identity = [ownVersion(), work.folder.kept && identityOf(file), layer, source.options, source.reading];
    const stages = new Stages(work.folder.folderFor('netmend', identity, options.tileLines), engine, options);
    const others = [...work.folder.names()].filter(
      (name) =>
        INPUT_FOLDER.test(name) &&
        !stages.folder.path.endsWith(name) &&
        ['spool-0', 'parsed-0'].some((first) => work.folder.has(join(name, first))),
    );
    if (others.length > 0)
      stages.warn(
        `${options.work} holds work from another input or other options. It is not used, and can be deleted: ${others.join(', ')}`,
      );
    const [plan, sample] = await read(stages, source, options.tileLines);
    await stages.run('sorting', 'sorted', [0, plan.chunks.length - 1]);
    for (let chunk = 0; chunk + 1 < plan.chunks.length; chunk++) stages.folder.release(`${plan.chunkName}-${chunk}`);
    return await use(new TiledInput(stages, plan, sample));
  } finally {
    await engine?.close();
    work.close();
  }
}
