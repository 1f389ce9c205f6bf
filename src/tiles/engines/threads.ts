// The embedded engine: a pool of worker threads.

import { Piscina } from 'piscina';
import { NetmendError } from '../../support/errors.js';
import { defaultJobs, largestHeap } from './memory.js';
import type { Assignment } from './perform.js';
import { describe, type Engine, type Task } from './task.js';

/** Most of a tile's objects then die young, which is where collecting is cheap. */
const YOUNG_GENERATION_MB = 96;

export class Threads {
  private readonly pool: Piscina<Assignment, string | undefined>;

  constructor(jobs: number) {
    this.pool = new Piscina({
      filename: new URL('./perform.js', import.meta.url).href,
      minThreads: jobs,
      maxThreads: jobs,
      // Tiles in a row read the same neighbours.
      stricterFIFO: true,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB, maxOldGenerationSizeMb: largestHeap() },
    });
    // A thread that fails with no task in hand fails again with the next one, which reports it.
    this.pool.on('error', () => {});
  }

  async perform(assignment: Assignment): Promise<void> {
    const failure = await this.pool.run(assignment).catch((error: NodeJS.ErrnoException) => {
      const cause =
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? 'it ran out of memory. Try a smaller `tileLines` or `tolerance`, or a larger NODE_OPTIONS=--max-old-space-size'
          : error.message;
      return `${describe(assignment.task)} failed: ${cause}.`;
    });
    if (failure !== undefined) throw new NetmendError(failure);
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}

export function threadEngine(work: Assignment['work'], jobs: number = defaultJobs()): Engine {
  const threads = new Threads(jobs);
  const perform = (task: Task): Promise<void> => threads.perform({ work: { path: work.path, kept: work.kept }, task });
  return {
    run: async (tasks, onDone) => void (await Promise.all(tasks.map((task) => perform(task).then(onDone)))),
    close: () => threads.close(),
  };
}
