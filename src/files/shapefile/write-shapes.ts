// A .shp and its .shx. Their headers state their lengths, so the records are measured first.

import type { Geometry, Position } from 'geojson';
import { simpleGeometries } from '../../geojson/features.js';
import { emptyBox, extendBox } from '../../geometry/box.js';
import { IntList } from '../../support/int-list.js';
import type { AnyFeature, Batches } from '../batches.js';
import { counted } from '../table/names.js';
import type { Table } from '../table/table.js';
import { ringsOf } from './rings.js';
import {
  FILE_CODE,
  HEADER_BYTES,
  MULTIPOINT,
  NULL_SHAPE,
  POINT,
  POLYGON,
  POLYLINE,
  RECORD_HEADER_BYTES,
  VERSION,
  WITH_M,
  WITH_Z,
} from './shapes.js';

const NO_MEASURE = -Number.MAX_VALUE;
const INDEX_ENTRIES_AT_ONCE = 2 ** 16;

/** A file holds one kind of shape. Lines come first. */
function baseTypeOf({ geometryTypes }: Table): number {
  const has = (pattern: RegExp): boolean => [...geometryTypes].some((type) => pattern.test(type));
  if (geometryTypes.size === 0 || has(/Line|Collection/)) return POLYLINE;
  return has(/Polygon/) ? POLYGON : has(/Multi/) ? MULTIPOINT : POINT;
}

/** Undefined for a geometry of another kind. */
function listsOf(geometry: Geometry, base: number): Position[][] | undefined {
  if (geometry.type === 'GeometryCollection') return undefined;
  if (!geometry.coordinates?.length) return [];
  if (geometry.type === 'LineString') return base === POLYLINE ? [geometry.coordinates] : undefined;
  if (geometry.type === 'MultiLineString') return base === POLYLINE ? geometry.coordinates : undefined;
  if (geometry.type === 'Polygon') return base === POLYGON ? ringsOf(geometry.coordinates) : undefined;
  if (geometry.type === 'MultiPolygon') return base === POLYGON ? geometry.coordinates.flatMap(ringsOf) : undefined;
  if (base !== POINT && base !== MULTIPOINT) return undefined;
  return [geometry.type === 'Point' ? [geometry.coordinates] : geometry.coordinates];
}

/** The lowest and the highest value on an axis. */
function extendRange(range: number[], lists: Position[][], axis: number): number[] {
  for (const list of lists) {
    for (const position of list) {
      const value = axis === 2 ? (position[2] ?? 0) : position[axis];
      if (value < range[0]) range[0] = value;
      if (value > range[1]) range[1] = value;
    }
  }
  return range;
}

export class ShapeWriter {
  /** Of the .shp, once all is measured. */
  bytes = HEADER_BYTES;
  private readonly base: number;
  private readonly type: number;
  /** Those beyond x and y that are written. */
  private readonly axes: number[];
  private readonly lengths = new IntList();
  private readonly box = emptyBox();
  private readonly ranges = [2, 3].map(() => [Infinity, -Infinity]);
  private readonly misfits = new Map<string, number>();
  private empty = 0;

  constructor(private readonly table: Table) {
    this.base = baseTypeOf(table);
    this.type = this.base + (table.z ? WITH_Z : table.m ? WITH_M : 0);
    this.axes = [...(table.z ? [2] : []), ...(table.m ? [3] : [])];
  }

  private partsOf({ geometry }: AnyFeature, misfits?: Map<string, number>): Position[][] {
    return simpleGeometries(geometry).flatMap((member) => {
      const lists = listsOf(member, this.base);
      if (!lists) misfits?.set(member.type, (misfits.get(member.type) ?? 0) + 1);
      return lists?.filter((list) => list.length > 0) ?? [];
    });
  }

  private lengthOf(parts: Position[][]): number {
    if (parts.length === 0) return 4;
    if (this.base === POINT) return 20 + 8 * this.axes.length;
    const count = parts.reduce((sum, part) => sum + part.length, 0);
    return (this.base === MULTIPOINT ? 40 : 44 + 4 * parts.length) + 16 * count + this.axes.length * (16 + 8 * count);
  }

  measure(feature: AnyFeature): void {
    const parts = this.partsOf(feature, this.misfits);
    const length = this.lengthOf(parts);
    this.lengths.push(length);
    this.bytes += RECORD_HEADER_BYTES + length;
    for (const part of parts) extendBox(this.box, part);
    for (const axis of this.axes) extendRange(this.ranges[axis - 2], parts, axis);
    const { geometry } = feature;
    if (geometry && geometry.type !== 'GeometryCollection' && !geometry.coordinates?.length) this.empty++;
  }

  /** Sentences that follow the name of the file. */
  warnings(): string[] {
    const misfits = [...this.misfits].map(([type, count]) => counted(count, type));
    return [
      misfits.length > 0 &&
        `holds one kind of shape, so it lacks ${misfits.join(' and ')}. Their rows are there, with no shape. A .gpkg holds all kinds.`,
      this.empty > 0 && `has a null shape for ${counted(this.empty, 'feature')} whose geometry is empty.`,
      this.table.z &&
        this.table.shortest < 3 &&
        'needs a height (Z) for all positions or none, so those without get 0.',
    ].filter((warning) => warning !== false);
  }

  private header(bytes: number): Buffer {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeInt32BE(FILE_CODE, 0);
    header.writeUInt32BE(bytes / 2, 24);
    header.writeInt32LE(VERSION, 28);
    header.writeInt32LE(this.type, 32);
    for (const [i, value] of [...this.box, ...this.ranges.flat()].entries()) {
      if (Number.isFinite(value)) header.writeDoubleLE(value, 36 + 8 * i);
    }
    return header;
  }

  private writeShape(view: DataView, start: number, parts: Position[][]): void {
    let at = start;
    const integer = (value: number): void => {
      view.setInt32(at, value, true);
      at += 4;
    };
    const double = (value: number): void => {
      view.setFloat64(at, value, true);
      at += 8;
    };
    integer(parts.length === 0 ? NULL_SHAPE : this.type);
    if (parts.length === 0) return;
    const positions = parts.length === 1 ? parts[0] : parts.flat();
    if (this.base !== POINT) {
      extendBox(emptyBox(), positions).forEach(double);
      if (this.base !== MULTIPOINT) integer(parts.length);
      integer(positions.length);
      for (let part = 0, from = 0; this.base !== MULTIPOINT && part < parts.length; from += parts[part++].length)
        integer(from);
    }
    for (const position of positions) {
      double(position[0]);
      double(position[1]);
    }
    for (const axis of this.axes) {
      const missing = axis === 2 ? 0 : NO_MEASURE;
      const range = this.base === POINT ? [] : extendRange([Infinity, -Infinity], parts, axis);
      for (const value of range) double(Number.isFinite(value) ? value : missing);
      for (const position of positions) double(position[axis] ?? missing);
    }
  }

  async *shp(batches: Batches): AsyncGenerator<Uint8Array> {
    yield this.header(this.bytes);
    let index = 0;
    for await (const batch of batches) {
      const lengths = this.lengths.items.subarray(index, index + batch.length);
      const view = new DataView(
        new ArrayBuffer(lengths.reduce((sum, length) => sum + RECORD_HEADER_BYTES + length, 0)),
      );
      for (let i = 0, at = 0; i < batch.length; at += RECORD_HEADER_BYTES + lengths[i++]) {
        view.setUint32(at, ++index);
        view.setUint32(at + 4, lengths[i] / 2);
        this.writeShape(view, at + RECORD_HEADER_BYTES, this.partsOf(batch[i]));
      }
      yield new Uint8Array(view.buffer);
    }
  }

  *shx(): Generator<Uint8Array> {
    const { items, length: count } = this.lengths;
    yield this.header(HEADER_BYTES + 8 * count);
    let position = HEADER_BYTES;
    for (let first = 0; first < count; first += INDEX_ENTRIES_AT_ONCE) {
      const bytes = Buffer.alloc(8 * Math.min(INDEX_ENTRIES_AT_ONCE, count - first));
      for (let i = first, at = 0; at < bytes.length; position += RECORD_HEADER_BYTES + items[i++]) {
        at = bytes.writeUInt32BE(items[i] / 2, bytes.writeUInt32BE(position / 2, at));
      }
      yield bytes;
    }
  }
}
