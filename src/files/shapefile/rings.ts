// A Shapefile lists a polygon's rings in any order: shells run clockwise, and holes the other way.

import type { MultiPolygon, Polygon, Position } from 'geojson';
import { signedArea } from '../../analysis/enclosures/rings.js';
import { emptyBox, extendBox } from '../../geometry/box.js';

function encloses(ring: Position[], [x, y]: Position): boolean {
  let inside = false;
  for (let i = 1; i < ring.length; i++) {
    const [a, b] = [ring[i - 1], ring[i]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  }
  return inside;
}

/** A hole may touch its shell, so a few of its vertices vote. */
function liesIn(hole: Position[], shell: Position[]): boolean {
  const sample = hole.slice(1, 6);
  return 2 * sample.filter((position) => encloses(shell, position)).length > sample.length;
}

export function polygonOf(rings: Position[][]): Polygon | MultiPolygon {
  if (rings.length === 1) return { type: 'Polygon', coordinates: rings };
  const all = rings.map((ring) => ({ rings: [ring], area: signedArea(ring), box: extendBox(emptyBox(), ring) }));
  // The smallest shell round a hole is its own.
  const shells = all.filter(({ area }) => area <= 0).sort((a, b) => b.area - a.area);
  const polygons = all.filter(({ rings: [ring], area, box }) => {
    if (area <= 0) return true;
    const shell = shells.find(
      (each) => each.box.every((edge, i) => (i < 2 ? edge <= box[i] : edge >= box[i])) && liesIn(ring, each.rings[0]),
    );
    shell?.rings.push(ring);
    // Some writers turn their shells the wrong way.
    return !shell;
  });
  return polygons.length === 1
    ? { type: 'Polygon', coordinates: polygons[0].rings }
    : { type: 'MultiPolygon', coordinates: polygons.map((polygon) => polygon.rings) };
}

export function ringsOf(polygon: Position[][]): Position[][] {
  return polygon
    .filter((ring) => ring.length > 0)
    .map((ring, i) => (signedArea(ring) > 0 === (i === 0) ? ring.toReversed() : ring));
}
