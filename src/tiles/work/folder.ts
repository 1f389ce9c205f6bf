// Where a run keeps its files. A folder is named by a digest of all that its files depend on, so work from another
// input or other options is never found.
//
//     WORK/netmend-<input and how it is read>/spool-0, sorted-0, tile-0, ...
//                                            /pass-<options of the repair>/mended-0, patch-40, mended-40, ...

import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { inspect } from 'node:util';
import { guarded } from '../../files/output/interrupts.js';
import { diskError, type Sections, WorkFile, writeWhole, writeWorkFile } from './file.js';

export const INPUT_FOLDER = /^netmend-[0-9a-f]{24}$/;
export const PASS_FOLDER = /^pass-[0-9a-f]{24}$/;

/** The files that a format reads beside the one that is named. */
const SIDE_FILE = /^(\.(shp|shx|dbf|prj|cpg|qpj|csvt)|\.\w+-wal)$/i;

export function ownVersion(): string {
  return JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8')).version;
}

export class Folder {
  readonly path: string;
  /** Whether it outlasts the run. */
  readonly kept: boolean;

  constructor(path: string, kept: boolean) {
    this.path = path;
    this.kept = kept;
  }

  /** The folder inside this one for the work that depends on `things`. It is made if need be. */
  folderFor(prefix: 'netmend' | 'pass', ...things: unknown[]): Folder {
    const digest = createHash('sha256');
    const spell = (_name: string, value: unknown): unknown =>
      typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)) ? [inspect(value)] : value;
    for (const thing of things) digest.update(thing instanceof Uint8Array ? thing : JSON.stringify([thing], spell));
    const path = join(this.path, `${prefix}-${digest.digest('hex').slice(0, 24)}`);
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      throw diskError(error, this.path);
    }
    return new Folder(path, this.kept);
  }

  names(): Set<string> {
    try {
      return new Set(readdirSync(this.path));
    } catch (error) {
      throw diskError(error, this.path);
    }
  }

  has(name: string): boolean {
    return existsSync(join(this.path, name));
  }

  read<About>(name: string): WorkFile<About> {
    return new WorkFile(join(this.path, name));
  }

  write(name: string, about: unknown, sections: Sections = {}): void {
    writeWorkFile(join(this.path, name), about, sections, this.kept);
  }

  /** A file for one of the ordinary readers. It is written again by a run that resumes. */
  writePlain(name: string, parts: Uint8Array[]): void {
    writeWhole(join(this.path, name), parts, false);
  }

  /** Frees the disk of a file that no later stage reads, unless the run may have to resume. */
  release(name: string): void {
    if (!this.kept) this.remove(name);
  }

  remove(name: string): void {
    rmSync(join(this.path, name), { force: true });
  }
}

/** The user's folder, or a temporary one that vanishes also when the process is interrupted. */
export function openWork(path: string | undefined): { folder: Folder; close(): void } {
  if (path !== undefined) return { folder: new Folder(resolve(path), true), close() {} };
  let temporary: string;
  try {
    temporary = mkdtempSync(join(tmpdir(), 'netmend-tiles-'));
  } catch (error) {
    throw diskError(error, tmpdir());
  }
  const close = guarded(() => {
    // Threads may still be at work. Under another name the folder gets no new files.
    if (existsSync(temporary)) renameSync(temporary, `${temporary}.gone`);
    rmSync(`${temporary}.gone`, { recursive: true, force: true, maxRetries: 5 });
  });
  return { folder: new Folder(temporary, false), close };
}

/** Changes whenever the input may have. A pipe is never the same twice. */
export function identityOf(input: string): unknown {
  const stats = input !== '-' && existsSync(input) ? statSync(input) : undefined;
  if (!stats?.isFile() && !stats?.isDirectory()) return randomUUID();
  const folder = stats.isDirectory() ? input : dirname(input);
  const stem = basename(input).replace(/\.[^.]*(\.gz)?$/i, '');
  const isPart = (name: string): boolean =>
    stats.isDirectory()
      ? SIDE_FILE.test(extname(name))
      : name.toLowerCase().startsWith(stem.toLowerCase()) && SIDE_FILE.test(name.slice(stem.length));
  const parts = readdirSync(folder)
    .filter((name) => isPart(name) && existsSync(join(folder, name)))
    .sort();
  return [input, ...parts.map((name) => join(folder, name))].map((path) => {
    // A program can set a file's time of modification back, but not its time of change.
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return [basename(path), ino, size, mtimeNs, ctimeNs];
  });
}
