// A worker for the queue. It learns from its work folder which queues there are, and never takes a path from Redis.

import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'bullmq';
import { NetmendError } from '../../support/errors.js';
import { Folder, INPUT_FOLDER, ownVersion } from '../work/folder.js';
import { defaultJobs } from './memory.js';
import { type Broker, causeOf, connect, QUEUE_FILE, type QueueAbout } from './redis.js';
import { checkedTask, fileOf } from './task.js';
import { Threads } from './threads.js';

const LOOK_MS = 250;
/** A task whose worker has not been heard of for this long goes to another. */
const LOCK_MS = 6000;
const MOST_LOSSES_OF_TASK = 3;

export interface WorkerOptions {
  /** The URL of Redis. */
  queue: string;
  /** The run's work folder as this machine sees it, or a folder that holds several. By default the current one. */
  work?: string;
  /** The number of threads. By default one for each core. */
  jobs?: number;
  /** Ends the worker, after the tasks that it has in hand. */
  signal?: AbortSignal;
  /** Is told when the worker is ready, and of each task that it starts. */
  onProgress?: (message: string) => void;
  onWarning?: (message: string) => void;
}

function inputFolders(folder: string, depth: number): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (!entry.isDirectory()) return [];
      const path = join(folder, entry.name);
      return INPUT_FOLDER.test(entry.name) ? [path] : depth > 0 ? inputFolders(path, depth - 1) : [];
    });
  } catch {
    // The run may be yet to make it.
    return [];
  }
}

/** The queues that are announced in a folder, by name. */
function queuesIn(work: string): Map<string, QueueAbout & { path: string }> {
  const queues = new Map<string, QueueAbout & { path: string }>();
  for (const path of inputFolders(work, 1)) {
    try {
      const { about } = new Folder(path, true).read<QueueAbout>(QUEUE_FILE);
      queues.set(about.name, { ...about, path });
    } catch {
      // This work has no queue.
    }
  }
  return queues;
}

function serve(
  { bullmq, connection }: Broker,
  threads: Threads,
  { name, version, path }: QueueAbout & { path: string },
  { jobs, onProgress }: WorkerOptions,
): Worker {
  const take = async ({ data }: { data: unknown }): Promise<void> => {
    if (version !== ownVersion())
      throw new NetmendError(
        `The run has netmend ${version}, and a worker has ${ownVersion()}. They must be the same.`,
      );
    const task = checkedTask(data, basename(path));
    onProgress?.(`Making ${fileOf(task)}`);
    await threads.perform({ work: { path: dirname(path), kept: true }, task });
  };
  const timing = { lockDuration: LOCK_MS, stalledInterval: LOCK_MS / 3, runRetryDelay: 500 };
  return new bullmq.Worker(name, take, {
    connection,
    concurrency: jobs,
    maxStalledCount: MOST_LOSSES_OF_TASK,
    ...timing,
  }).on('error', () => {});
}

export async function work(options: WorkerOptions): Promise<void> {
  const { jobs = defaultJobs(), signal, onProgress, onWarning } = options;
  const folder = resolve(options.work ?? '.');
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new NetmendError(`The work folder ${folder} is a file.`);
  const broker = await connect(options.queue);
  let isDown = false;
  broker.connection
    .on('error', (error) => {
      if (!isDown) onWarning?.(`${broker.name} cannot be used: ${causeOf(error)}. Trying again.`);
      isDown = true;
    })
    .on('ready', () => {
      isDown = false;
    });
  const threads = new Threads(jobs);
  const workers = new Map<string, Worker>();
  onProgress?.(`Waiting for tasks of ${folder}, from ${broker.name}`);
  try {
    while (!signal?.aborted) {
      const queues = queuesIn(folder);
      for (const [name, queue] of queues)
        if (!workers.has(name)) workers.set(name, serve(broker, threads, queue, { ...options, jobs }));
      for (const [name, worker] of workers)
        if (!queues.has(name) && workers.delete(name)) worker.close(true).catch(() => {});
      await sleep(LOOK_MS);
    }
  } finally {
    await Promise.allSettled([...workers.values()].map((worker) => worker.close(isDown)));
    broker.connection.disconnect();
    await threads.close();
  }
}
