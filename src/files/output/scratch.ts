import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Chunks, writeChunks } from './chunks.js';
import { explain } from './destination.js';
import { guarded } from './interrupts.js';

/** A private folder for working files, which vanishes also when the process is interrupted. */
export class Scratch {
  readonly remove: () => void;
  private readonly folder: string;

  constructor(parent: string = tmpdir()) {
    try {
      this.folder = mkdtempSync(join(parent, '.netmend-'));
    } catch (error) {
      throw explain(error, `A temporary file in ${parent}`);
    }
    this.remove = guarded(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Returns the new file's path. */
  async save(name: string, chunks: Chunks): Promise<string> {
    const path = this.path(name);
    const descriptor = openSync(path, 'wx');
    try {
      await writeChunks(descriptor, chunks);
    } catch (error) {
      throw explain(error, `The temporary file ${path}`);
    } finally {
      closeSync(descriptor);
    }
    return path;
  }
}
