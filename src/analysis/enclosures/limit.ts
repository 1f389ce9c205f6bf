// The limit is the area that blocks must lie in. Its rings are drawn with the network, and each face is then inside
// or outside as a whole. Counting the rings that are crossed on the way from the outside tells which, and unlike
// testing a point, it cannot go wrong in a sliver.

import type { Position } from 'geojson';
import { readOutlines } from '../../geojson/outlines.js';
import { emptyBox, extendBox } from '../../geometry/box.js';
import { samePlace } from '../../geometry/positions.js';
import type { Workspace } from '../../network/workspace.js';
import { NetmendError, quote } from '../../support/errors.js';
import type { Segment } from './drawing.js';
import type { Face, Faces } from './faces.js';
import { circlesGlobe, signedArea, unroll } from './rings.js';
import { halveWideSides, runsAsWritten } from './wide-sides.js';

/** The rings of the limit, turned so that its inside is on their left. A closed line counts as a polygon. */
export function readLimit(workspace: Workspace, geojson: unknown): Position[][] {
  const { network, space } = workspace;
  /** The box of the latest shell, if its sides run as written. So do those of the holes in that box. */
  let shell = emptyBox();
  return readOutlines(network, 'limit', geojson).map(({ coordinates: written, polygon }, index, outlines) => {
    const start = quote(written[0]);
    if (!samePlace(space, written[0], written[written.length - 1])) {
      throw new NetmendError(`\`limit\` must be polygons or closed lines, but the line from ${start} is open.`);
    }
    const isHole = polygon !== undefined && polygon === outlines[index - 1]?.polygon;
    const asWritten = isHole
      ? written.every(([x]) => x >= shell[0] && x <= shell[2])
      : runsAsWritten(workspace, written);
    if (!isHole) shell = extendBox(emptyBox(), asWritten ? written : []);
    const coordinates = asWritten ? halveWideSides(workspace, written) : written;
    const ring = unroll(space, coordinates);
    if (circlesGlobe(ring))
      throw new NetmendError(`\`limit\` may not go round a pole, as the ring from ${start} does.`);
    // A box round the whole globe is no such ring, but has no width: its sides end where they start.
    if (ring.every(([x]) => x === ring[0][0]) && coordinates.some(([x]) => x !== ring[0][0])) {
      throw new NetmendError(`In \`limit\`, the ring from ${start} has no area: a side may not span the whole globe.`);
    }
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
