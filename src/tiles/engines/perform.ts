// Does one task. The pool's threads load this file.

import { join } from 'node:path';
import { NetmendError } from '../../support/errors.js';
import { measureTile } from '../mend/measure.js';
import { mend } from '../mend/mend.js';
import { Pass } from '../mend/pass.js';
import type { Plan } from '../partition/plan.js';
import { sortChunk } from '../partition/sort.js';
import { indexTiles } from '../partition/tile.js';
import { parsePiece } from '../read/pieces.js';
import { Folder } from '../work/folder.js';
import { Recent } from '../work/recent.js';
import { describe, type Task } from './task.js';

export interface Assignment {
  work: Pick<Folder, 'path' | 'kept'>;
  task: Task;
}

// A folder's name is a digest of what is in it, so these cannot go stale.
const plans = new Recent(2, (path: string) => new Folder(path, false).read<Plan>('plan').about);
const passes = new Recent(1, (path: string) => new Pass(new Folder(path, false).read('pass')));

async function perform({ work, task: { kind, number, input, pass = '' } }: Assignment): Promise<void> {
  const folder = new Folder(join(work.path, input), work.kept);
  if (kind === 'parsed') return parsePiece(folder, number);
  const plan = plans.get(folder.path);
  if (kind === 'sorted') sortChunk(folder, plan, number);
  else if (kind === 'indexed') indexTiles(folder, plan, number);
  else {
    const results = new Folder(join(folder.path, pass), work.kept);
    (kind === 'measured' ? measureTile : mend)({ folder, results, plan, pass: passes.get(results.path) }, number);
  }
}

/** Returns why it failed, if it did: an error would lose its class between threads. */
export default async function attempt(assignment: Assignment): Promise<string | undefined> {
  try {
    await perform(assignment);
    return undefined;
  } catch (error) {
    if (error instanceof NetmendError) return error.message;
    const { message, stack } = error as Error;
    return `${describe(assignment.task)} failed: ${process.env.NETMEND_DEBUG ? stack : message}.`;
  }
}
