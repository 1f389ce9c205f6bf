// Reading metres as degrees, or degrees as metres, would destroy a network. So where the coordinates and the crs
// leave doubt about the space, the input is refused.

import type { Position } from 'geojson';
import { type Box, emptyBox, extendBox } from '../geometry/box.js';
import { lengthOf } from '../geometry/positions.js';
import { type Space, type SpaceName, spaces } from '../geometry/space.js';
import { NetmendError } from '../support/errors.js';
import type { Crs } from './crs.js';
import { type InputFeature, nameOf, positionLists } from './features.js';

const AS_PLANAR = "`space: 'planar'`";
const AS_GEOGRAPHIC = "`space: 'geographic'`";

/** Longitudes may run from 0 to 360, and a line may reach a little past the seam. */
export function fitsDegrees([minX, minY, maxX, maxY]: Box): boolean {
  return minX >= -181 && maxX <= 361 && minY >= -90 && maxY <= 90;
}

export function swapAxes([minX, minY, maxX, maxY]: Box): Box {
  return [minY, minX, maxY, maxX];
}

function linesOf({ geometry }: InputFeature): Position[][] {
  return geometry?.type.includes('Line') || geometry?.type === 'GeometryCollection' ? positionLists(geometry) : [];
}

function extentOfLines(features: InputFeature[]): Box {
  const box = emptyBox();
  for (let i = 0; i < features.length; i++) {
    const { geometry } = features[i];
    if (geometry?.type === 'LineString') extendBox(box, geometry.coordinates ?? []);
    else for (const line of linesOf(features[i])) extendBox(box, line);
  }
  return box;
}

/** Names a feature that does not fit longitude and latitude; there must be one. */
function misfit(features: InputFeature[]): string {
  for (const [index, feature] of features.entries()) {
    for (const [x, y] of linesOf(feature).flat()) {
      if (!fitsDegrees([x, y, x, y])) return `${nameOf(feature, index)} has the position [${x}, ${y}]`;
    }
  }
  return 'A position is out of range';
}

/** A twentieth of a degree is a few kilometres. */
function hasShortSteps(line: Position[]): boolean {
  return lengthOf(spaces.planar, line) < 0.05 * (line.length - 1);
}

function mostlyShortSteps(features: InputFeature[]): boolean {
  const lines = features.flatMap(linesOf);
  return 4 * lines.filter(hasShortSteps).length >= lines.length;
}

/** Whether much of the data looks like degrees: in range, in steps of a few kilometres at most, and away from 0 0. */
function partlyDegrees(features: InputFeature[], box: Box): boolean {
  if (box[0] > 361 || box[2] < -181 || box[1] > 90 || box[3] < -90) return false;
  const lines = features.flatMap(linesOf).filter((line) => line.length > 1);
  const likeDegrees = lines.filter((line) => {
    const extent = extendBox(emptyBox(), line);
    return fitsDegrees(extent) && hasShortSteps(line);
  });
  if (4 * likeDegrees.length < lines.length) return false;
  // Finely drawn planar lines run on through the edge of the range; degrees and strays lie far apart.
  const cluster = likeDegrees.reduce(extendBox, emptyBox());
  const size = Math.max(cluster[2] - cluster[0], cluster[3] - cluster[1]);
  return 2 * likeDegrees.length >= lines.length
    ? cluster[2] < 360 && Math.max(-cluster[1], cluster[3]) < 89
    : size < 20;
}

export function chooseSpace(features: InputFeature[], crs: Crs | undefined, asked: SpaceName | undefined): Space {
  if (asked === 'planar') return spaces.planar;
  const box = extentOfLines(features);
  if (box[0] > box[2]) return spaces[asked ?? (crs?.inDegrees === false ? 'planar' : 'geographic')];
  if (fitsDegrees(box)) {
    if (asked || crs?.inDegrees !== false) return spaces.geographic;
    // A file's own system is believed, unless the lines are also as short as they would be in degrees.
    if (crs.declared && !mostlyShortSteps(features)) return spaces.planar;
    throw new NetmendError(
      `The crs ${crs.name} is a projected one, but every coordinate fits longitude and latitude. ` +
        `Pass ${AS_GEOGRAPHIC} if they are degrees, or ${AS_PLANAR} if the crs is right.`,
    );
  }
  if (!asked && crs?.inDegrees === false) return spaces.planar;
  if (fitsDegrees(swapAxes(box)) && box[3] <= 180) {
    throw new NetmendError(
      `${misfit(features)}, whose y is no latitude: the axes look swapped, latitude before longitude. ` +
        `Swap them, or pass ${AS_PLANAR} if these are planar coordinates.`,
    );
  }
  const cause = `${misfit(features)}, which is no longitude and latitude`;
  if (asked) throw new NetmendError(`${cause}. Pass ${AS_PLANAR} if the coordinates are projected.`);
  if (crs?.inDegrees) {
    throw new NetmendError(`${cause}, but the crs ${crs.name} is in degrees. Pass ${AS_PLANAR} if the crs is wrong.`);
  }
  if (partlyDegrees(features, box)) {
    throw new NetmendError(
      `${cause}, though other lines look like degrees. Correct it, or pass ${AS_PLANAR} if all are planar.`,
    );
  }
  return spaces.planar;
}
