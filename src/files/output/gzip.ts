import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import type { Chunks } from './chunks.js';

export function gzip(chunks: Chunks): AsyncIterable<Buffer> {
  // A failure on either side comes out of the loop that reads the result.
  return pipeline(chunks, createGzip({ chunkSize: 2 ** 18 }), () => {});
}
