// The islands that are left when roundabouts, slip lanes and carriageways have gone.
//
//          __              |  |
//     ----(__)          ---+--+---        a turning loop becomes a dead end,
//                       ---+--+---        and a small square one junction
//                          |  |

import type { Position } from 'geojson';
import type { Change } from '../../repairs/change.js';
import { drawCentreLine } from '../edits/centre-line.js';
import { changeOf, isPortal, joinNodes, removeLane } from '../edits/junctions.js';
import { CARRIAGEWAYS, FACES, LANES, MAX_WIDTH } from '../limits.js';
import { Course } from '../shapes/course.js';
import { ORDINARY } from '../streets/classes.js';
import type { Island } from '../streets/island.js';
import { type Side, sidesOf } from '../streets/sides.js';
import { type Arm, isOneWay, otherArm, rootOf, type StreetMap, stepsOf, tipOf } from '../streets/street-map.js';

import { pointsOf } from '../streets/track.js';
import { pairOf } from './carriageways.js';
import { isSpare } from './slip-lanes.js';
import { openLoop } from './turning-loops.js';

/** Where the island's through roads are, so that they stay straight. */
function meetingPlace(map: StreetMap, sides: Side[], centre: Position): Position {
  // A large junction stays, or it would wander as it took in one island after another.
  const hubs = sides.flatMap(({ arms }) => arms.map(rootOf)).filter((node) => map.roadsAt(node).length > FACES.hubArms);
  if (hubs.length === 1) return map.workspace.placeOf(hubs[0]);
  const through = sides.filter(({ goesOn }) => goesOn === 2);
  if (through.length === 2) {
    const [ends, others] = through.map(({ arms }) => [rootOf(arms[0]), tipOf(arms[arms.length - 1])]);
    const shared = ends.filter((node) => others.includes(node));
    if (shared.length === 1) return map.workspace.placeOf(shared[0]);
  }
  if (through.length !== 1) return centre;
  const course = new Course(map.ruler, pointsOf(through[0].arms.flatMap(stepsOf)));
  return course.at(course.nearest(centre));
}

/** Two streets between the same nodes: two carriageways, a road and a way round, or a loop that has a short base. */
function collapseLens(map: StreetMap, ring: Arm[]): Change | undefined {
  const [short, long] = ring.map(({ street }) => street).sort((a, b) => Math.fround(a.length) - Math.fround(b.length));
  if (long.length <= LANES.lensRatio * short.length) {
    const bundle = pairOf(map, [ring[0]], [otherArm(ring[1])]);
    if (bundle) return drawCentreLine(map, bundle);
  }
  if (
    long.length > LANES.loopRatio * short.length &&
    short.length <= MAX_WIDTH &&
    !isPortal(map, short.first) &&
    !isPortal(map, short.last)
  ) {
    const at = short.course.at(short.length / 2);
    const removed = joinNodes(map, [short.first, short.last], at, [short]);
    if (removed) return changeOf(map, 'turning loop', at, removed, short.length);
  }
  const lane = long.roadClass.rank < short.roadClass.rank ? short : long;
  return lane.length <= LANES.longestSpare && isSpare(map, lane) ? removeLane(map, lane) : undefined;
}

function collapse(map: StreetMap, island: Island, ring: Arm[]): Change | undefined {
  if (ring.length === 1) return openLoop(map, ring[0].street);
  // Where the data has one-ways, a street's carriageways are among them.
  if (map.hasOneWays && island.width > CARRIAGEWAYS.twoWayGap && !ring.some(({ street }) => isOneWay(street)))
    return undefined;
  const sides = sidesOf(map, ring);
  const lens = ring.length === 2 ? collapseLens(map, ring) : undefined;
  if (lens) return lens;
  // A lesser street goes before better ones are bent to it.
  const best = Math.min(...sides.map(({ rank }) => rank));
  const lesser = ring.map(({ street }) => street).filter(({ roadClass }) => roadClass.rank > Math.max(best, ORDINARY));
  const spare = lesser
    .sort((a, b) => Math.fround(b.length) - Math.fround(a.length))
    .find((street) => isSpare(map, street, LANES.lesserDetour));
  if (spare) return removeLane(map, spare);
  const arms = ring.reduce((sum, arm) => sum + map.roadsAt(rootOf(arm)).length - 2, 0);
  const isCrossing = sides.length === 4 && ring.length === 4 && sides.every(({ goesOn }) => goesOn === 2);
  const isSmall = island.diameter <= FACES.longestJunction && (arms <= FACES.mostArms || isCrossing);
  const areNear = ring.length > 2 || ring.some(({ street }) => street.length <= MAX_WIDTH);
  if (isSmall && areNear && !ring.some((arm) => isPortal(map, rootOf(arm)))) {
    const at = meetingPlace(map, sides, island.centre);
    const streets = ring.map(({ street }) => street);
    const removed = joinNodes(map, ring.map(rootOf), at, streets);
    if (removed) return changeOf(map, 'intersection', at, removed, island.diameter);
  }
  const weak = sides.filter(
    ({ arms, goesOn, length }) => arms.length === 1 && goesOn < 2 && length <= LANES.longestSpare,
  );
  const lane = weak.find(({ arms }) => isSpare(map, arms[0].street, LANES.detour));
  return lane && removeLane(map, lane.arms[0].street);
}

export function collapseIslands(map: StreetMap, islands: Island[]): Change[] {
  return islands.flatMap((island) => {
    const { ring, narrow } = island;
    return (ring && narrow && ring.every(({ street }) => !street.stale) && collapse(map, island, ring)) || [];
  });
}
