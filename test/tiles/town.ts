import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { damage } from '../../benchmarks/networks/damage.js';
import { collectionOf } from '../../benchmarks/networks/lines.js';
import { gridCity } from '../../benchmarks/networks/sound.js';
import { COMMAND } from '../support/command.js';

/** A damaged town in degrees, with one street in so many pieces that it must be stitched. */
export function town(size = 1500) {
  const street = Array.from({ length: 150 }, (_, n) => [n, n + 1].map((step) => [400_000 + 15 * step, 6_399_900]));
  return collectionOf([...damage(gridCity(size, 1)).lines, ...street], 'geographic');
}

export const filesUnder = (folder) => readdirSync(folder, { recursive: true }).map(String);

export async function until(isSo) {
  for (const start = Date.now(); !isSo(); await sleep(10))
    if (Date.now() - start > 100_000) throw new Error(`It never came to pass: ${isSo}`);
}

/** Starts a program, which is killed after the test if it still runs. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, options);
  const run = { child, said: '', ended: undefined };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      run.said += text;
    });
  }
  run.ended = new Promise((resolve) => child.on('close', (status, signal) => resolve(signal ?? status)));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await run.ended;
  });
  return run;
}

export const startCommand = (words, options) => start(process.execPath, [COMMAND, ...words.split(' ')], options);
