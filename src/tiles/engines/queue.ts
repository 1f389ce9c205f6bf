// The engine for many machines: tasks go through BullMQ to `runWorker`. The files say what is done, and Redis only hands
// out work. So Redis may lose all that it holds, and the tasks that have left no file are simply queued again.

import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { NetmendError } from '../../support/errors.js';
import { Folder, ownVersion } from '../work/folder.js';
import { type Broker, causeOf, connect, QUEUE_FILE, type QueueAbout } from './redis.js';
import { describe, type Engine, fileOf, type Task } from './task.js';

const POLL_MS = 100;
const ANSWER_MS = 2000;
/** A trouble that lasts this long is worth a warning. */
const WARN_MS = 3000;

export interface QueueSettings {
  url: string;
  /** Seconds to wait for Redis or for a worker. */
  patience: number;
  warn(message: string): void;
}

/** Commands wait for ever while the connection is down. */
function inTime<Result>(answer: Promise<Result>): Promise<Result> {
  const late = sleep(ANSWER_MS, undefined, { ref: false }).then(() => Promise.reject(new Error('no answer')));
  return Promise.race([answer, late]);
}

class QueueEngine implements Engine {
  private readonly broker: Broker;
  private readonly work: Folder;
  private readonly settings: QueueSettings;
  private queue: Queue<Task> | undefined;
  private announcement: string | undefined;

  constructor(broker: Broker, work: Folder, settings: QueueSettings) {
    this.broker = broker;
    this.work = work;
    this.settings = settings;
  }

  async run(tasks: Task[], onDone: () => void): Promise<void> {
    const { patience, warn } = this.settings;
    const folder = new Folder(join(this.work.path, tasks[0].input, tasks[0].pass ?? ''), true);
    let waiting = tasks;
    let lastWell = performance.now();
    let warned = false;
    for (;;) {
      const names = folder.names();
      const left = waiting.filter((task) => !names.has(fileOf(task)));
      for (let n = left.length; n < waiting.length; n++) onDone();
      if (left.length === 0) return;
      const trouble = await inTime(this.tend(left)).catch((error: unknown) => {
        if (error instanceof NetmendError) throw error;
        return `${this.broker.name} cannot be used: ${causeOf(error)}.`;
      });
      if (!trouble || left.length < waiting.length) [lastWell, warned] = [performance.now(), false];
      const lasted = performance.now() - lastWell;
      if (lasted > 1000 * patience)
        throw new NetmendError(`${trouble} The run gave up after ${patience} s, and resumes when it is started again.`);
      if (lasted > WARN_MS && !warned) warn(`${trouble} Waiting up to ${patience} s.`);
      warned ||= lasted > WARN_MS;
      waiting = left;
      await sleep(POLL_MS);
    }
  }

  async close(): Promise<void> {
    const { queue, announcement } = this;
    if (announcement) rmSync(announcement, { force: true });
    // What stays behind in a Redis that is down does no harm.
    if (queue) await inTime(queue.obliterate({ force: true }).then(() => queue.close())).catch(() => {});
    this.broker.connection.disconnect();
  }

  /** Keeps the tasks queued. Returns what stands in their way, if anything does. */
  private async tend(tasks: Task[]): Promise<string | undefined> {
    const queue = this.queue ?? (await this.open(tasks[0].input));
    const { waiting, active, failed } = await queue.getJobCounts('waiting', 'active', 'failed');
    const idOf = (task: Task): string => `${task.pass ?? 'input'}-${fileOf(task)}`;
    const own = failed > 0 ? new Map(tasks.map((task) => [idOf(task), task])) : undefined;
    for (const { id = '', failedReason } of own ? await queue.getFailed() : []) {
      const task = own?.get(id);
      if (!task) continue;
      const killed = `${describe(task)} failed: each worker that took it died, most likely for lack of memory.`;
      throw new NetmendError(/stalled/.test(failedReason) ? killed : failedReason);
    }
    const isIdle = waiting + active === 0;
    // A job that Redis still knows is not added twice.
    if (isIdle)
      await queue.addBulk(tasks.map((task) => ({ name: task.kind, data: task, opts: { jobId: idOf(task) } })));
    // Some hosted servers do not list their clients.
    if ((await queue.getWorkersCount().catch(() => active)) === 0)
      return `No worker takes the tasks. Start one where this folder is seen: netmend worker --queue URL --work ${this.work.path}`;
    if (active > 0) return undefined;
    return isIdle ? `The workers' results do not appear in ${this.work.path}.` : 'The workers take no tasks.';
  }

  private async open(input: string): Promise<Queue<Task>> {
    const { bullmq, connection } = this.broker;
    const folder = new Folder(join(this.work.path, input), true);
    // Each run has a queue of its own, so that it meets no failures of an earlier one.
    const earlier = folder.has(QUEUE_FILE) ? folder.read<QueueAbout>(QUEUE_FILE).about.name : undefined;
    const about: QueueAbout = { name: `netmend-${randomUUID()}`, version: ownVersion() };
    folder.write(QUEUE_FILE, about);
    this.announcement = join(folder.path, QUEUE_FILE);
    const queueNamed = (name: string): Queue<Task> =>
      new bullmq.Queue<Task>(name, { connection }).on('error', () => {});
    this.queue = queueNamed(about.name);
    if (earlier) {
      const left = queueNamed(earlier);
      await left.obliterate({ force: true }).finally(() => left.close());
    }
    return this.queue;
  }
}

export async function queueEngine(work: Folder, settings: QueueSettings): Promise<Engine> {
  return new QueueEngine(await connect(settings.url), work, settings);
}
