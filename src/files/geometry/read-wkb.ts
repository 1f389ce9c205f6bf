// Well-known binary, in ISO's form (1000 added to the type for Z, 2000 for M) and PostGIS's (flags in its high bits).

import type { Geometry, Position } from 'geojson';
import { NetmendError } from '../../support/errors.js';
import { Arcs } from './arcs.js';
import { positionOf } from './dimensions.js';
import type { GeometryNotes } from './notes.js';
import { assemble, CIRCULAR, GEOMETRY_TYPES, MAX_NESTING, POINT } from './types.js';

const BY_CODE = new Map(GEOMETRY_TYPES.map((type) => [type.code, type]));
const [HAS_Z, HAS_M, HAS_SRID] = [0x80000000, 0x40000000, 0x20000000];
/** A byte order, a type and a count. */
const SMALLEST_GEOMETRY = 9;

/** Geometries often lie side by side in one buffer, and a view costs more than reading a short line. */
const views = new WeakMap<ArrayBufferLike, DataView>();

class WkbReader {
  arcs: Arcs | undefined;
  private little = true;
  private z = false;
  private m = false;

  constructor(
    private readonly view: DataView,
    public at: number,
    private readonly end: number,
    private readonly notes: GeometryNotes,
  ) {}

  private need(bytes: number): void {
    if (bytes > this.end - this.at) throw new NetmendError('has WKB that is cut off, or has a wrong count');
  }

  private integer(): number {
    this.need(4);
    this.at += 4;
    return this.view.getUint32(this.at - 4, this.little);
  }

  /** A count is believed only as far as the remaining bytes bear it out. */
  private count(bytesEach: number): number {
    const count = this.integer();
    this.need(count * bytesEach);
    return count;
  }

  private positions(known?: number): Position[] {
    const { view, little, z, m } = this;
    const size = 16 + (z ? 8 : 0) + (m ? 8 : 0);
    const count = known ?? this.integer();
    this.need(count * size);
    const positions = new Array<Position>(count);
    for (let i = 0, at = this.at; i < count; i++, at += size) {
      const x = view.getFloat64(at, little);
      const y = view.getFloat64(at + 8, little);
      positions[i] =
        size === 16
          ? [x, y]
          : positionOf(
              x,
              y,
              z ? view.getFloat64(at + 16, little) : NaN,
              m ? view.getFloat64(at + size - 8, little) : NaN,
            );
    }
    this.at += count * size;
    return positions;
  }

  geometry(depth: number): Geometry {
    if (depth > MAX_NESTING) throw new NetmendError(`has geometries nested more than ${MAX_NESTING} deep`);
    this.need(1);
    const order = this.view.getUint8(this.at++);
    if (order > 1) throw new NetmendError(`has a geometry that is not WKB: its byte order is ${order}`);
    this.little = order === 1;
    const word = this.integer();
    const code = word & 0x1fffffff;
    const type = code < 4000 ? BY_CODE.get(code % 1000) : undefined;
    if (!type) throw new NetmendError(`has the unknown WKB geometry type ${code}`);
    const thousands = Math.floor(code / 1000);
    this.z = (word & HAS_Z) !== 0 || thousands % 2 === 1;
    this.m = (word & HAS_M) !== 0 || thousands >= 2;
    this.notes.see(this.z, this.m);
    const srid = word & HAS_SRID ? this.integer() | 0 : 0;
    if (srid > 0) this.notes.srids.add(srid);

    if (type === POINT) {
      const [point] = this.positions(1);
      return { type: 'Point', coordinates: Number.isNaN(point[0]) && Number.isNaN(point[1]) ? [] : point };
    }
    if (type === CIRCULAR) {
      this.arcs ??= new Arcs();
      return { type: 'LineString', coordinates: this.arcs.toLine(this.positions()) };
    }
    if (!type.member) return { type: 'LineString', coordinates: this.positions() };
    const members: Geometry[] = [];
    for (let left = this.count(type.rings ? 4 : SMALLEST_GEOMETRY); left > 0; left--)
      members.push(type.rings ? { type: 'LineString', coordinates: this.positions() } : this.geometry(depth + 1));
    return assemble(type, members);
  }
}

/** The geometry that fills `bytes` from `offset` on. An error's message is a clause to follow the feature's name. */
export function readWkb(bytes: Uint8Array, notes: GeometryNotes, offset = 0): Geometry {
  const { buffer, byteOffset, length } = bytes;
  let view = views.get(buffer);
  if (!view) {
    view = new DataView(buffer);
    if (buffer.byteLength > length) views.set(buffer, view);
  }
  const reader = new WkbReader(view, byteOffset + offset, byteOffset + length, notes);
  const geometry = reader.geometry(0);
  // Zeros are padding. Anything else means that a count is too low, and that vertices would be lost.
  for (let at = reader.at - byteOffset; at < length; at++)
    if (bytes[at] !== 0) throw new NetmendError('has WKB that goes on after its end, or has a wrong count');
  if (reader.arcs?.vertices) notes.curves++;
  return geometry;
}
