// What a writer writes into: the output's own file and its side files, all of which take their names together.

import { closeSync, existsSync, openSync } from 'node:fs';
import { basename } from 'node:path';
import { NetmendError } from '../../support/errors.js';
import { type Chunks, writeChunks } from './chunks.js';
import { type Destination, findDestinations } from './destination.js';
import type { Temporaries } from './temporaries.js';

async function writeAndClose(descriptor: number, chunks: Chunks): Promise<void> {
  try {
    await writeChunks(descriptor, chunks);
  } finally {
    closeSync(descriptor);
  }
}

export class Target {
  /** The output as a message names it. */
  readonly name: string;

  constructor(
    path: string | undefined,
    readonly destination: Destination,
    readonly temporaries: Temporaries,
  ) {
    this.name = path === undefined || path === '-' ? 'Standard output' : path;
  }

  /** The file's name without its folder and extensions, for a layer that has none of its own. */
  get stem(): string {
    return basename(this.name).replace(/(?:\.shp)?\.[^.]*?(?:\.gz)?$/i, '') || 'layer';
  }

  /** Writes the output itself, packed if its name ends in .gz, or else the side file with this extension. */
  async write(chunks: Chunks, extension?: string): Promise<void> {
    const packs = extension === undefined && /\.gz$/i.test(this.name);
    const bytes = packs ? (await import('./gzip.js')).gzip(chunks) : chunks;
    const { destination } = this;
    if (destination.kind === 'file') return writeAndClose(openSync(this.reserve(extension), 'w'), bytes);
    // A pipe has nothing beside it.
    if (extension !== undefined) return;
    try {
      if (destination.kind === 'descriptor') await writeChunks(destination.descriptor, bytes);
      else await writeAndClose(openSync(destination.path, 'a'), bytes);
    } catch (error) {
      // The reader has all it wants, as `head` has. A socket says so with ECONNRESET, and Windows with EOF.
      const code = (error as NodeJS.ErrnoException | undefined)?.code;
      if (code !== 'EPIPE' && code !== 'ECONNRESET' && code !== 'EOF') throw error;
    }
  }

  /** An empty file that will become the output or its side file, for a writer that cannot write from start to end. */
  reserve(extension?: string): string {
    const [destination] = extension === undefined ? [this.destination] : findDestinations([this.sidePath(extension)]);
    if (destination.kind !== 'file') throw new NetmendError(`${this.name} must be a file, not a pipe or a device.`);
    return this.temporaries.create(destination.path, destination.earlier);
  }

  /** Removes an earlier side file that does not belong with the new output. */
  remove(extension: string): void {
    if (this.destination.kind === 'file') this.temporaries.outdate(this.sidePath(extension));
  }

  /** In the case of the file that is there, or else in that of the output's own extension. */
  sidePath(extension: string): string {
    const [, stem, own] = /^(.*?)(\.[^./\\]*)?(?:\.gz)?$/is.exec(this.name) as RegExpExecArray;
    const spellings = [`${stem}.${extension}`, `${stem}.${extension.toUpperCase()}`];
    if (own && own === own.toUpperCase()) spellings.reverse();
    return spellings.find(existsSync) ?? spellings[0];
  }
}
