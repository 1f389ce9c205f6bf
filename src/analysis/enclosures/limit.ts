// The limit is the area that blocks must lie in. Its rings are drawn with the network, and each face is then inside
// or outside as a whole. Counting the rings that are crossed on the way from the outside tells which, and unlike
// testing a point, it cannot go wrong in a sliver.

import type { Position } from 'geojson';
import { readOutlines } from '../../geojson/outlines.js';
import { samePlace } from '../../geometry/positions.js';
import type { Workspace } from '../../network/workspace.js';
import { NetmendError, quote } from '../../support/errors.js';
import type { Segment } from './drawing.js';
import type { Face, Faces } from './faces.js';
import { circlesGlobe, signedArea, unroll } from './rings.js';

/** The rings of the limit, turned so that its inside is on their left. A closed line counts as a polygon. */
export function readLimit({ network, space }: Workspace, geojson: unknown): Position[][] {
  return readOutlines(network, 'limit', geojson).map(({ coordinates, polygon }, index, outlines) => {
    const start = quote(coordinates[0]);
    if (!samePlace(space, coordinates[0], coordinates[coordinates.length - 1])) {
      throw new NetmendError(`\`limit\` must be polygons or closed lines, but the line from ${start} is open.`);
    }
    const ring = unroll(space, coordinates);
    if (circlesGlobe(ring))
      throw new NetmendError(`\`limit\` may not go round a pole, as the ring from ${start} does.`);
    // A box round the whole globe is no such ring, but has no width: its sides go the short way, as all segments do.
    if (ring.every(([x]) => x === ring[0][0]) && coordinates.some(([x]) => x !== ring[0][0])) {
      throw new NetmendError(
        `In \`limit\`, the ring from ${start} has no area: sides go the short way round the globe.`,
      );
    }
    const isHole = polygon !== undefined && polygon === outlines[index - 1]?.polygon;
    return signedArea(ring) < 0 === isHole ? coordinates : coordinates.toReversed();
  });
}

export function facesInLimit(segments: Segment[], { faces, faceOfSide }: Faces): Face[] {
  const sidesOf = new Map<Face | undefined, number[]>();
  for (let sideId = 0; sideId < 2 * segments.length; sideId++) {
    const face = faceOfSide(sideId);
    if (!sidesOf.get(face)?.push(sideId)) sidesOf.set(face, [sideId]);
  }
  // How many of the limit's polygons cover each face. The loop also visits the entries that it adds.
  const covers = new Map<Face | undefined, number>([[undefined, 0]]);
  for (const [face, cover] of covers) {
    for (const sideId of sidesOf.get(face) ?? []) {
      const beyond = faceOfSide(sideId ^ 1);
      if (!covers.has(beyond)) covers.set(beyond, cover + (sideId & 1 ? 1 : -1) * segments[sideId >> 1].cover);
    }
  }
  return faces.filter((face) => covers.get(face) !== 0);
}
