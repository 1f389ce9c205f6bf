// A ramp joins two roads of which one passes over the other. It goes, and the roads get a junction where they cross,
// since traffic could turn there before. A bridge without a ramp stays a bridge, and so does one whose level is known.
//
//          |                    |
//        .-+                    |
//       /  |                    |
//     -+---|-----          -----+-----
//          |                    |

import type { Edge, NodeId } from '../../network/types.js';
import type { Change } from '../../repairs/change.js';
import { changeOf, removeLane } from '../edits/junctions.js';
import { cut, Rework } from '../edits/rework.js';
import { DRAWING, LANES, STROKES } from '../limits.js';
import { Course } from '../shapes/course.js';
import { shapeOf } from '../shapes/rings.js';
import { angleBetween } from '../shapes/ruler.js';
import type { Exclusion } from '../streets/exclusion.js';
import { canStandIn, wayRound } from '../streets/routes.js';
import { type Arm, otherArm, rootOf, type Street, type StreetMap, stepsOf, tipOf } from '../streets/street-map.js';
import { lengthOfArms, partnerOf, strokeFrom } from '../streets/strokes.js';
import { pointsOf, Track } from '../streets/track.js';
import { forksOff } from './forks.js';
import { isSpare } from './slip-lanes.js';

function mayBeRamp(map: StreetMap, street: Street): boolean {
  const { roadClass, fixed, length, first, last, arms, legs } = street;
  if (fixed || first === last || length > LANES.longestRamp || roadClass.path) return false;
  // Where lines have classes, a ramp says that it is one.
  if (roadClass.known ? !roadClass.link : !arms.some((arm) => forksOff(map, arm))) return false;
  // A street that leads to a ramp goes on being a street.
  const ofStreet = roadClass.link ? legs.filter(({ edge }) => !map.classOf(edge).link) : [];
  if (ofStreet.reduce((sum, { from, to }) => sum + to - from, 0) > LANES.longestApproach) return false;
  return map.roadsAt(first).length > 2 && map.roadsAt(last).length > 2;
}

/** The way from a ramp's two ends to the place where their roads cross. */
interface Overpass {
  tracks: [Track, Track];
  stations: [number, number];
}

function overpassOf(map: StreetMap, ramp: Street, limit: number): Overpass | undefined {
  const [outward, inward] = ramp.arms.map((end) =>
    map.roadsAt(rootOf(end)).flatMap((first) => {
      const stroke = strokeFrom(map, first, limit);
      const bar = stroke.findIndex(
        (arm) => arm.street.roadClass.link || !canStandIn(ramp, end.forward ? arm : otherArm(arm)),
      );
      const arms = bar < 0 ? stroke : stroke.slice(0, bar);
      if (arms.length === 0) return [];
      const track = new Track(map.ruler, arms.flatMap(stepsOf));
      return { track, near: new Course(map.ruler, track.course.slice(0, Math.min(limit, track.length))) };
    }),
  );
  let best: Overpass | undefined;
  for (const a of outward) {
    for (const b of inward) {
      const stations = a.near.crossing(b.near);
      if (!stations || stations[0] + stations[1] >= (best ? best.stations[0] + best.stations[1] : limit)) continue;
      if (!a.track.edges.some((edge) => b.track.edges.includes(edge))) best = { tracks: [a.track, b.track], stations };
    }
  }
  return best;
}

function mayMeet(map: StreetMap, { tracks, stations }: Overpass): boolean {
  const { levels } = map.workspace;
  const legs = tracks.map((track, n) => track.legAt(stations[n]));
  const [a, b] = tracks.map(({ course }, n) => levels.ofVertex(legs[n].edge.attributes.level, course.at(stations[n])));
  const headings = tracks.map(({ course }, n) =>
    course.heading(stations[n] - STROKES.near, stations[n] + STROKES.near),
  );
  const isAcross = Math.abs(angleBetween(headings[0], headings[1]) - Math.PI / 2) < Math.PI / 2 - LANES.fork / 2;
  const isFree = tracks.every((track, n) =>
    track
      .nodesBetween(stations[n] - DRAWING.junction, stations[n] + DRAWING.junction)
      .every(({ node }) => !map.isPinned(node) && map.levelsAt(node).size < 2),
  );
  return levels.agree(a, b) && isAcross && isFree && !legs.some(({ edge }) => map.isFixed(edge));
}

function replaceByJunction(map: StreetMap, ramp: Street, { tracks, stations }: Overpass): Change {
  const nodes = tracks.map((track, n) => cut(map, track, stations[n]).node);
  const rework = new Rework(map);
  rework.join(nodes, tracks[0].course.at(stations[0]));
  rework.remove(ramp.edges);
  for (const node of rework.apply()) map.interchanges.add(node);
  return changeOf(map, 'slip lane', ramp.course.at(ramp.length / 2), [...rework.removed], ramp.length);
}

function cornersOf(map: StreetMap, route: Arm[]): NodeId[] {
  return route.filter((arm, n) => n > 0 && partnerOf(map, arm) !== otherArm(route[n - 1])).map(rootOf);
}

function removeRamp(map: StreetMap, ramp: Street, exclusion: Exclusion): Change | undefined {
  const limit = LANES.detour * ramp.length + LANES.slack;
  const back = ramp.course.points.toReversed();
  const route = wayRound(map, ramp, limit);
  const isInterchange = (node: NodeId): boolean => map.interchanges.has(node);
  // A way round along other links alone is the other half of a pair, which becomes a centre line.
  const replaces = (arms: Arm[]): boolean =>
    ramp.roadClass.link
      ? arms.some(({ street }) => !street.roadClass.link)
      : cornersOf(map, arms).some(isInterchange) && ![ramp.first, ramp.last].some(isInterchange);
  if (route && replaces(route) && cornersOf(map, route).length <= LANES.mostCorners) {
    const outline = [...pointsOf(route.flatMap(stepsOf)), ...back];
    const isBeside =
      ramp.roadClass.motorway ||
      route.map(tipOf).some(isInterchange) ||
      shapeOf(map.ruler, outline).width <= LANES.widestCorner;
    if (isBeside && !exclusion.touches(outline)) return removeLane(map, ramp);
  }
  const overpass = overpassOf(map, ramp, route ? lengthOfArms(route) : limit);
  if (!overpass || !mayMeet(map, overpass)) return undefined;
  const [[a, b], [toA, toB]] = [overpass.tracks, overpass.stations];
  if (exclusion.touches([...a.course.slice(0, toA), ...b.course.slice(toB, 0), ...back])) return undefined;
  return replaceByJunction(map, ramp, overpass);
}

/** The two legs into which a ramp fanned out are left as one street with a sharp point, which nobody drives round. */
function removeFan(map: StreetMap, node: NodeId): Change[] {
  const edges = map.edgesAt(node);
  if (map.workspace.degree(node) !== 2 || edges.length !== 2) return [];
  const street = map.streetOf(edges[0]);
  const { course, length, roadClass } = street;
  const { station } = street.nodesBetween(0, length).find((each) => each.node === node) as { station: number };
  const [back, on] = [-STROKES.near, STROKES.near].map((step) => course.heading(station, station + step));
  const isPoint = station > 0 && station < length && angleBetween(back, on) < LANES.fork;
  const isLane = (roadClass.link || !roadClass.known) && length <= 2 * LANES.longestSpare;
  return isPoint && isLane && isSpare(map, street) ? [removeLane(map, street)] : [];
}

/** Removing one ramp can join two others into one street, or give another its way round, so those are tried again. */
export function removeRamps(map: StreetMap, streets: Street[], exclusion: Exclusion): Change[] {
  const changes: Change[] = [];
  const failed: Edge[] = [];
  for (let waiting = streets, retried = 0; waiting.length > 0; ) {
    const ramps = waiting.filter((street) => !street.stale && mayBeRamp(map, street));
    const beside: Edge[] = [];
    for (const ramp of ramps.sort((a, b) => Math.fround(a.length) - Math.fround(b.length))) {
      if (ramp.stale) continue;
      const change = removeRamp(map, ramp, exclusion);
      if (change) changes.push(change, ...removeFan(map, ramp.first), ...removeFan(map, ramp.last));
      if (change) beside.push(...map.edgesAt(ramp.first), ...map.edgesAt(ramp.last));
      else failed.push(ramp.legs[0].edge);
    }
    const retries = beside.length === 0 && changes.length > retried;
    if (retries) retried = changes.length;
    waiting = map.streetsOf(retries ? failed.splice(0) : beside);
  }
  return changes;
}
