// Only `repair` and `check` work in tiles. What holds the whole network needs a heap that grows with the file, and V8
// fixes the size of its heap when the process starts.

import { getHeapStatistics } from 'node:v8';
import { NetmendError } from '../../support/errors.js';
import { SMALL_BYTES, sizeOf } from './choose.js';

const HEAP_FOR_FILE_BYTE = 12;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Hands the command to a process with a larger heap, if the input may need one and the user has not set its size. */
export async function ranWithLargerHeap(input: string): Promise<boolean> {
  const size = sizeOf(input) ?? 0;
  // To ask V8 would slow the start of a short run.
  if (size < SMALL_BYTES) return false;
  const limit = getHeapStatistics().heap_size_limit;
  if (size * HEAP_FOR_FILE_BYTE < limit) return false;
  if (/max[-_](old[-_]space|heap)[-_]size/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`)) return false;
  const [{ spawn }, { largestHeap }] = await Promise.all([
    import('node:child_process'),
    import('../../tiles/engines/memory.js'),
  ]);
  if (largestHeap() * 2 ** 20 <= limit) return false;

  const flags = [...process.execArgv, `--max-old-space-size=${largestHeap()}`];
  const child = spawn(process.execPath, [...flags, ...process.argv.slice(1)], { stdio: 'inherit' });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  const [status, ending] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) => {
    child.on('error', reject).on('exit', (...how) => resolve(how));
  });
  for (const signal of SIGNALS) process.off(signal, forward);
  if (ending === 'SIGKILL' || ending === 'SIGABRT')
    throw new NetmendError('The run was killed, most likely for lack of memory. repair and check need little.');
  if (ending) process.kill(process.pid, ending);
  process.exitCode = status ?? 2;
  return true;
}
