// Unpacks gzip chunk by chunk, so that a bomb is refused long before it has been unpacked.

import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { NetmendError } from '../../support/errors.js';
import { GZIP_ALLOWANCE, MAX_GZIP_RATIO } from './limits.js';
import { CHUNK_BYTES, nameOf, tooLarge } from './source.js';

export async function* gunzip(packed: AsyncIterable<Buffer>, path: string, maxBytes: number): AsyncGenerator<Buffer> {
  const unpacker = createGunzip({ chunkSize: CHUNK_BYTES });
  // A failure on either side comes out of the loop below.
  pipeline(packed, unpacker, () => {});
  let total = 0;
  try {
    for await (const chunk of unpacker as AsyncIterable<Buffer>) {
      total += chunk.length;
      if (total > maxBytes) throw tooLarge(path);
      if (total > GZIP_ALLOWANCE && total > MAX_GZIP_RATIO * unpacker.bytesWritten) {
        throw new NetmendError(
          `${nameOf(path)} unpacks to more than ${MAX_GZIP_RATIO} times its size, which is the limit. ` +
            'If you trust the file, unpack it with gunzip first.',
        );
      }
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    const fault = code === 'Z_BUF_ERROR' ? 'is cut off' : `is damaged (${message})`;
    throw new NetmendError(`${nameOf(path)} ${fault}: its gzip data ends at byte ${unpacker.bytesWritten}.`);
  }
}
