// One record of a .shp. An error's message is a clause to follow the feature's name.

import type { Geometry, Position } from 'geojson';
import { emptyBox, extendBox } from '../../geometry/box.js';
import { NetmendError } from '../../support/errors.js';
import { positionOf } from '../geometry/dimensions.js';
import type { GeometryNotes } from '../geometry/notes.js';
import { polygonOf } from './rings.js';
import { MULTIPOINT, NO_MEASURE_BELOW, NULL_SHAPE, POINT, POLYGON, POLYLINE, WITH_M, WITH_Z } from './shapes.js';

const BOX_BYTES = 32;
const RANGE_BYTES = 16;

function misfit(): NetmendError {
  return new NetmendError('has counts that do not fit its length');
}

/** Returns the positions, and where they end. A point has no ranges. */
function readPositions(
  view: DataView,
  start: number,
  end: number,
  count: number,
  type: number,
  notes: GeometryNotes,
): [Position[], number] {
  const block = (type % 10 === POINT ? 0 : RANGE_BYTES) + 8 * count;
  const z = type > WITH_Z && type < WITH_M;
  const afterZ = start + 16 * count + (z ? block : 0);
  if (afterZ > end) throw misfit();
  const afterM = type > WITH_Z && afterZ + block <= end ? afterZ + block : afterZ;
  const positions = new Array<Position>(count);
  let measured = false;
  for (let i = 0; i < count; i++) {
    const x = view.getFloat64(start + 16 * i, true);
    const y = view.getFloat64(start + 16 * i + 8, true);
    if (type < WITH_Z) {
      positions[i] = [x, y];
      continue;
    }
    const m = afterM > afterZ ? view.getFloat64(afterM - 8 * (count - i), true) : NaN;
    const height = z ? view.getFloat64(afterZ - 8 * (count - i), true) : NaN;
    positions[i] = positionOf(x, y, height, m > NO_MEASURE_BELOW ? m : NaN);
    measured ||= m > NO_MEASURE_BELOW;
  }
  notes.see(z, measured || type > WITH_M);
  return [positions, afterM];
}

/** Spare room in a record is harmless, unless it holds the points that a wrong count leaves out. Its box then shows them. */
function fillsBox(view: DataView, at: number, positions: Position[]): boolean {
  const box = extendBox(emptyBox(), positions);
  return box.every((edge, i) => Math.abs(edge - view.getFloat64(at + 8 * i, true)) <= 1e-7 * Math.abs(edge));
}

export function readShape(view: DataView, start: number, end: number, notes: GeometryNotes): Geometry | null {
  if (end - start < 4) throw misfit();
  const type = view.getInt32(start, true);
  const base = type % 10;
  if (type === NULL_SHAPE) return null;
  if (type > 30 || ![POINT, POLYLINE, POLYGON, MULTIPOINT].includes(base)) {
    throw new NetmendError(`has the unknown shape type ${type}`);
  }
  if (base === POINT) {
    const [[coordinates]] = readPositions(view, start + 4, end, 1, type, notes);
    // ArcGIS writes an empty point as the lowest double.
    return coordinates[0] > NO_MEASURE_BELOW ? { type: 'Point', coordinates } : null;
  }
  const counts = start + 4 + BOX_BYTES;
  const partsAt = counts + (base === MULTIPOINT ? 4 : 8);
  if (partsAt > end) throw misfit();
  const parts = base === MULTIPOINT ? 0 : view.getUint32(counts, true);
  const count = view.getUint32(partsAt - 4, true);
  if (count === 0 && parts <= 1 && end - partsAt <= 4 + 2 * RANGE_BYTES) return null;
  const [positions, after] = readPositions(view, partsAt + 4 * parts, end, count, type, notes);
  if (after < end && !fillsBox(view, start + 4, positions)) throw misfit();
  if (base === MULTIPOINT) return { type: 'MultiPoint', coordinates: positions };
  if (parts === 0 || view.getUint32(partsAt, true) !== 0) throw misfit();
  if (parts === 1 && base === POLYLINE) return { type: 'LineString', coordinates: positions };
  const lists: Position[][] = [];
  for (let part = 0, from = 0; part < parts; part++) {
    const to = part + 1 < parts ? view.getUint32(partsAt + 4 * (part + 1), true) : count;
    if (to < from || to > count) throw misfit();
    if (to > from) lists.push(positions.slice(from, to));
    from = to;
  }
  return base === POLYGON ? polygonOf(lists) : { type: 'MultiLineString', coordinates: lists };
}
