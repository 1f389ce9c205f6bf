// The directory at the end of a zip archive. Reading it ourselves lets a member be unpacked without the others.

import { isUtf8 } from 'node:buffer';
import { NetmendError, quote } from '../../support/errors.js';
import { decoderOf } from '../input/encodings.js';
import type { InputFile } from '../input/input-file.js';
import { MIB } from '../input/limits.js';

export interface Entry {
  name: string;
  method: number;
  encrypted: boolean;
  crc: number;
  packedSize: number;
  size: number;
  /** Of its local header. */
  offset: number;
}

export const [STORED, DEFLATED] = [0, 8];

const [LOCAL_HEADER, DIRECTORY_ENTRY, END, END_64] = ['\x03\x04', '\x01\x02', '\x05\x06', '\x06\x06'].map((mark) =>
  Buffer.from(`PK${mark}`, 'latin1'),
);
const END_BYTES = 22;
const ENTRY_BYTES = 46;
const LONGEST_COMMENT = 65_535;
const MAX_DIRECTORY_BYTES = 64 * MIB;
/** A number that needs more than 32 bits has this in its place, and stands in an extra field. */
const ELSEWHERE = 0xffffffff;

export function damaged(file: InputFile, cause: string): NetmendError {
  return new NetmendError(`${file.name} is cut off or damaged: ${cause}.`);
}

export function isZip(file: InputFile): boolean {
  return file.size >= END_BYTES && file.read(0, 2).toString('latin1') === 'PK';
}

function findDirectory(file: InputFile): { count: number; size: number; offset: number } {
  const length = Math.min(file.size, END_BYTES + LONGEST_COMMENT);
  const tail = file.read(file.size - length, length);
  const at = length < END_BYTES ? -1 : tail.lastIndexOf(END, length - END_BYTES);
  if (at < 0) throw damaged(file, 'the directory at the end of a zip archive is missing');
  if (at >= 20 && tail.toString('latin1', at - 20, at - 16) === 'PK\x06\x07') {
    const end = file.read(Number(tail.readBigUInt64LE(at - 12)), 56);
    if (!end.subarray(0, 4).equals(END_64)) throw damaged(file, 'its directory is not where it should be');
    const [count, size, offset] = [32, 40, 48].map((place) => Number(end.readBigUInt64LE(place)));
    return { count, size, offset };
  }
  return { count: tail.readUInt16LE(at + 10), size: tail.readUInt32LE(at + 12), offset: tail.readUInt32LE(at + 16) };
}

function widen(entry: Entry, extra: Buffer): void {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const wide = (['size', 'packedSize', 'offset'] as const).filter((name) => entry[name] === ELSEWHERE);
    for (const [i, name] of wide.entries()) {
      if (at + 12 + 8 * i <= extra.length) entry[name] = Number(extra.readBigUInt64LE(at + 4 + 8 * i));
    }
  }
}

export function readDirectory(file: InputFile): Entry[] {
  const { count, size, offset } = findDirectory(file);
  if (size > MAX_DIRECTORY_BYTES) throw damaged(file, `its directory is larger than ${MAX_DIRECTORY_BYTES / MIB} MiB`);
  const bytes = file.read(offset, size);
  const entries: Entry[] = [];
  for (let at = 0; at < size; ) {
    if (at + ENTRY_BYTES > size || !bytes.subarray(at, at + 4).equals(DIRECTORY_ENTRY))
      throw damaged(file, 'its directory is garbled');
    const extraAt = at + ENTRY_BYTES + bytes.readUInt16LE(at + 28);
    const commentAt = extraAt + bytes.readUInt16LE(at + 30);
    const name = bytes.subarray(at + ENTRY_BYTES, extraAt);
    const entry: Entry = {
      name: (isUtf8(name) ? name.toString() : decoderOf('cp437')(name)).replaceAll('\\', '/'),
      encrypted: (bytes[at + 8] & 1) === 1,
      method: bytes.readUInt16LE(at + 10),
      crc: bytes.readUInt32LE(at + 16),
      packedSize: bytes.readUInt32LE(at + 20),
      size: bytes.readUInt32LE(at + 24),
      offset: bytes.readUInt32LE(at + 42),
    };
    widen(entry, bytes.subarray(extraAt, commentAt));
    entries.push(entry);
    at = commentAt + bytes.readUInt16LE(at + 32);
  }
  if (entries.length % 2 ** 16 !== count % 2 ** 16) throw damaged(file, 'its directory lacks entries');
  return entries;
}

/** A member's bytes as they are in the archive. */
export function packedChunks(file: InputFile, entry: Entry): Generator<Buffer> {
  if (entry.encrypted)
    throw new NetmendError(`${file.name} needs a password for ${quote(entry.name)}. Unpack it first.`);
  const header = file.read(entry.offset, 30);
  if (!header.subarray(0, 4).equals(LOCAL_HEADER))
    throw damaged(file, `${quote(entry.name)} is not where it should be`);
  const start = entry.offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  return file.chunks(start, start + entry.packedSize);
}

export function stemOf(name: string): string {
  return name.replace(/\.[^./]*$/, '');
}

export interface Member {
  /** As a layer: without its extension, and without its folders unless it needs them to be told apart. */
  name: string;
  aliases: string[];
  entry: Entry;
}

export function membersOf(entries: Entry[], pattern: RegExp): Member[] {
  // macOS adds a file of its own for each.
  const found = entries.filter(({ name }) => pattern.test(name) && !/(?:^|\/)(?:__MACOSX\/|\._)/.test(name));
  const base = (name: string): string => name.slice(name.lastIndexOf('/') + 1);
  const uses = new Map<string, number>();
  const keyOf = ({ name }: Entry): string => stemOf(base(name)).toLowerCase();
  for (const entry of found) uses.set(keyOf(entry), (uses.get(keyOf(entry)) ?? 0) + 1);
  return found.map((entry) => {
    const aliases = [entry.name, base(entry.name)].flatMap((name) => [name, stemOf(name)]);
    return { name: uses.get(keyOf(entry)) === 1 ? stemOf(base(entry.name)) : entry.name, aliases, entry };
  });
}

export function shapefilesIn(entries: Entry[]): Member[] {
  return membersOf(entries, /\.shp$/i);
}
