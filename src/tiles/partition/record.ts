// One feature in a work file. An ordinary line has its coordinates as doubles, which are read without parsing.
//
//     | size | axes | vertices | coordinates | [properties, id] |       or       | size | 0 | the feature |

import type { LineString, Position } from 'geojson';
import type { InputFeature } from '../../geojson/features.js';
import { hasExtent } from '../../geometry/positions.js';
import { spaces } from '../../geometry/space.js';
import { type ByteWriter, readValue } from '../work/bytes.js';

/** A line without extent passes through as it is, so the order of its members must be kept too. */
function ordinaryLine(feature: InputFeature): Position[] | undefined {
  const { geometry } = feature;
  if (geometry?.type !== 'LineString' || !geometry.coordinates) return undefined;
  for (const name in geometry) if (name !== 'type' && name !== 'coordinates') return undefined;
  for (const name in feature)
    if (name !== 'type' && name !== 'properties' && name !== 'geometry' && name !== 'id') return undefined;
  const line = geometry.coordinates;
  for (let i = 1; i < line.length; i++) if (line[i].length !== line[0].length) return undefined;
  return hasExtent(spaces.geographic, line) ? line : undefined;
}

export function writeFeature(writer: ByteWriter, feature: InputFeature): void {
  const start = writer.open();
  const line = ordinaryLine(feature);
  if (line) {
    const axes = line[0].length;
    writer.int(axes);
    writer.int(line.length);
    for (let i = 0; i < line.length; i++) for (let axis = 0; axis < axes; axis++) writer.double(line[i][axis]);
    const { properties = null, id } = feature;
    writer.value(id === undefined ? [properties] : [properties, id]);
  } else {
    writer.int(0);
    writer.value(feature);
  }
  writer.close(start);
}

export function recordEnd(view: DataView, start: number): number {
  return start + 4 + view.getInt32(start, true);
}

export function readFeature(bytes: Buffer, view: DataView, start: number): InputFeature {
  const end = recordEnd(view, start);
  const axes = view.getInt32(start + 4, true);
  if (axes === 0) return readValue(bytes, start + 8, end);
  const coordinates: Position[] = new Array(view.getInt32(start + 8, true));
  let at = start + 12;
  for (let i = 0; i < coordinates.length; i++, at += 8 * axes) {
    const x = view.getFloat64(at, true);
    const y = view.getFloat64(at + 8, true);
    coordinates[i] = axes === 2 ? [x, y] : [x, y, view.getFloat64(at + 16, true)];
    for (let axis = 3; axis < axes; axis++) coordinates[i].push(view.getFloat64(at + 8 * axis, true));
  }
  const [properties, id] = readValue<[InputFeature['properties'], InputFeature['id']]>(bytes, at, end);
  const geometry: LineString = { type: 'LineString', coordinates };
  return id === undefined ? { type: 'Feature', properties, geometry } : { type: 'Feature', id, properties, geometry };
}
