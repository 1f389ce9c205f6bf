// A roundabout becomes one junction at its centre. It is found as a round face, or, where a road runs through it or
// over it and cuts the face up, as a row of streets that keep to one circle. One that is tagged may have any shape.

import type { Position } from 'geojson';
import type { Change } from '../../repairs/change.js';
import { isOfRoundabout } from '../edits/attributes.js';
import { changeOf, joinNodes, streetsWithin } from '../edits/junctions.js';
import { ROUNDABOUTS } from '../limits.js';
import { encloses, type RingShape, shapeOf } from '../shapes/rings.js';
import { angleBetween, cross, dot, type Vector } from '../shapes/ruler.js';
import type { Exclusion } from '../streets/exclusion.js';
import { isRound } from '../streets/island.js';
import {
  type Arm,
  isOneWay,
  leadsOut,
  otherArm,
  rootOf,
  type Street,
  type StreetMap,
  stepsOf,
  tipOf,
} from '../streets/street-map.js';
import { placeAlong } from '../streets/strokes.js';
import type { Survey } from '../streets/survey.js';
import { pointsOf } from '../streets/track.js';

/** The circle through a street's ends and its middle. */
function circleOf({ course, length }: Street): { centre: Position; radius: number } | undefined {
  const { ruler, start, end, points } = course;
  if (points.length < 3) return undefined;
  const [a, b] = [ruler.offset(start, course.at(length / 2)), ruler.offset(start, end)];
  const twice = 2 * cross(a, b);
  const toCentre: Vector = [
    (b[1] * dot(a, a) - a[1] * dot(b, b)) / twice,
    (a[0] * dot(b, b) - b[0] * dot(a, a)) / twice,
  ];
  const radius = Math.sqrt(dot(toCentre, toCentre));
  return 2 * radius <= ROUNDABOUTS.large ? { centre: ruler.moved(start, toCentre), radius } : undefined;
}

function ringThrough(map: StreetMap, street: Street): Arm[] | undefined {
  const circle = circleOf(street);
  if (!circle) return undefined;
  const { ruler } = map;
  const { centre, radius } = circle;
  const sense = (arm: Arm): number =>
    Math.sign(cross(ruler.offset(centre, placeAlong(arm, 0)), ruler.offset(centre, placeAlong(arm, radius / 2))));
  const stray = ({ street: { course, length } }: Arm): number =>
    [course.at(length / 2), ...course.points].reduce(
      (most, point) => Math.max(most, Math.abs(ruler.distance(centre, point) / radius - 1)),
      0,
    );
  const ring = [street.arms[0]];
  for (let last = ring[0]; tipOf(last) !== street.first; ring.push(last)) {
    const back = otherArm(last);
    const onward = map.roadsAt(tipOf(last)).filter((arm) => arm !== back && sense(arm) === sense(ring[0]));
    [last] = onward.filter((arm) => stray(arm) <= ROUNDABOUTS.wobble).sort((a, b) => stray(a) - stray(b));
    if (!last || ring.includes(last)) return undefined;
  }
  return ring;
}

const isTagged = ({ street }: Arm): boolean =>
  street.legs.every(({ edge }) => isOfRoundabout(edge.attributes.properties));

function taggedRingThrough(map: StreetMap, first: Arm): Arm[] | undefined {
  const ring = [first];
  for (let last = first; tipOf(last) !== rootOf(first); ring.push(last)) {
    const back = otherArm(last);
    const onward = map.roadsAt(tipOf(last)).filter((arm) => arm !== back && isTagged(arm));
    if (onward.length !== 1) return undefined;
    [last] = onward;
  }
  return ring;
}

const runsOneWay = (ring: Arm[]): boolean =>
  ring.every(({ street }) => isOneWay(street)) && ring.every((arm) => leadsOut(arm) === leadsOut(ring[0]));

/** A block may be round too, but it has corners. */
function isSmooth({ ruler }: StreetMap, outline: Position[]): boolean {
  const headings = outline.slice(1).map((point, i) => ruler.heading(outline[i], point));
  return headings.every(
    (heading, i) => angleBetween(headings.at(i - 1) as Vector, heading) <= ROUNDABOUTS.sharpestCorner,
  );
}

function collapse(
  map: StreetMap,
  ring: Arm[],
  { centre, diameter }: RingShape,
  hasFlares: boolean,
): Change | undefined {
  const streets = ring.map(({ street }) => street);
  if (ring.length < 2 || streets.some(({ stale }) => stale)) return undefined;
  const isPlain =
    (ring.length > 2 && diameter <= ROUNDABOUTS.medium) || (map.hasOneWays ? runsOneWay(ring) : hasFlares);
  const isLarge = diameter > ROUNDABOUTS.small;
  const outline = pointsOf(ring.flatMap(stepsOf)).map((point) => map.ruler.beside(point, centre));
  if (isLarge && !ring.every(isTagged) && !(isPlain && isSmooth(map, outline))) return undefined;
  // A ring that climbs onto bridges belongs to an interchange, and its centre is on another road.
  if (new Set(streets.flatMap(({ edges }) => edges.map(({ attributes }) => attributes.level))).size > 1)
    return undefined;
  const nodes = new Set(ring.map(rootOf));
  for (const node of nodes) {
    for (const tip of map.armsAt(node).map(tipOf)) {
      const isInside = encloses(outline, map.ruler.beside(map.workspace.placeOf(tip), centre));
      if (isInside && map.workspace.degree(tip) > 1) nodes.add(tip);
    }
  }
  const inner = [...streets, ...streetsWithin(map, [...nodes], centre, diameter * ROUNDABOUTS.wobble)];
  const removed = joinNodes(map, [...nodes], centre, inner);
  return removed && changeOf(map, 'roundabout', centre, removed, diameter);
}

export function collapseRoundabouts(map: StreetMap, streets: Street[], survey: Survey, exclusion: Exclusion): Change[] {
  const changes: (Change | undefined)[] = [];
  for (const { arms } of streets) {
    const ring = !arms[0].street.stale && isTagged(arms[0]) && taggedRingThrough(map, arms[0]);
    if (!ring) continue;
    const outline = pointsOf(ring.flatMap(stepsOf));
    const shape = shapeOf(map.ruler, outline);
    if (shape.diameter <= ROUNDABOUTS.large && !exclusion.touches(outline))
      changes.push(collapse(map, ring, shape, true));
  }
  for (const island of survey.islands)
    if (island.ring && isRound(island)) changes.push(collapse(map, island.ring, island, island.hasNeighbour));
  for (const street of new Set(survey.islands.flatMap(({ borders, narrow }) => (narrow ? [...borders.keys()] : [])))) {
    const ring = street.stale ? undefined : ringThrough(map, street);
    if (!ring) continue;
    const outline = pointsOf(ring.flatMap(stepsOf));
    const shape = shapeOf(map.ruler, outline);
    if (isRound(shape) && !exclusion.touches(outline)) changes.push(collapse(map, ring, shape, true));
  }
  return changes.filter((change) => change !== undefined);
}
