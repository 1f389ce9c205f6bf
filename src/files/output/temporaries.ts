// Temporary files that either take their final names or vanish, also when the process is interrupted.

import { fchmodSync, fchownSync, openSync, renameSync, rmSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';

const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Lets a pending signal be handled. The first turn of the event loop may start after the phase that looks for them. */
export async function admitSignals(): Promise<void> {
  await new Promise(setImmediate);
  await new Promise(setImmediate);
}

function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // Only root may give a file away, and some file systems have no owners or modes. The data matters more.
  }
}

export class Temporaries {
  private readonly temporaryByTarget = new Map<string, string>();

  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
    process.on('exit', this.discard);
  }

  /** Opens a file beside the target, as renaming is atomic only within a file system. */
  open(target: string, earlier: Stats | undefined): number {
    const path = join(dirname(target), `.netmend-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    const descriptor = openSync(path, 'wx', earlier ? 0o600 : 0o666);
    this.temporaryByTarget.set(target, path);
    if (earlier) {
      attempt(() => fchownSync(descriptor, -1, earlier.gid));
      attempt(() => fchownSync(descriptor, earlier.uid, -1));
      attempt(() => fchmodSync(descriptor, earlier.mode & 0o777));
    }
    return descriptor;
  }

  rename(target: string): void {
    renameSync(this.temporaryByTarget.get(target) as string, target);
    this.temporaryByTarget.delete(target);
  }

  /** Removes the files that were not renamed, and stops listening. */
  readonly discard = (): void => {
    for (const path of this.temporaryByTarget.values()) rmSync(path, { force: true });
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    process.off('exit', this.discard);
  };

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.discard();
    // Ending by the signal itself tells a shell script to stop too.
    process.kill(process.pid, signal);
  };
}
