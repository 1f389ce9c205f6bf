import { extname } from 'node:path';
import type { CoordinateSystem, Schema } from '../../geojson/schema.js';
import { NetmendError } from '../../support/errors.js';
import { type AnyFeature, inBatches } from '../batches.js';
import { readPrj } from '../crs/prj.js';
import type { Layer, ReadOptions } from '../format.js';
import { GeometryNotes } from '../geometry/notes.js';
import { conversion } from '../input/conversion.js';
import { InputFile } from '../input/input-file.js';
import { Window } from '../input/window.js';
import { Dbf } from './read-dbf.js';
import { readShape } from './read-shape.js';
import { HEADER_BYTES, MULTIPATCH, RECORD_HEADER_BYTES, WITH_M, WITH_Z } from './shapes.js';

function damaged(file: InputFile, cause: string): NetmendError {
  return new NetmendError(`${file.name} is cut off or damaged: ${cause}.`);
}

/** The length that the header of a .shp or a .shx gives. */
function statedLength(file: InputFile): number {
  const length = 2 * file.read(0, HEADER_BYTES).readUInt32BE(24);
  if (length > file.size) throw damaged(file, `it should have ${length} bytes, and has ${file.size}`);
  return length;
}

function openPart(file: InputFile, extension: string): InputFile | undefined {
  const location = file.sidePath(extension);
  if (location === undefined) return undefined;
  const part = new InputFile(file.path.replace(/(?:\.[^./\\]*)?$/, extname(location)), file, location);
  file.onClose(() => part.close());
  return part;
}

/** Where each record starts. An edited file has old records between them, which only its index tells apart. */
function* indexedRecords(index: InputFile, count: number): Generator<number> {
  const window = new Window(index);
  for (let i = 0; i < count; i++) {
    const at = window.reach(HEADER_BYTES + 8 * i, 8);
    yield 2 * window.view.getUint32(at);
  }
}

function* successiveRecords(file: InputFile, window: Window): Generator<number> {
  for (let position = HEADER_BYTES; position < file.size; ) {
    const at = window.reach(position, Math.min(RECORD_HEADER_BYTES, file.size - position));
    // Some writers pad the file with zeros.
    if (!window.bytes.subarray(at, at + RECORD_HEADER_BYTES).some(Boolean)) {
      for (const chunk of file.chunks(position))
        if (chunk.some(Boolean)) throw damaged(file, `it has a gap at byte ${position}`);
      return;
    }
    const header = window.reach(position, RECORD_HEADER_BYTES);
    const length = 2 * window.view.getUint32(header + 4);
    yield position;
    position += RECORD_HEADER_BYTES + length;
  }
}

function* featuresOf(
  file: InputFile,
  index: InputFile | undefined,
  dbf: Dbf | undefined,
  schema: Schema,
): Generator<AnyFeature> {
  const window = new Window(file);
  const notes = new GeometryNotes();
  const unequal = (shapes: number | string): NetmendError =>
    damaged(file, `it has ${shapes} shapes, but its .dbf has ${dbf?.count} rows`);
  const indexed = index && Math.floor((index.size - HEADER_BYTES) / 8);
  if (index && (statedLength(index) - HEADER_BYTES) / 8 !== indexed)
    throw damaged(index, 'it is longer than its header says');
  if (index && dbf && indexed !== dbf.count) throw unequal(indexed as number);
  let count = 0;
  let bytesRead = 0;
  for (const position of index ? indexedRecords(index, indexed as number) : successiveRecords(file, window)) {
    if (count === dbf?.count) throw unequal(`more than ${count}`);
    const header = window.reach(position, RECORD_HEADER_BYTES);
    const length = 2 * window.view.getUint32(header + 4);
    // An index could name one large record over and over.
    bytesRead += length;
    if (position < HEADER_BYTES || bytesRead > file.size)
      throw damaged(file, `shape ${count} is not where it should be`);
    const at = window.reach(position + RECORD_HEADER_BYTES, length);
    try {
      const properties = dbf ? dbf.row(count) : {};
      if (properties) yield { type: 'Feature', properties, geometry: readShape(window.view, at, at + length, notes) };
    } catch (error) {
      throw error instanceof NetmendError
        ? new NetmendError(`${file.name}: feature ${count} ${error.message}.`)
        : error;
    }
    count++;
  }
  if (dbf && count !== dbf.count) throw unequal(count);
  schema.m ||= notes.m;
  dbf?.warn();
}

function systemOf(file: InputFile): CoordinateSystem | null {
  const system = readPrj(file);
  if (system === undefined) file.warn(`${file.name} has no .prj, so its coordinate system is unknown.`);
  return system ?? null;
}

export async function readShapefile(file: InputFile, options: ReadOptions): Promise<Layer> {
  if (/\.(?:shx|sbn|sbx)$/i.test(file.path))
    throw new NetmendError(`${file.name} is a part of a Shapefile. Name its .shp file.`);
  statedLength(file);
  const type = file.read(32, 4).readInt32LE();
  if (type === MULTIPATCH) throw conversion({ name: 'a Shapefile of 3D surfaces', extension: 'shp' }, file.path);
  const table = openPart(file, 'dbf');
  if (!table) file.warn(`${file.name} has no .dbf beside it, so its features have no properties.`);
  const dbf = table && (await Dbf.open(table, file, options.encoding));
  const encoding = dbf?.codePage.name;
  const schema: Schema = {
    columns: dbf?.columns ?? [],
    z: type > WITH_Z && type < WITH_M,
    m: type > WITH_M,
    crs: systemOf(file),
    ...(encoding && encoding !== 'utf-8' && { native: { shapefile: { encoding } } }),
  };
  return { schema, batches: inBatches(featuresOf(file, openPart(file, 'shx'), dbf, schema)) };
}
