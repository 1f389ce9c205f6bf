// A face is an area that no segment divides. The walk along its inside gives its shell, and the holes that are tied
// to the shell. A walk with no shell goes round the outside of an island: the rings of that walk are holes in
// whichever face lies just below the island.

import type { Position } from 'geojson';
import { boxOf } from '../../geometry/box.js';
import { beside } from '../../geometry/positions.js';
import { side } from '../../geometry/segments.js';
import type { Drawing } from './drawing.js';
import { circlesGlobe, signedArea, unroll } from './rings.js';
import { traceWalks } from './walks.js';

/** Its rings are closed. The shell runs counter-clockwise, and the holes clockwise. */
export interface Face {
  shell: Position[];
  holes: Position[][];
}

export interface Faces {
  faces: Face[];
  /** Nothing for a side that looks onto the outside. */
  faceOfSide(sideId: number): Face | undefined;
}

/** A segment with its ends in the order of x, and the side of it that looks up. */
interface Floor {
  left: Position;
  right: Position;
  top: number;
}

/** For two floors that share a range of x and do not cross. */
function isAbove(a: Floor, b: Floor): boolean {
  if (a.left[0] >= b.left[0]) return (side(b.left, b.right, a.left) || side(b.left, b.right, a.right)) > 0;
  return (side(a.left, a.right, b.left) || side(a.left, a.right, b.right)) < 0;
}

/** The first side that a ray straight down meets. The ray passes just right of the vertices in its way. */
function sideBelow({ index, space, vertices }: Drawing, from: Position): number | undefined {
  const [x, y] = from;
  const slack = vertices.slack(from);
  let highest: Floor | undefined;
  // The ray doubles its length, so that a near floor is found without meeting all those under it.
  for (let depth = index.stride / space.scaleY; ; depth *= 2) {
    const bottom = Math.max(y - depth, index.bounds[1]);
    index.search(boxOf([x, bottom], from, slack), (segment) => {
      // The index's own positions round where it shifts them across the seam, and the ray could slip between two.
      const a = beside(space, vertices.positions[segment.from], from);
      const b = beside(space, vertices.positions[segment.to], from);
      if (a[0] <= x === b[0] <= x) return;
      const { id } = segment;
      const floor = a[0] <= x ? { left: a, right: b, top: 2 * id } : { left: b, right: a, top: 2 * id + 1 };
      if (side(floor.left, floor.right, from) <= 0) return;
      if (!highest || isAbove(floor, highest)) highest = floor;
    });
    if (bottom === index.bounds[1] || (highest && side(highest.left, highest.right, [x, bottom]) < 0)) {
      return highest?.top;
    }
  }
}

export function findFaces(drawing: Drawing): Faces {
  const { space, vertices } = drawing;
  const { walks, walkOfSide } = traceWalks(drawing);
  const faces: Face[] = [];
  const faceOfWalk = new Array<Face | undefined>(walks.length);
  const islands: { walk: number; bottom: Position; rings: Position[][] }[] = [];
  for (const [walk, { rings: loops, bottom }] of walks.entries()) {
    const rings = loops.map((loop) => [...loop, loop[0]].map((vertex) => vertices.positions[vertex]));
    const unrolled = rings.map((ring) => unroll(space, ring));
    // No polygon in longitude and latitude can go round a pole, so such a face counts as the outside.
    if (unrolled.some(circlesGlobe)) continue;
    const shell = rings.find((_ring, i) => signedArea(unrolled[i]) > 0);
    if (shell) {
      faceOfWalk[walk] = { shell, holes: rings.filter((ring) => ring !== shell) };
      faces.push(faceOfWalk[walk]);
    } else {
      islands.push({ walk, bottom, rings });
    }
  }
  const faceOfSide = (sideId: number): Face | undefined => faceOfWalk[walkOfSide[sideId]];
  // From the bottom up: a ray may land on another island, whose face is then known.
  for (const { walk, bottom, rings } of islands.sort((a, b) => a.bottom[1] - b.bottom[1])) {
    const floor = sideBelow(drawing, bottom);
    faceOfWalk[walk] = floor === undefined ? undefined : faceOfSide(floor);
    for (const ring of rings) faceOfWalk[walk]?.holes.push(ring);
  }
  return { faces, faceOfSide };
}
