// What the machine's memory allows.

import { availableParallelism, totalmem } from 'node:os';

const BYTES_FOR_THREAD = 500e6;
const HEAP_SHARE = 0.75;

function memory(): number {
  return Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
}

/** One for each core, as far as the memory goes. */
export function defaultJobs(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory() / BYTES_FOR_THREAD) - 1));
}

/** In MiB, for work that cannot be divided. */
export function largestHeap(): number {
  return Math.floor((HEAP_SHARE * memory()) / 2 ** 20);
}
