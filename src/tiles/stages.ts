// Hands the tasks of each stage to an engine, but for those that are done already, and tells how far they are.

import { basename } from 'node:path';
import { type Engine, fileOf, type Task } from './engines/task.js';
import type { Progress, Stage, TileOptions } from './options.js';
import type { Folder } from './work/folder.js';

const UNITS: Record<Stage, Progress['unit']> = {
  reading: 'features',
  parsing: 'chunks',
  sorting: 'chunks',
  indexing: 'batches',
  measuring: 'tiles',
  mending: 'tiles',
  stitching: 'patches',
  writing: 'chunks',
};

export class Stages {
  /** That of the input. */
  readonly folder: Folder;
  private readonly engine: Engine;
  private readonly listeners: TileOptions;

  constructor(folder: Folder, engine: Engine, listeners: TileOptions) {
    this.folder = folder;
    this.engine = engine;
    this.listeners = listeners;
  }

  warn(message: string): void {
    this.listeners.onWarning?.(message);
  }

  /** Returns a function to call with the number that is done. */
  track(stage: Stage, total?: number, doneBefore = 0, unit: Progress['unit'] = UNITS[stage]): (done: number) => void {
    const start = performance.now();
    const report = (done: number): void => {
      const pace = (performance.now() - start) / 1000 / (done - doneBefore);
      const secondsLeft = total !== undefined && done > doneBefore ? pace * (total - done) : undefined;
      this.listeners.onProgress?.({ stage, unit, done, total, secondsLeft });
    };
    report(doneBefore);
    return report;
  }

  /** The tasks with the numbers from `first` to before `end`. */
  async run(stage: Stage, kind: Task['kind'], [first, end]: [number, number], pass?: Folder): Promise<void> {
    const names = (pass ?? this.folder).names();
    const place = { input: basename(this.folder.path), pass: pass && basename(pass.path) };
    const tasks = Array.from({ length: end - first }, (_, n): Task => ({ kind, number: first + n, ...place }));
    const left = tasks.filter((task) => !names.has(fileOf(task)));
    let done = tasks.length - left.length;
    const report = this.track(stage, tasks.length, done);
    if (left.length > 0) await this.engine.run(left, () => report(++done));
  }
}
