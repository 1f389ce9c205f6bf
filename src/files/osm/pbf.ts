// A PBF file is a row of blobs, each behind a length and a header. The first says what a reader must understand, and
// the others hold a block each. The numbers of the fields are those of fileformat.proto and osmformat.proto.

import { PbfReader } from 'pbf';
import { NetmendError, quote } from '../../support/errors.js';
import type { Reader } from '../format.js';
import type { InputFile } from '../input/input-file.js';
import { MIB } from '../input/limits.js';
import { type Codec, UnpackBudget, unpackerOf } from '../input/unpack-block.js';
import { HISTORY_HINT, type NodeListener, type Way } from './elements.js';
import { layerOfWays } from './layer.js';
import { eachField, readBlock } from './pbf-block.js';

/** The format's own limits. */
const MAX_HEADER_BYTES = 65_536;
const MAX_BLOB_BYTES = 32 * MIB;

const [RAW, RAW_SIZE] = [1, 2];
const CODECS: Record<number, Codec> = { 3: 'ZLIB', 6: 'LZ4_RAW', 7: 'ZSTD' };
const UNREAD_CODECS: Record<number, string> = { 4: 'LZMA', 5: 'bzip2' };
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes', 'LocationsOnWays'];

interface Blob {
  type: string;
  start: number;
  size: number;
}

function damaged(error: unknown, file: InputFile, at: number): NetmendError {
  if (error instanceof NetmendError) return error;
  return new NetmendError(`${file.name} is damaged in the block at byte ${at}: ${(error as Error).message}.`);
}

function blobAt(file: InputFile, at: number): Blob {
  const length = file.read(at, 4).readUInt32BE();
  if (length > MAX_HEADER_BYTES) throw new Error('its header is too long');
  const pbf = new PbfReader(file.read(at + 4, length));
  const blob = { type: '', start: at + 4 + length, size: -1 };
  eachField(pbf, length, (field) => {
    if (field === 1) blob.type = pbf.readString();
    else if (field === 3) blob.size = pbf.readVarint();
  });
  // The format would have other types skipped. No program writes any, so that would only hide damage.
  if (blob.type !== 'OSMData' && blob.type !== 'OSMHeader') throw new Error(`its type is ${quote(blob.type)}`);
  if (blob.size < 0 || blob.size > MAX_BLOB_BYTES) throw new Error('its size is missing or above 32 MiB');
  if (blob.start + blob.size > file.size)
    throw new NetmendError(`${file.name} is cut off: it ends within the block at byte ${at}.`);
  return blob;
}

/** Done first, so that a broken download is refused at once. */
function listBlobs(file: InputFile): Blob[] {
  const blobs: Blob[] = [];
  let at = 0;
  try {
    while (at < file.size) {
      const blob = blobAt(file, at);
      blobs.push(blob);
      at = blob.start + blob.size;
    }
  } catch (error) {
    throw damaged(error, file, at);
  }
  return blobs;
}

async function unpack(file: InputFile, { start, size }: Blob, budget: UnpackBudget): Promise<Uint8Array> {
  const pbf = new PbfReader(file.read(start, size));
  let [kind, rawSize] = [0, -1];
  let data: Uint8Array = new Uint8Array();
  eachField(pbf, size, (field) => {
    if (field === RAW_SIZE) rawSize = pbf.readVarint();
    else if (field <= 7) [kind, data] = [field, pbf.readBytes()];
  });
  if (kind === RAW) return data;
  if (kind in UNREAD_CODECS)
    throw new NetmendError(`${file.name} is damaged, or packed with ${UNREAD_CODECS[kind]}, which is not read.`);
  if (!(kind in CODECS)) throw new Error('it has no data');
  if (rawSize < 0 || rawSize > MAX_BLOB_BYTES) throw new Error('its unpacked size is missing or above 32 MiB');
  budget.spend(rawSize);
  return (await unpackerOf(CODECS[kind]))(data, rawSize);
}

function checkFeatures(header: Uint8Array, file: InputFile): void {
  const pbf = new PbfReader(header);
  const required: string[] = [];
  eachField(pbf, pbf.length, (field) => field === 4 && required.push(pbf.readString()));
  if (required.includes('HistoricalInformation')) throw new NetmendError(`${file.name} ${HISTORY_HINT}.`);
  const unknown = required.find((feature) => !KNOWN_FEATURES.includes(feature));
  if (unknown !== undefined) throw new NetmendError(`${file.name} needs a reader that knows ${quote(unknown)}.`);
}

export const readPbf: Reader = async (file, options) => {
  let blobs = listBlobs(file);

  async function* scan(onNode?: NodeListener): AsyncGenerator<Way[]> {
    const budget = new UnpackBudget(file);
    const withWays = new Set<Blob>();
    for (const blob of blobs) {
      try {
        const bytes = await unpack(file, blob, budget);
        if (blob.type === 'OSMHeader') checkFeatures(bytes, file);
        for (const ways of blob.type === 'OSMData' ? readBlock(bytes, onNode) : []) {
          if (ways.length > 0) withWays.add(blob);
          yield ways;
        }
      } catch (error) {
        throw damaged(error, file, blob.start);
      }
    }
    // Only the first pass is for the nodes.
    blobs = [...withWays];
  }

  return layerOfWays(scan, file, options);
};
