// Temporary files that either take their final names or vanish, also when the process is interrupted.

import {
  chmodSync,
  chownSync,
  closeSync,
  fchmodSync,
  fchownSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { NetmendError } from '../../support/errors.js';
import { explain } from './destination.js';
import { guarded } from './interrupts.js';

function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // Only root may give a file away, and some file systems have no owners or modes. The data matters more.
  }
}

export class Temporaries {
  private readonly temporaryByTarget = new Map<string, string>();
  private readonly outdated = new Set<string>();
  private readonly claimed = new Set<string>();
  private cleanUp: (() => void) | undefined;

  /** Makes an empty file beside the target, as renaming is atomic only within a file system. Returns its path. */
  create(target: string, earlier: Stats | undefined): string {
    if (this.temporaryByTarget.has(target)) {
      throw new NetmendError(`${target} cannot be written: two outputs would go there. Give each its own name.`);
    }
    this.cleanUp ??= guarded(() => {
      for (const path of this.temporaryByTarget.values()) rmSync(path, { force: true });
    });
    const path = join(dirname(target), `.netmend-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    const descriptor = openSync(path, 'wx', earlier ? 0o600 : 0o666);
    this.temporaryByTarget.set(target, path);
    if (earlier) {
      attempt(() => fchownSync(descriptor, -1, earlier.gid));
      attempt(() => fchownSync(descriptor, earlier.uid, -1));
      attempt(() => fchmodSync(descriptor, (earlier.mode & 0o777) | 0o200));
    }
    closeSync(descriptor);
    return path;
  }

  /** Makes a finished file, on the target's file system, its temporary. */
  adopt(target: string, earlier: Stats | undefined, finished: string): void {
    const path = this.of(target) ?? this.create(target, earlier);
    const { mode, uid, gid } = statSync(path);
    attempt(() => chownSync(finished, -1, gid));
    attempt(() => chownSync(finished, uid, -1));
    attempt(() => chmodSync(finished, mode & 0o777));
    renameSync(finished, path);
  }

  /** Notes a part of a file, such as a layer, so that two outputs cannot both write it. */
  claim(part: string): void {
    if (this.claimed.has(part)) throw new NetmendError(`${part} cannot be written: two outputs would go there.`);
    this.claimed.add(part);
  }

  /** The temporary that will become `target`, if there is one. */
  of(target: string): string | undefined {
    return this.temporaryByTarget.get(target);
  }

  /** Notes a file that would be wrong beside the new ones, such as an index of the old content. */
  outdate(path: string): void {
    this.outdated.add(path);
  }

  /** Synchronous, so that no signal is handled between two files. */
  commit(): void {
    let current = '';
    try {
      for (current of this.outdated) if (!this.temporaryByTarget.has(current)) rmSync(current, { force: true });
      for (const [target, temporary] of this.temporaryByTarget) {
        current = target;
        renameSync(temporary, target);
        this.temporaryByTarget.delete(target);
      }
    } catch (error) {
      throw explain(error, current);
    }
  }

  /** Removes the files that were not renamed. */
  discard(): void {
    this.cleanUp?.();
  }
}
