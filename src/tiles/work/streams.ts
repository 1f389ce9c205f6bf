// A task's results are *streams* of records, each record under the feature that decides its place in the output.
//
//     | source | size | content |

import { ByteWriter } from './bytes.js';
import type { Sections } from './file.js';

export const RECORD_HEAD = 8;

/** Its records must come in the order of their features. */
export class StreamWriter {
  private readonly writer = new ByteWriter(2 ** 16);
  private readonly chunks: number[];
  /** Where the records of each chunk's features begin. */
  private readonly bounds: number[] = [];

  constructor(chunks: number[]) {
    this.chunks = chunks;
  }

  text(source: number, text: string): void {
    const start = this.open(source);
    this.writer.text(text);
    this.writer.close(start);
  }

  value(source: number, value: unknown): void {
    const start = this.open(source);
    this.writer.value(value);
    this.writer.close(start);
  }

  pair(source: number, first: number, second: number): void {
    const start = this.open(source);
    this.writer.int(first);
    this.writer.int(second);
    this.writer.close(start);
  }

  finish(): { bytes: Buffer; bounds: Float64Array } {
    this.reach(Infinity);
    return { bytes: this.writer.bytes, bounds: Float64Array.from(this.bounds) };
  }

  private open(source: number): number {
    this.reach(source);
    this.writer.int(source);
    return this.writer.open();
  }

  private reach(source: number): void {
    while (this.chunks[this.bounds.length] <= source) this.bounds.push(this.writer.length);
  }
}

export class Streams {
  private readonly chunks: number[];
  private readonly writers = new Map<string, StreamWriter>();

  constructor(chunks: number[]) {
    this.chunks = chunks;
  }

  to(name: string): StreamWriter {
    const writer = this.writers.get(name) ?? new StreamWriter(this.chunks);
    this.writers.set(name, writer);
    return writer;
  }

  sections(): Sections {
    const sections: Sections = {};
    for (const [name, writer] of this.writers) {
      const { bytes, bounds } = writer.finish();
      sections[name] = bytes;
      sections[`bounds of ${name}`] = bounds;
    }
    return sections;
  }
}
