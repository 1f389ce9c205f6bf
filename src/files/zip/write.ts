import { Zip, ZipDeflate, type ZipInputFile } from 'fflate';
import { NetmendError } from '../../support/errors.js';
import type { InputFile } from '../input/input-file.js';
import type { Chunks } from '../output/chunks.js';
import { type Entry, packedChunks } from './directory.js';

/** Beyond this an archive needs Zip64, which fflate does not write. */
const MOST_BYTES = 2 ** 32 - 1;
/** A fixed time, so that the same input gives the same bytes. Zip counts in local time. */
const TIME = new Date(2000, 0, 1);
const NOTHING = new Uint8Array(0);

/** An archive of members that are copied as they are packed, and of new ones. */
export async function* zipChunks(
  archive: string,
  added: { name: string; chunks: Chunks }[],
  earlier: { file: InputFile; entries: Entry[] } | undefined,
): AsyncGenerator<Uint8Array> {
  const tooLarge = (): NetmendError =>
    new NetmendError(`${archive} cannot be written: it would pass 4 GB. Name a .gpkg file.`);
  const ready: Uint8Array[] = [];
  let bytes = 0;
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    bytes += chunk.length;
    if (bytes > MOST_BYTES) throw tooLarge();
    ready.push(chunk);
  });
  for (const entry of earlier?.entries ?? []) {
    if (entry.size > MOST_BYTES) throw tooLarge();
    const member: ZipInputFile = {
      filename: entry.name,
      size: entry.size,
      crc: entry.crc,
      compression: entry.method,
      mtime: TIME,
    };
    zip.add(member);
    for (const chunk of packedChunks(earlier?.file as InputFile, entry)) {
      member.ondata?.(null, chunk as Uint8Array<ArrayBuffer>, false);
      yield* ready.splice(0);
    }
    member.ondata?.(null, NOTHING, true);
  }
  for (const { name, chunks } of added) {
    const member = Object.assign(new ZipDeflate(name), { mtime: TIME });
    zip.add(member);
    for await (const chunk of chunks) {
      member.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
      yield* ready.splice(0);
    }
    member.push(NOTHING, true);
  }
  zip.end();
  yield* ready;
}
