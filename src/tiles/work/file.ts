// A work file is a few named sections of bytes, and a small description of any kind. It appears under its name whole or
// not at all, so a file that exists is a task that is done.
//
//     | section | section | ... | description, and where the sections are | its size | MARK |

import { randomBytes } from 'node:crypto';
import { closeSync, fstatSync, fsyncSync, openSync, readSync, renameSync, rmSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { NetmendError } from '../../support/errors.js';

const MARK = 0x6e6d6e64;
const END_BYTES = 8;

export type Sections = Record<string, ArrayBufferView | ArrayBufferView[]>;
type Places = Map<string, [start: number, size: number]>;

/** Turns an error of the file system into one that says what to do. */
export function diskError(error: unknown, folder: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  if (code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG') {
    return new NetmendError(
      `The disk is full: there is no room for the tiles in ${folder} (${code}). Free some, or name a folder on another disk with \`work\`.`,
    );
  }
  return new NetmendError(`The work folder ${folder} cannot be used: ${(error as Error).message}.`);
}

/** A `durable` file also outlasts a loss of power. */
export function writeWhole(path: string, views: ArrayBufferView[], durable: boolean): void {
  const temporary = `${path}.${randomBytes(6).toString('hex')}.tmp`;
  try {
    const descriptor = openSync(temporary, 'wx');
    try {
      for (const view of views) {
        const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
        for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done);
      }
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw diskError(error, dirname(path));
  }
}

export function writeWorkFile(path: string, about: unknown, sections: Sections, durable: boolean): void {
  const places: Places = new Map();
  let size = 0;
  for (const [name, views] of Object.entries(sections)) {
    const start = size;
    for (const view of [views].flat()) size += view.byteLength;
    places.set(name, [start, size - start]);
  }
  const description = serialize([about, places]);
  writeWhole(path, [...Object.values(sections).flat(), description, Int32Array.of(description.length, MARK)], durable);
}

/** It holds no descriptor between calls, so that any number can be at hand. */
export class WorkFile<About> {
  readonly about: About;
  private readonly path: string;
  private readonly places: Places;
  private descriptor: number | undefined;

  constructor(path: string) {
    this.path = path;
    [this.about, this.places] = this.whileOpen((descriptor) => {
      const end = fstatSync(descriptor).size - END_BYTES;
      const [size, mark] = end < 0 ? [] : new Int32Array(this.readAt(end, END_BYTES));
      if (mark !== MARK || size > end) throw this.damaged();
      return deserialize(Buffer.from(this.readAt(end - size, size)));
    });
  }

  get sections(): string[] {
    return [...this.places.keys()];
  }

  has(section: string): boolean {
    return this.places.has(section);
  }

  bytes(section: string, start = 0, end = Infinity): Buffer<ArrayBuffer> {
    const [offset, size] = this.places.get(section) ?? [0, 0];
    return Buffer.from(this.readAt(offset + start, Math.max(0, Math.min(end, size) - start)));
  }

  ints(section: string, start = 0, end = Infinity): Int32Array {
    return new Int32Array(this.bytes(section, 4 * start, 4 * end).buffer);
  }

  doubles(section: string, start = 0, end = Infinity): Float64Array {
    return new Float64Array(this.bytes(section, 8 * start, 8 * end).buffer);
  }

  /** Spares many small reads the opening of the file. */
  whileOpen<Result>(read: (descriptor: number) => Result): Result {
    if (this.descriptor !== undefined) return read(this.descriptor);
    try {
      this.descriptor = openSync(this.path, 'r');
      return read(this.descriptor);
    } catch (error) {
      throw diskError(error, dirname(this.path));
    } finally {
      if (this.descriptor !== undefined) closeSync(this.descriptor);
      this.descriptor = undefined;
    }
  }

  private readAt(position: number, size: number): ArrayBuffer {
    const bytes = Buffer.allocUnsafeSlow(size);
    if (size === 0) return bytes.buffer;
    return this.whileOpen((descriptor) => {
      for (let done = 0; done < size; ) {
        const count = readSync(descriptor, bytes, done, size - done, position + done);
        if (count === 0) throw this.damaged();
        done += count;
      }
      return bytes.buffer;
    });
  }

  private damaged(): NetmendError {
    return new NetmendError(`The work file ${this.path} is damaged. Delete it, and it will be made again.`);
  }
}
