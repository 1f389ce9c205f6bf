import type { InputFile } from './input-file.js';

/** Records mostly lie in order. After edits they may not, so a window is small enough to be moved often. */
const WINDOW_BYTES = 2 ** 16;

/** A stretch of a file, so that a record does not cost a system call. */
export class Window {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(new ArrayBuffer(0));
  private start = 0;

  constructor(private readonly file: InputFile) {}

  /** Makes sure that these bytes of the file are in the window, and returns where. */
  reach(position: number, length: number): number {
    if (position < this.start || position + length > this.start + this.bytes.length) {
      this.bytes = this.file.read(position, Math.max(length, Math.min(WINDOW_BYTES, this.file.size - position)));
      this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
      this.start = position;
    }
    return position - this.start;
  }
}
