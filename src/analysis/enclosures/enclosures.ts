// Street blocks, in stages: the lines become a drawing, whose segments meet only at their ends; walks along the
// segments give rings; rings nest into faces; and a limit picks among the faces.

import { polygon } from '@turf/helpers';
import type { Feature, FeatureCollection, Polygon, Position } from 'geojson';
import type { GeoJSONInput } from '../../geojson/from-geojson.js';
import { layerOf } from '../../geojson/layers.js';
import { emptyBox, extendBox } from '../../geometry/box.js';
import { comparePositions, lengthOf } from '../../geometry/positions.js';
import type { Space } from '../../geometry/space.js';
import type { Network } from '../../network/types.js';
import { Workspace } from '../../network/workspace.js';
import { checkOptions, type Rules, someGeoJSON } from '../../support/options.js';
import { Drawing } from './drawing.js';
import { type Face, findFaces } from './faces.js';
import { facesInLimit, readLimit } from './limit.js';
import { measuredArea, writeRing } from './rings.js';

export interface EnclosuresOptions {
  /** Polygons or closed lines. Their outlines close the outer blocks, and what lies outside them is left out. */
  limit?: GeoJSONInput;
}

export interface EnclosureProperties {
  /** Without the holes. Square metres on longitude and latitude; otherwise the square of the coordinates' unit. */
  area: number;
  /** The length of all rings, holes included. */
  perimeter: number;
}

const RULES: Rules<EnclosuresOptions> = { limit: someGeoJSON };

/** Where longitudes start: blocks are written from 0 to 360 if the lines are. */
function westOf({ edges }: Workspace, limit: Position[][]): number {
  const box = limit.reduce(extendBox, emptyBox());
  for (const { coordinates } of edges) extendBox(box, coordinates);
  // Either way of writing longitudes may have lines that reach a little past its seam.
  return box[2] > (box[0] < 0 ? 181 : 180) ? 0 : -180;
}

/** Two rings may start at one vertex, but no two also go on to the same one. */
function compareRings(a: Position[], b: Position[]): number {
  return comparePositions(a[0], b[0]) || comparePositions(a[1], b[1]);
}

function blockOf(space: Space, face: Face, west: number): Feature<Polygon, EnclosureProperties> {
  const shell = writeRing(space, face.shell, west);
  // A hole may touch the shell's western end, and rounding must not send it a turn east from there.
  const holes = face.holes.map((hole) => writeRing(space, hole, shell[0][0] - 1e-9));
  const rings = [shell, ...holes.sort(compareRings)];
  return polygon(rings, {
    area: rings.reduce((sum, ring) => sum + measuredArea(space, ring), 0),
    perimeter: rings.reduce((sum, ring) => sum + lengthOf(space, ring), 0),
  });
}

/** The polygons that the lines enclose, seen from above. Every crossing bounds a block; dead ends do not. */
export function enclosures(
  network: Network,
  options: EnclosuresOptions = {},
): FeatureCollection<Polygon, EnclosureProperties> {
  const workspace = new Workspace(network);
  checkOptions('enclosures', options, RULES);
  const limit = options.limit === undefined ? undefined : readLimit(workspace, options.limit);
  const drawing = new Drawing(workspace, limit ?? []);
  const found = findFaces(drawing);
  const faces = limit ? facesInLimit(drawing.segments, found) : found.faces;
  const west = westOf(workspace, limit ?? []);
  const blocks = faces.map((face) => blockOf(workspace.space, face, west));
  blocks.sort((a, b) => compareRings(a.geometry.coordinates[0], b.geometry.coordinates[0]));
  return layerOf(network, blocks) as FeatureCollection<Polygon, EnclosureProperties>;
}
