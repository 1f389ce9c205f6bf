// What an output path stands for, and whether it can be written.

import { accessSync, constants, lstatSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { NetmendError } from '../../support/errors.js';

/** A file is replaced whole. A descriptor or a device (a FIFO, /dev/null) can only be written as it is. */
export type Destination =
  | { kind: 'file'; path: string; earlier: Stats | undefined }
  | { kind: 'device'; path: string }
  | { kind: 'descriptor'; descriptor: number };

const DESCRIPTORS = new Map<string, number>([
  ['/dev/stdout', 1],
  ['/dev/fd/1', 1],
  ['/proc/self/fd/1', 1],
  ['/dev/stderr', 2],
  ['/dev/fd/2', 2],
  ['/proc/self/fd/2', 2],
]);

const CAUSES: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  ELOOP: 'its symbolic links form a loop',
};

function refusal(path: string | undefined, cause: string): NetmendError {
  return new NetmendError(
    `${path === undefined || path === '-' ? 'Standard output' : path} cannot be written: ${cause}.`,
  );
}

/** A failed system call as a message for the user. Any other error stays as it is. */
export function explain(error: unknown, path: string | undefined): unknown {
  const { syscall, code, message } = (error ?? {}) as NodeJS.ErrnoException;
  return syscall && code ? refusal(path, CAUSES[code] ?? message) : error;
}

function follow(given: string): Destination {
  if (given === '') throw new NetmendError('The name of an output file is empty.');
  const earlier = statSync(given, { throwIfNoEntry: false });
  if (earlier?.isDirectory() || given.endsWith('/') || given.endsWith(sep)) throw refusal(given, 'it names a folder');
  // Link by link, as the last one may point to a file that does not exist yet.
  for (let path = given; ; ) {
    const descriptor = DESCRIPTORS.get(path);
    if (descriptor) return { kind: 'descriptor', descriptor };
    if (path.startsWith('/dev/fd/') || (earlier && !earlier.isFile())) return { kind: 'device', path };
    const folder = realpathSync.native(dirname(path));
    path = join(folder, basename(path));
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
      accessSync(folder, constants.W_OK);
      // Renaming would replace a read-only file without a word.
      if (earlier) accessSync(path, constants.W_OK);
      return { kind: 'file', path, earlier };
    }
    const link = readlinkSync(path);
    path = isAbsolute(link) ? link : folder + sep + link;
  }
}

/** Where each path leads. Undefined and `-` are standard output. */
export function findDestinations(paths: (string | undefined)[]): Destination[] {
  const taken = new Set<string | number>();
  return paths.map((path) => {
    let destination: Destination;
    try {
      destination = path === undefined || path === '-' ? { kind: 'descriptor', descriptor: 1 } : follow(path);
    } catch (error) {
      throw explain(error, path);
    }
    if (destination.kind === 'device') return destination;
    const place = destination.kind === 'file' ? destination.path : destination.descriptor;
    // A GeoPackage takes each output as a layer.
    if (taken.has(place) && !/\.gpkg$/i.test(path ?? ''))
      throw refusal(path, 'two outputs would go there. Give each its own file');
    taken.add(place);
    return destination;
  });
}
