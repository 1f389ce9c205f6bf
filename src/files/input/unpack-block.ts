// Compressed blocks that state their unpacked size, as the blobs of PBF and the pages of Parquet do.

import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import { NetmendError } from '../../support/errors.js';
import type { InputFile } from './input-file.js';
import { GZIP_ALLOWANCE, MAX_GZIP_RATIO } from './limits.js';

export type Codec = 'ZLIB' | 'GZIP' | 'BROTLI' | 'SNAPPY' | 'ZSTD' | 'LZ4' | 'LZ4_RAW';

/** Gives exactly `size` bytes or throws, and never holds more. */
export type Unpacker = (packed: Uint8Array, size: number) => Uint8Array;

async function load(codec: Codec): Promise<Unpacker> {
  if (codec === 'ZLIB' || codec === 'GZIP' || codec === 'BROTLI') {
    const unpack = { ZLIB: inflateSync, GZIP: gunzipSync, BROTLI: brotliDecompressSync }[codec];
    return (packed, size) => unpack(packed, { maxOutputLength: size + 1, chunkSize: size + 64 });
  }
  if (codec === 'SNAPPY') {
    const { snappyUncompress } = await import('hyparquet');
    return (packed, size) => {
      const bytes = new Uint8Array(size);
      snappyUncompress(packed, bytes);
      return bytes;
    };
  }
  const { decompressLz4, decompressLz4Raw, decompressZstd } = await import('hyparquet-compressors');
  if (codec === 'ZSTD') return (packed, size) => decompressZstd(packed, new Uint8Array(size));
  return codec === 'LZ4' ? decompressLz4 : decompressLz4Raw;
}

export async function unpackerOf(codec: Codec): Promise<Unpacker> {
  const unpack = await load(codec);
  return (packed, size) => {
    let bytes: Uint8Array | undefined;
    try {
      bytes = unpack(packed, size);
    } catch {
      // Each library has words of its own for this, and none of them helps a user.
    }
    if (bytes?.length !== size) throw new Error(`its ${codec} data cannot be unpacked`);
    return bytes;
  };
}

/** Holds one pass over a file to the ratio that gzip is held to. Bytes are counted before they are made. */
export class UnpackBudget {
  private left: number;

  constructor(private readonly file: InputFile) {
    this.left = Math.max(GZIP_ALLOWANCE, MAX_GZIP_RATIO * file.size);
  }

  spend(bytes: number): void {
    this.left -= bytes;
    if (this.left >= 0) return;
    throw new NetmendError(
      `${this.file.name} unpacks to more than ${MAX_GZIP_RATIO} times its size, which is the limit. ` +
        'It is probably damaged. If you trust it, write it again without compression.',
    );
  }
}
