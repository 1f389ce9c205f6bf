// A GeoPackage's geometry: "GP", a version, flags, the number of its coordinate system, perhaps an envelope, then WKB.

import type { Geometry } from 'geojson';
import type { Box } from '../../geometry/box.js';
import { NetmendError } from '../../support/errors.js';
import type { Dimensions } from '../geometry/dimensions.js';
import type { GeometryNotes } from '../geometry/notes.js';
import { readWkb } from '../geometry/read-wkb.js';
import { writeWkb } from '../geometry/write-wkb.js';

const HEADER_BYTES = 8;
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const [LITTLE_ENDIAN, PLAN_ENVELOPE, EMPTY, EXTENDED] = [1, 2, 16, 32];
const [G, P] = [71, 80];

/** An error's message is a clause to follow the feature's name. */
export function readGeometry(blob: unknown, notes: GeometryNotes): Geometry | null {
  if (blob === null) return null;
  if (!(blob instanceof Uint8Array) || blob[0] !== G || blob[1] !== P) {
    throw new NetmendError("has a geometry that is not in a GeoPackage's form");
  }
  if (blob[3] & EXTENDED) throw new NetmendError("has a geometry of a vendor's own type");
  const envelope = ENVELOPE_BYTES[(blob[3] >> 1) & 7];
  if (envelope === undefined) throw new NetmendError('has a geometry with a damaged header');
  return readWkb(blob, notes, HEADER_BYTES + envelope);
}

/** `box` is undefined for an empty geometry. */
export function writeGeometry(geometry: Geometry, box: Box | undefined, system: number, layer: Dimensions): Buffer {
  const envelope = box && geometry.type !== 'Point' ? [box[0], box[2], box[1], box[3]] : [];
  const bytes = writeWkb(geometry, layer, HEADER_BYTES + 8 * envelope.length);
  bytes[0] = G;
  bytes[1] = P;
  bytes[2] = 0;
  bytes[3] = LITTLE_ENDIAN | (envelope.length > 0 ? PLAN_ENVELOPE : 0) | (box ? 0 : EMPTY);
  bytes.writeInt32LE(system, 4);
  for (let i = 0; i < envelope.length; i++) bytes.writeDoubleLE(envelope[i], HEADER_BYTES + 8 * i);
  return bytes;
}
