// A task names its work and holds no data, so it can go to a thread or through a queue. It reads files of the work
// folder and writes one, and doing it twice does no harm.

import { NetmendError } from '../../support/errors.js';
import { isObject } from '../../support/options.js';
import { INPUT_FOLDER, PASS_FOLDER } from '../work/folder.js';

/** Each kind of task is named for the file that it leaves. */
const KINDS = ['parsed', 'sorted', 'indexed', 'measured', 'mended'] as const;

export interface Task {
  kind: (typeof KINDS)[number];
  number: number;
  /** The names of its folders. */
  input: string;
  pass?: string;
}

export interface Engine {
  /** Resolves when each task has left its file. */
  run(tasks: Task[], onDone: () => void): Promise<void>;
  close(): Promise<void>;
}

export function fileOf({ kind, number }: Pick<Task, 'kind' | 'number'>): string {
  return `${kind}-${number}`;
}

/** What comes through a queue may be anything. It must not lead out of the folder `input`. */
export function checkedTask(data: unknown, input: string): Task {
  const { kind, number, pass, input: named } = isObject(data) ? data : ({} as Record<string, unknown>);
  const isTask =
    KINDS.some((each) => each === kind) &&
    Number.isSafeInteger(number) &&
    named === input &&
    INPUT_FOLDER.test(input) &&
    (pass === undefined || (typeof pass === 'string' && PASS_FOLDER.test(pass)));
  if (!isTask) throw new NetmendError('The worker refused a job that is no task of its work folder.');
  return { kind, number, input, pass } as Task;
}

export function describe({ kind, number }: Task): string {
  return `${kind === 'parsed' || kind === 'sorted' ? 'Chunk' : kind === 'indexed' ? 'Batch' : 'Tile'} ${number}`;
}
