// A layer in a zip archive is unpacked, with its side files, into a temporary folder, and then read like any other file.
// Names from the archive never become paths.

import { pipeline } from 'node:stream';
import { createInflateRaw } from 'node:zlib';
import { ZipPassThrough } from 'fflate';
import { NetmendError, quote } from '../../support/errors.js';
import type { ReadOptions } from '../format.js';
import { conversion } from '../input/conversion.js';
import { InputFile } from '../input/input-file.js';
import { GZIP_ALLOWANCE, MAX_GZIP_RATIO } from '../input/limits.js';
import { open } from '../input/open.js';
import type { Opened } from '../input/opened.js';
import { CHUNK_BYTES, type ReadEvents, tooLarge } from '../input/source.js';
import { chooseLayer, type LayerKind } from '../layers.js';
import { Scratch } from '../output/scratch.js';
import { HEADER_BYTES, kindsOfShape } from '../shapefile/shapes.js';
import { listNames } from '../table/names.js';
import {
  DEFLATED,
  damaged,
  type Entry,
  type Member,
  membersOf,
  packedChunks,
  readDirectory,
  STORED,
  shapefilesIn,
  stemOf,
} from './directory.js';

const SIDE_FILES = /\.(?:shx|dbf|prj|cpg|csvt)$/i;
/** After Shapefiles, in the order in which they are looked for. */
const OTHER_MEMBERS = [/\.(?:gpkg|geojson[ls]?|geojsonseq|ndjson|(?:geo)?parquet|osm|pbf)$/i, /\.(?:json|[ct]sv)$/i];

async function* unpack(file: InputFile, entry: Entry): AsyncGenerator<Buffer> {
  const { name, method } = entry;
  if (method !== STORED && method !== DEFLATED) {
    throw new NetmendError(
      `${file.name} packs ${quote(name)} by a method other than Deflate (${method}). Unpack it first.`,
    );
  }
  const packed = packedChunks(file, entry);
  const chunks =
    method === STORED ? packed : pipeline(packed, createInflateRaw({ chunkSize: CHUNK_BYTES / 4 }), () => {});
  const checksum = new ZipPassThrough(name);
  checksum.ondata = () => {};
  let size = 0;
  try {
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > entry.size) break;
      checksum.push(chunk);
      yield chunk;
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw damaged(file, `${quote(name)} cannot be unpacked`);
  }
  checksum.push(new Uint8Array(0), true);
  if (size !== entry.size || checksum.crc >>> 0 !== entry.crc) throw damaged(file, `${quote(name)} fails its checksum`);
}

async function kindsIn(file: InputFile, entry: Entry): Promise<LayerKind[]> {
  if (!/\.shp$/i.test(entry.name)) return ['lines', 'polygons', 'points'];
  for await (const chunk of unpack(file, entry))
    return chunk.length < HEADER_BYTES ? [] : kindsOfShape(chunk.readInt32LE(32));
  return [];
}

async function chooseMember(file: InputFile, entries: Entry[], options: ReadOptions): Promise<Member> {
  const groups = [shapefilesIn(entries), ...OTHER_MEMBERS.map((pattern) => membersOf(entries, pattern))];
  const members = groups.find((group) => group.length > 0);
  if (!members) {
    const inner = entries
      .map(({ name }) => /^.*?\.(?:gdb(?=\/)|(?:kml|gml|tab|fgb|gpx)$)/i.exec(name)?.[0])
      .find(Boolean);
    if (inner) {
      const name = `a zip archive of ${quote(inner)}`;
      throw conversion({ name, extension: 'zip', prefix: '/vsizip/{', suffix: `}/${inner}`, layered: true }, file.path);
    }
    const names = entries.map(({ name }) => name);
    throw new NetmendError(
      `${file.name} holds nothing that netmend reads${names.length > 0 ? `: ${listNames(names)}` : ''}.`,
    );
  }
  // A GeoPackage has layers of its own.
  if (members.length === 1 && /\.gpkg$/i.test(members[0].entry.name)) return members[0];
  return chooseLayer(
    file.name,
    members.map((member) => ({ ...member, kinds: () => kindsIn(file, member.entry) })),
    options,
  );
}

export async function openInZip(
  archive: Opened,
  options: ReadOptions,
  events: ReadEvents,
  maxBytes: number,
): Promise<Opened> {
  const file = await InputFile.from(archive, events);
  let scratch: Scratch | undefined;
  try {
    const entries = readDirectory(file);
    const { name, entry } = await chooseMember(file, entries, options);
    const stem = stemOf(entry.name).toLowerCase();
    const sides = entries.filter((each) => SIDE_FILES.test(each.name) && stemOf(each.name).toLowerCase() === stem);
    const nameFor = (each: Entry): string => `layer${each.name.slice(stemOf(each.name).length).toLowerCase()}`;
    const wanted = new Map([...sides, entry].map((each) => [nameFor(each), each]));
    // Unpacking stops at the stated sizes, so these are safe to judge by.
    const size = [...wanted.values()].reduce((sum, each) => sum + each.size, 0);
    if (size > maxBytes) throw tooLarge(file.path);
    if (size > GZIP_ALLOWANCE && size > MAX_GZIP_RATIO * file.size) {
      throw new NetmendError(
        `${file.name} unpacks to more than ${MAX_GZIP_RATIO} times its size, which is the limit. If you trust the file, unpack it first.`,
      );
    }
    scratch = new Scratch();
    for (const [own, each] of wanted) await scratch.save(own, unpack(file, each));
    const opened = await open(scratch.path(nameFor(entry)), maxBytes, `${file.name}/${entry.name}`);
    const { remove } = scratch;
    function close(): Promise<void> {
      // At once, so that nothing is left when the caller goes on. Windows may need the file closed first.
      if (process.platform !== 'win32') remove();
      return opened.close().finally(remove);
    }
    return { ...opened, member: name, close };
  } catch (error) {
    scratch?.remove();
    throw error;
  } finally {
    file.close();
  }
}
