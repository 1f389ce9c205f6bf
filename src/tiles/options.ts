import type { ReadOptions as FileOptions } from '../files/format.js';
import { aName } from '../files/read-features.js';
import { aListener } from '../geojson/from-geojson.js';
import { NetmendError } from '../support/errors.js';
import { checkOptions, isObject, type Rule, type Rules } from '../support/options.js';

export type Stage = 'reading' | 'parsing' | 'sorting' | 'indexing' | 'measuring' | 'mending' | 'stitching' | 'writing';

export interface Progress {
  stage: Stage;
  /** What `done` and `total` count. */
  unit: 'features' | 'chunks' | 'batches' | 'tiles' | 'patches';
  done: number;
  /** Not known while an input is read from start to end. */
  total?: number;
  /** Of this stage, at its pace so far. */
  secondsLeft?: number;
}

export interface TileOptions {
  /** The lines in a tile. By default 8,000: fewer if they have many vertices, and more in a very large input. */
  tileLines?: number;
  /** The number of threads. By default one for each core. */
  jobs?: number;
  /** A folder that keeps the tiles, so that a stopped run resumes. */
  work?: string;
  /** The URL of a Redis through which `runWorker` takes the tasks. It needs `work`. */
  queue?: string;
  /** With `queue`, the seconds to wait for Redis or a worker. By default 30. */
  patience?: number;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

/** How a file is read. */
export type SourceOptions = Pick<FileOptions, 'layer' | 'encoding' | 'ways'>;

export function wholeNumber(most: number): Rule {
  return {
    expected: `a whole number from 1 to ${most}`,
    accepts: (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= most,
  };
}

/** The message of a failed rule quotes the value, and a URL may have a password. `connect` judges it. */
export const aQueue: Rule = { expected: 'the URL of Redis', accepts: () => true };
export const someJobs: Rule = wholeNumber(1024);

export const TILE_RULES: Rules<TileOptions> = {
  tileLines: wholeNumber(5_000_000),
  jobs: someJobs,
  work: aName,
  queue: aQueue,
  patience: {
    expected: 'a number of seconds, more than 0',
    accepts: (value) => typeof value === 'number' && value > 0,
  },
  onProgress: aListener,
  onWarning: aListener,
};

export function checkTileOptions(options: TileOptions): void {
  checkOptions('A run in tiles', options, TILE_RULES);
  if (options.queue !== undefined && options.work === undefined)
    throw new NetmendError('`queue` needs `work`, a folder that this machine and the workers all see.');
}

export function refuseFunctions(options: object): void {
  const hasFunction = (value: unknown): boolean =>
    typeof value === 'function' ||
    ((Array.isArray(value) || isObject(value)) && Object.values(value).some((each) => typeof each === 'function'));
  const [name] = Object.entries(options).find(([, value]) => hasFunction(value)) ?? [];
  if (name) throw new NetmendError(`In tiles, \`${name}\` takes no function, as none can be sent to another thread.`);
}
