// The encodings of the work files. Numbers are little-endian, as typed arrays are wherever Node.js is common.

import { deserialize, serialize } from 'node:v8';

/** What `v8.serialize` starts with, and no UTF-8 text. */
const SERIALIZED = 0xff;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Whether JSON gives the value back as it is. */
function survivesJSON(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean';
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (!survivesJSON(value[i])) return false;
    return true;
  }
  for (const name in value) if (!survivesJSON((value as Record<string, unknown>)[name])) return false;
  return true;
}

export class ByteWriter {
  length = 0;
  private buffer: Buffer;
  private view: DataView;

  constructor(capacity = 256) {
    this.buffer = Buffer.allocUnsafeSlow(capacity);
    this.view = viewOf(this.buffer);
  }

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  int(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.length, value, true);
    this.length += 4;
  }

  double(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.buffer.write(text, this.length);
  }

  copy(bytes: Uint8Array, start = 0, end: number = bytes.length): void {
    this.reserve(end - start);
    const isAll = end - start === bytes.length;
    this.buffer.set(isAll ? bytes : new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start), this.length);
    this.length += end - start;
  }

  /** As JSON, which is quickest, unless it holds a bigint, a NaN or the like. */
  value(value: unknown): void {
    if (survivesJSON(value)) this.text(JSON.stringify(value));
    else this.copy(serialize(value));
  }

  /** Starts a record whose size comes first. Pass the result to `close`. */
  open(): number {
    this.int(0);
    return this.length;
  }

  close(start: number): void {
    this.view.setInt32(start - 4, this.length - start, true);
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(2 * this.buffer.length, this.length + size));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
    this.view = viewOf(larger);
  }
}

export function readValue<Value>(bytes: Buffer, start: number, end: number): Value {
  return bytes[start] === SERIALIZED
    ? deserialize(bytes.subarray(start, end))
    : JSON.parse(bytes.toString('utf8', start, end));
}
