// Reads a GeoJSON file in tasks. It is cut into *pieces*, each of which is made a small file of its own, and the
// ordinary reader reads those. What is left is the *frame*, which has the collection's members:
//
//     {"features":[ A , B C D , E F G , H ],"crs":...}        the file, cut at the commas
//     {"features":[ A ,      mark     , H ],"crs":...}        the frame
//
// If the mark comes out as a feature, and each piece as a list of features, every cut lay between two. If not, or if the
// reader has anything to say, the file is read from start to end instead, so that messages speak of the file itself.

import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { admitSignals } from '../../files/output/interrupts.js';
import { readFeatureStream } from '../../files/read-features.js';
import type { InputFeature } from '../../geojson/features.js';
import { SCHEMA_MEMBER, schemaOf } from '../../geojson/schema.js';
import { NetmendError } from '../../support/errors.js';
import { writeFeature } from '../partition/record.js';
import type { Stages } from '../stages.js';
import { ByteWriter } from '../work/bytes.js';
import type { Folder } from '../work/folder.js';
import { Census, type Counted } from './census.js';
import { type Cut, findCuts, readAt } from './cuts.js';
import type { Spooled } from './spool.js';

type Members = Record<string, unknown>;

/** Undefined for a piece that could not be read on its own. */
type ParsedAbout = { reals: string[] } | undefined;

/** The member that ends a piece's collection. It is not among the members if the piece closed that collection itself. */
const SEAL = 'netmend piece';
const [HEAD, TAIL] = ['{"type":"FeatureCollection","features":[', `],"${SEAL}":true}`];

const pieceName = (number: number): string => `piece-${number}.json`;

class Chunk {
  private readonly census = new Census('piece');
  private readonly writer = new ByteWriter(2 ** 20);

  add(feature: InputFeature): void {
    this.census.add(feature);
    writeFeature(this.writer, feature);
  }

  write(folder: Folder, number: number, reals: string[] = []): void {
    const sections = { records: this.writer.bytes, census: serialize(this.census.counted()) };
    folder.write(`parsed-${number}`, { reals } satisfies ParsedAbout, sections);
  }
}

/** Returns the members, unless the reader warns or fails. */
async function readQuietly(
  folder: Folder,
  name: string,
  take: (feature: InputFeature) => void,
): Promise<Members | undefined> {
  let isQuiet = true;
  const onWarning = (): void => {
    isQuiet = false;
  };
  try {
    const { members, batches } = await readFeatureStream(join(folder.path, name), { onWarning });
    for await (const batch of batches) for (const feature of batch) take(feature);
    return isQuiet ? members : undefined;
  } catch (error) {
    // A piece is gone once another worker has done this task, and its result must stand.
    if (error instanceof NetmendError && folder.has(name)) return undefined;
    throw error;
  }
}

/** The task. */
export async function parsePiece(folder: Folder, number: number): Promise<void> {
  const chunk = new Chunk();
  const members = await readQuietly(folder, pieceName(number), (feature) => chunk.add(feature));
  const { type: _, [SCHEMA_MEMBER]: __, [SEAL]: isSealed, ...others } = members ?? {};
  if (isSealed && Object.keys(others).length === 0) chunk.write(folder, number, schemaOf(members).reals);
  else folder.write(`parsed-${number}`, undefined);
}

/** Writes the first chunk and the last, and returns the members. */
async function readFrame(folder: Folder, descriptor: number, cuts: Cut[]): Promise<Members | undefined> {
  const [first, last] = [cuts[0], cuts[cuts.length - 1]];
  const id = randomUUID();
  folder.writePlain(pieceName(0), [
    readAt(descriptor, Buffer.allocUnsafe(first.end), 0),
    Buffer.from(JSON.stringify({ type: 'Feature', id, properties: null, geometry: null })),
    readAt(descriptor, Buffer.allocUnsafe(fstatSync(descriptor).size - last.start), last.start),
  ]);
  const chunks = [new Chunk()];
  const members = await readQuietly(folder, pieceName(0), (feature) =>
    feature.id === id ? chunks.push(new Chunk()) : chunks[chunks.length - 1].add(feature),
  );
  // The records of a sequence may each name a system, and only a reading of all can tell that they agree.
  if (!members || chunks.length !== 2 || (!first.hasComma && members.crs)) return undefined;
  chunks[0].write(folder, 0);
  chunks[1].write(folder, cuts.length);
  return members;
}

async function writePieces(stages: Stages, descriptor: number, cuts: Cut[]): Promise<void> {
  const { folder } = stages;
  const report = stages.track('reading', cuts.length - 1, 0, 'chunks');
  const sizes = cuts.map(({ start }, n) => (n === 0 ? 0 : start - cuts[n - 1].end));
  const buffer = Buffer.allocUnsafe(Math.max(...sizes));
  // The features of a sequence follow a collection that has none.
  const [head, tail] = (cuts[0].hasComma ? [HEAD, TAIL] : [`${HEAD}${TAIL}\n`, '']).map((text) => Buffer.from(text));
  for (let n = 1; n < cuts.length; n++) {
    if (!folder.has(`parsed-${n}`))
      folder.writePlain(pieceName(n), [head, readAt(descriptor, buffer.subarray(0, sizes[n]), cuts[n - 1].end), tail]);
    report(n);
    await admitSignals();
  }
}

function gather(folder: Folder, count: number, members: Members): Spooled | undefined {
  const census = new Census('whole');
  const chunks = [0];
  const reals = new Set(schemaOf(members).reals);
  for (let n = 0; n < count; n++) {
    const file = folder.read<ParsedAbout>(`parsed-${n}`);
    if (!file.about) return undefined;
    census.merge(deserialize(file.bytes('census')) as Counted);
    chunks.push(census.features);
    for (const name of file.about.reals) reals.add(name);
  }
  if (reals.size > 0) members[SCHEMA_MEMBER] = { ...schemaOf(members), reals: [...reals] };
  return { members, chunks, chunkName: 'parsed', census };
}

/** Whatever is wrong with the file, its reader says it best. */
function openIfFile(path: string): number | undefined {
  try {
    return path !== '-' && statSync(path).isFile() ? openSync(path, 'r') : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined where the file must be read from start to end. */
export async function spoolInPieces(stages: Stages, path: string): Promise<Spooled | undefined> {
  const { folder } = stages;
  const descriptor = openIfFile(path);
  if (descriptor === undefined) return undefined;
  try {
    const cuts = findCuts(descriptor, fstatSync(descriptor).size);
    if (cuts.length === 0) return undefined;
    const members = await readFrame(folder, descriptor, cuts);
    if (members) {
      await writePieces(stages, descriptor, cuts);
      await stages.run('parsing', 'parsed', [1, cuts.length]);
    }
    const spooled = members && gather(folder, cuts.length + 1, members);
    for (let n = 0; n <= cuts.length; n++) {
      folder.remove(pieceName(n));
      if (!spooled) folder.release(`parsed-${n}`);
    }
    return spooled;
  } finally {
    closeSync(descriptor);
  }
}
