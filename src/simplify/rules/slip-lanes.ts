// A slip lane cuts a corner between roads that meet anyway, and goes. A flared entry has two legs alike, which become one.
//
//         |                       |                 _____
//         |\   slip lane         / \   flare       /     \    lay-by
//     ----+-+----            ---+---+---       ---+-------+---

import type { Change } from '../../repairs/change.js';
import { drawCentreLine } from '../edits/centre-line.js';
import { removeLane } from '../edits/junctions.js';
import { FACES, LANES, STROKES } from '../limits.js';
import { wayRound } from '../streets/routes.js';
import { type Side, sidesOf } from '../streets/sides.js';
import {
  type Arm,
  isOneWay,
  leadsOut,
  otherArm,
  rootOf,
  type Street,
  type StreetMap,
  tipOf,
} from '../streets/street-map.js';
import { lengthOfArms, partnerOf, runsStraightOn, turnBetween } from '../streets/strokes.js';
import type { Survey } from '../streets/survey.js';
import { pairOf } from './carriageways.js';

/** Whether a street can go: it leaves no dead end, and its traffic has a way round that is not much longer. */
export function isSpare(map: StreetMap, lane: Street, detour = LANES.detour): boolean {
  if (lane.fixed || lane.first === lane.last) return false;
  if ([lane.first, lane.last].some((node) => map.roadsAt(node).length < 3)) return false;
  return wayRound(map, lane, Math.max(detour * lane.length, lane.length + LANES.slack)) !== undefined;
}

/** Two streets that leave a junction alike, to either side of the line of its third. */
function isFlare(map: StreetMap, a: Arm, b: Arm): boolean {
  const stems = map.roadsAt(rootOf(a)).filter((arm) => arm !== a && arm !== b);
  const ratio = a.street.length / b.street.length;
  if (
    stems.length !== 1 ||
    a.street.length + b.street.length > 2 * LANES.longestFlare ||
    Math.max(ratio, 1 / ratio) > LANES.flareRatio
  )
    return false;
  if (isOneWay(a.street) && isOneWay(b.street)) return leadsOut(a) !== leadsOut(b);
  const [first, second] = [a, b].map((leg) => turnBetween(stems[0], leg, STROKES.far));
  return Math.abs(first - second) < Math.min(LANES.flareSkew, 0.7 * (first + second));
}

/** The legs of a flare, from its point to its base. */
function flareOf(map: StreetMap, ring: Arm[]): [Arm, Arm] | undefined {
  for (const [n, leg] of ring.entries()) {
    const other = otherArm(ring.at(n - 1) as Arm);
    const base = [...ring.slice(n + 1), ...ring.slice(0, n)].slice(0, -1);
    const isStraight = base.every((arm, i) => i === 0 || partnerOf(map, arm) === otherArm(base[i - 1]));
    if (base.length === 0 || !isStraight || leg.street.roadClass.link !== other.street.roadClass.link) continue;
    const goesOn = (arm: Arm): boolean => partnerOf(map, arm) !== undefined;
    if (!goesOn(base[0]) || !goesOn(otherArm(base[base.length - 1])) || tipOf(leg) === tipOf(other)) continue;
    // The ends of the base move to its middle, and take their streets along.
    const isHub = (arm: Arm): boolean => map.roadsAt(tipOf(arm)).length > FACES.hubArms;
    if (lengthOfArms(base) > FACES.longestJunction || [leg, other].some(isHub)) continue;
    if (isFlare(map, leg, other)) return [leg, other];
  }
  return undefined;
}

function isLayBy(map: StreetMap, lane: Side, { arms, length }: Side): boolean {
  const isCarriageway = isOneWay(lane.arms[0].street) && isOneWay(arms[0].street);
  return (
    !isCarriageway &&
    lane.length <= Math.min(LANES.longestLayBy, LANES.loopRatio * length) &&
    [arms[0], otherArm(arms[arms.length - 1])].every((arm) => runsStraightOn(map, arm))
  );
}

function slipLaneOf(map: StreetMap, sides: Side[]): Street | undefined {
  const isSlip = (side: Side): boolean => {
    const others = sides.filter((other) => other !== side);
    if (side.arms.length > 1 || others.length === 0) return false;
    if (side.link) return others.some(({ link }) => !link);
    if (side.goesOn > 0) return false;
    return others.length === 1
      ? isLayBy(map, side, others[0])
      : others.length === 2 && others.every(({ goesOn }) => goesOn > 0);
  };
  return sides.find((side) => isSlip(side) && isSpare(map, side.arms[0].street))?.arms[0].street;
}

export function removeSlipLanes(map: StreetMap, survey: Survey): Change[] {
  const changes: Change[] = [];
  for (const { ring, narrow } of survey.islands) {
    if (!ring || !narrow || ring.some(({ street }) => street.stale)) continue;
    const legs = flareOf(map, ring);
    const bundle = legs && pairOf(map, [legs[0]], [legs[1]]);
    const lane = bundle ? undefined : slipLaneOf(map, sidesOf(map, ring));
    if (bundle) changes.push(drawCentreLine(map, bundle, 'slip lane'));
    else if (lane) changes.push(removeLane(map, lane));
  }
  return changes;
}
