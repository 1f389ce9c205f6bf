// The lines and polygons that guide a repair without being part of the network: a target, a barrier, a limit.

import type { Position } from 'geojson';
import { type Box, boxesMeet, emptyBox, extendBox } from '../geometry/box.js';
import { samePlace } from '../geometry/positions.js';
import { spaceOf } from '../network/space-of.js';
import type { Network } from '../network/types.js';
import type { Polyline } from '../spatial/segment-index.js';
import { NetmendError } from '../support/errors.js';
import { fitsDegrees, swapAxes } from './choose-space.js';
import { type Crs, crsDiffer, crsOf } from './crs.js';
import { checkedFeatures, type Input, simpleGeometries } from './features.js';

export interface Outline extends Polyline {
  /** For a ring, a number that it shares with the other rings of its polygon. */
  polygon: number | undefined;
}

function outlinesOf(network: Network, { features }: Input): Outline[] {
  const space = spaceOf(network);
  const outlines: Outline[] = [];
  let polygons = 0;
  const add = (line: Position[], polygon?: number): void => {
    if (line.length < 2) return;
    const open = polygon !== undefined && !samePlace(space, line[0], line[line.length - 1]);
    outlines.push({ coordinates: open ? [...line, line[0]] : line, dropped: false, polygon });
  };
  for (const geometry of features.flatMap((feature) => simpleGeometries(feature.geometry))) {
    if (!geometry.coordinates) continue;
    if (geometry.type === 'LineString') add(geometry.coordinates);
    if (geometry.type === 'MultiLineString') for (const line of geometry.coordinates) add(line);
    if (geometry.type !== 'Polygon' && geometry.type !== 'MultiPolygon') continue;
    for (const rings of geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates) {
      for (const ring of rings) add(ring, polygons);
      polygons++;
    }
  }
  return outlines;
}

/** Why a layer cannot be in the network's coordinate system, if it cannot. */
function mismatch(network: Network, crs: Crs | undefined, box: Box): string | undefined {
  const own = crsOf(network.getAttribute('foreign')?.members);
  if (own && crs && crsDiffer(own, crs)) {
    return `is in ${crs.name}, but the network is in ${own.name}`;
  }
  const extent = emptyBox();
  network.forEachEdge((_key, { coordinates }) => void extendBox(extent, coordinates));
  if (network.size === 0) return undefined;
  if (network.getAttribute('space') === 'geographic') {
    const swapped = !boxesMeet(box, extent) && boxesMeet(swapAxes(box), extent);
    // Small made-up coordinates near the diagonal meet their own mirror image by chance.
    if (swapped && (box[0] - extent[0]) ** 2 + (box[1] - extent[1]) ** 2 > 4) return 'seems to have its axes swapped';
    return fitsDegrees(box) ? undefined : 'is not in longitude and latitude, as the network is';
  }
  const farOut = !boxesMeet(extent, [-1000, -1000, 1000, 1000]);
  return farOut && fitsDegrees(box) ? 'is in longitude and latitude, but the network is projected' : undefined;
}

/** The features of the option `name`. */
export function readLayer(name: string, geojson: unknown): Input {
  try {
    return checkedFeatures(geojson);
  } catch (error) {
    throw error instanceof NetmendError ? new NetmendError(`In \`${name}\`: ${error.message}`) : error;
  }
}

/** Refuses a layer that is in another coordinate system than the network. */
export function checkSystem(network: Network, name: string, input: Input, box: Box): void {
  const cause = mismatch(network, crsOf(input.collection), box);
  if (cause) throw new NetmendError(`\`${name}\` ${cause}. Bring both into one coordinate system first.`);
}

export function readOutlines(network: Network, name: string, geojson: unknown): Outline[] {
  const input = readLayer(name, geojson);
  const outlines = outlinesOf(network, input);
  if (outlines.length === 0) {
    if (input.features.length > 0) throw new NetmendError(`\`${name}\` has no lines or polygons.`);
    return outlines;
  }
  const box = outlines.reduce((all, { coordinates }) => extendBox(all, coordinates), emptyBox());
  checkSystem(network, name, input, box);
  return outlines;
}
