// An input that can be read at any place and more than once. A pipe or gzip is first copied to a temporary file.

import { closeSync, fstatSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { NetmendError } from '../../support/errors.js';
import { Scratch } from '../output/scratch.js';
import { MIB } from './limits.js';
import type { Opened } from './opened.js';
import { CHUNK_BYTES, cannotRead, isStandardInput, nameOf, type ReadEvents } from './source.js';

const MAX_SIDE_FILE_BYTES = MIB;

export class InputFile implements ReadEvents {
  /** The input as a message names it. */
  readonly name: string;
  readonly size: number;
  private readonly descriptor: number;
  private readonly cleanUps: (() => void)[] = [];

  /** `path` is as the user gave it, `location` is where the bytes lie, and side files lie beside `origin`. */
  constructor(
    readonly path: string,
    private readonly events: ReadEvents,
    readonly location: string = path,
    private readonly origin: string = location,
  ) {
    this.name = nameOf(path);
    try {
      this.descriptor = openSync(location, 'r');
    } catch (error) {
      throw cannotRead(error, path);
    }
    this.onClose(() => closeSync(this.descriptor));
    this.size = fstatSync(this.descriptor).size;
  }

  /** Closing the file closes `opened` too. */
  static async from(opened: Opened, events: ReadEvents): Promise<InputFile> {
    const { path, location, bytes, seekable } = opened;
    let scratch: Scratch | undefined;
    const cleanUp = (): void => {
      scratch?.remove();
      void opened.close();
    };
    try {
      scratch = seekable ? undefined : new Scratch();
      const file = new InputFile(path, events, (await scratch?.save('input', bytes)) ?? location, location);
      file.cleanUps.unshift(cleanUp);
      return file;
    } catch (error) {
      cleanUp();
      throw error;
    }
  }

  warn(message: string): void {
    this.events.warn(message);
  }

  progress(message: string): void {
    this.events.progress(message);
  }

  /** Exactly these bytes. A range outside the file is refused before memory is taken, so a header's numbers are safe here. */
  read(position: number, length: number): Buffer {
    const cutOff = (): NetmendError =>
      new NetmendError(`${this.name} is cut off or damaged: it has ${this.size} bytes, and points beyond them.`);
    if (!(position >= 0 && length >= 0 && position + length <= this.size)) throw cutOff();
    const bytes = Buffer.allocUnsafeSlow(length);
    for (let filled = 0; filled < length; ) {
      let count: number;
      try {
        count = readSync(this.descriptor, bytes, filled, Math.min(length - filled, 2 ** 30), position + filled);
      } catch (error) {
        throw cannotRead(error, this.path);
      }
      if (count === 0) throw cutOff();
      filled += count;
    }
    return bytes;
  }

  *chunks(start = 0, end = this.size): Generator<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES) yield this.read(at, Math.min(CHUNK_BYTES, end - at));
  }

  /** The file of the same name with another extension, such as `prj`, in any case. */
  sidePath(extension: string): string | undefined {
    if (isStandardInput(this.origin)) return undefined;
    const stem = basename(this.origin).replace(/(?:\.[^.]*)?(?:\.gz)?$/i, '');
    const folder = dirname(this.origin);
    const isFile = (name: string): boolean =>
      statSync(join(folder, name), { throwIfNoEntry: false })?.isFile() === true;
    try {
      const wanted = `${stem}.${extension}`;
      const found =
        [wanted, `${stem}.${extension.toUpperCase()}`].find(isFile) ??
        readdirSync(folder).find((name) => name.toLowerCase() === wanted.toLowerCase() && isFile(name));
      return found && join(folder, found);
    } catch (error) {
      throw cannotRead(error, folder);
    }
  }

  /** The content of a small side file. */
  sideFile(extension: string): Buffer | undefined {
    const path = this.sidePath(extension);
    if (path === undefined) return undefined;
    if (statSync(path).size > MAX_SIDE_FILE_BYTES) throw new NetmendError(`${path} is too large for a .${extension}.`);
    try {
      return readFileSync(path);
    } catch (error) {
      throw cannotRead(error, path);
    }
  }

  /** The last to be added runs first. */
  onClose(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  close(): void {
    while (this.cleanUps.length > 0) this.cleanUps.pop()?.();
  }
}
