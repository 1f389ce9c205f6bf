// The flags for large inputs.

import { InvalidArgumentError } from 'commander';
import type { Declaration } from './declaration.js';

export interface TileFlags {
  tileLines?: number;
  jobs?: number;
  work?: string;
  queue?: string;
  patience?: number;
}

function count(text: string): number {
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more, without a separator.');
}

// The URL has no parser, since the message for a bad value would show its password.
export const TILE_FLAGS = {
  tileLines: ['--tile-lines <count>', 'work in tiles of this many lines (default: 8000, for a large input)', count],
  jobs: ['--jobs <count>', 'the threads that work on tiles (default: one for each core)', count],
  work: ['--work <folder>', 'keep the tiles here, so that a stopped run resumes'],
  queue: ['--queue <url>', 'hand the tiles to "netmend worker" through Redis, as redis://host:6379'],
  patience: ['--patience <seconds>', 'with --queue, how long to wait for Redis or a worker (default: 30)', count],
  workerQueue: ['--queue <url>', 'the Redis that the run uses, as redis://host:6379'],
  workerWork: ['--work <folder>', "the run's work folder as this machine sees it (default: one in the current folder)"],
} satisfies Record<string, Declaration>;

type Name = keyof typeof TILE_FLAGS;

export const TILE_OPTIONS: Name[] = ['tileLines', 'jobs', 'work', 'queue', 'patience'];
export const WORKER_OPTIONS: Name[] = ['workerQueue', 'workerWork', 'jobs'];
