// From the places at which a line saw a host to the runs that may be merged. A run reaches on to the junction just past
// its last match, and keeps clear of what merging would join wrongly.
//
//                  |
//     ---------x---+---x--------  guest      The side street passes over the host, so the guest keeps its own
//     =============|============  host       course from x to x, and the bridge stays a bridge.
//                  |

import type { NodeId } from '../../network/types.js';
import { isPortal } from '../edits/junctions.js';
import { CARRIAGEWAYS, DRAWING, FACES, LANES } from '../limits.js';
import { Course, readOff } from '../shapes/course.js';
import { clamp, dot } from '../shapes/ruler.js';
import { type Carriageway, highOf, lastOf, lowOf, type Run } from '../streets/carriageway.js';
import { arePeers } from '../streets/classes.js';
import { findRoute } from '../streets/routes.js';
import { type StreetMap, stepsOf } from '../streets/street-map.js';
import { runsStraightOn, strokeFrom } from '../streets/strokes.js';
import { pointsOf } from '../streets/track.js';
import { forksOff } from './forks.js';

/** A station of a guest, and that of the place beside it on a host. */
export interface Match {
  host: Carriageway;
  own: number;
  station: number;
  gap: number;
  /** The two run the same way. */
  rises: boolean;
}

const { step: STEP } = CARRIAGEWAYS;
/** How many places in a row may miss the host without ending a run. */
const MOST_MISSES = 3;

function rowsOf(matches: Match[]): Match[][] {
  const rows: Match[][] = [];
  for (const match of matches) {
    const last = lastOf(rows) && lastOf(lastOf(rows));
    const [walked, advance] = last
      ? [match.own - last.own, (match.station - last.station) * (match.rises ? 1 : -1)]
      : [0, 0];
    const follows =
      last?.host === match.host &&
      last.rises === match.rises &&
      walked <= (MOST_MISSES + 1) * STEP &&
      Math.abs(advance - walked) <= walked + match.gap;
    if (!follows) rows.push([match]);
    else if (advance > 0) lastOf(rows).push(match);
  }
  return rows;
}

/** Where a run ends, beyond its outermost match in the direction `way`. It goes no further than `bound`. */
function endOf(
  map: StreetMap,
  guest: Carriageway,
  match: Match,
  way: 1 | -1,
  bound: number,
): [own: number, host: number] | undefined {
  const { host, gap } = match;
  const hostWay = match.rises ? way : -way;
  const reach = Math.max(2 * STEP, 3 * gap);
  const isBreak = (line: Carriageway, { node, station }: { node: NodeId; station: number }): boolean =>
    map.workspace.degree(node) !== 2 || station === 0 || station === line.length;
  const ahead = (
    line: Carriageway,
    from: number,
    sign: number,
    distance: number,
  ): { node: NodeId; station: number }[] => {
    const nodes = line.nodesBetween(Math.min(from, from + sign * distance), Math.max(from, from + sign * distance));
    return (sign > 0 ? nodes : nodes.reverse()).filter((each) => isBreak(line, each));
  };
  const own = ahead(guest, match.own, way, reach).filter(({ station }) => (bound - station) * way >= 0);
  const hosts = ahead(host, match.station, hostWay, reach + STEP);
  for (const { node, station } of own) {
    const fork = hosts.find((each) => each.node === node && (host !== guest || each.station !== station));
    if (fork) return [station, fork.station];
  }
  const [next] = own;
  if (!next || Math.abs(next.station - match.own) > Math.max(1.5 * STEP, gap)) return undefined;
  const heading = host.course.heading(match.station - DRAWING.step, match.station + DRAWING.step);
  const advance = dot(map.ruler.offset(guest.course.at(match.own), guest.course.at(next.station)), heading);
  const station = match.station + hostWay * Math.max(hostWay * advance, 0.1);
  // The two carriageways of a bridge begin together.
  const hostEnd = hostWay > 0 ? host.length : 0;
  const isAtPortal = isPortal(map, next.node) && Math.abs(hostEnd - station) <= CARRIAGEWAYS.portalStagger;
  return [next.station, isAtPortal ? hostEnd : clamp(station, 0, host.length)];
}

/** Where the host ends at a portal just before its guest does, the run goes on to the guest's. */
function stagger(
  map: StreetMap,
  guest: Carriageway,
  match: Match,
  way: 1 | -1,
  bound: number,
): [number, number] | undefined {
  const { host } = match;
  const ends: [number, number] = [way > 0 ? guest.length : 0, match.rises === way > 0 ? host.length : 0];
  const nodes = [way > 0 ? guest.last : guest.first, ends[1] > 0 ? host.last : host.first];
  const isNear =
    Math.max(Math.abs(ends[0] - match.own), Math.abs(ends[1] - match.station)) <= CARRIAGEWAYS.portalStagger;
  return isNear && bound === ends[0] && nodes.every((node) => isPortal(map, node)) ? ends : undefined;
}

/** A short line beside a road that runs straight through, such as a way past shops, is no carriageway of that road. */
function isSideLane(map: StreetMap, host: Carriageway, run: Run): boolean {
  const { guest, own } = run;
  if (guest.strokeLength > CARRIAGEWAYS.shortestPeer || map.flowOf(host.legAt((lowOf(run) + highOf(run)) / 2)) !== 0)
    return false;
  const nodes = host
    .nodesBetween(lowOf(run) - STEP, highOf(run) + STEP)
    .filter(({ node }) => map.workspace.degree(node) > 2);
  const runsThrough = ({ node }: { node: NodeId }): boolean =>
    map.roadsAt(node).some((arm) => host.runsAlong(arm) && runsStraightOn(map, arm));
  return (
    nodes.length > 1 && guest.strokeLength < 2 * (lastOf(own) - own[0]) && [nodes[0], lastOf(nodes)].every(runsThrough)
  );
}

/** Without classes, a ramp is told by its shape: it is much shorter than its road, and draws away from it steadily. */
function isRampOf(host: Carriageway, guest: Carriageway, row: Match[]): boolean {
  if (guest.roadClass.known || guest.strokeLength > LANES.longestRamp || 3 * guest.strokeLength > host.strokeLength)
    return false;
  const [near, far] = [row[0].gap, lastOf(row).gap].sort((a, b) => a - b);
  return far > CARRIAGEWAYS.rampGap && far > 2 * near;
}

function runOf(map: StreetMap, guest: Carriageway, row: Match[], low: number, high: number): Run {
  const [first, last] = [row[0], lastOf(row)];
  const { host } = first;
  const pairs = row.map(({ own, station }) => [own, clamp(station, 0, host.length)]);
  const start = stagger(map, guest, first, -1, low) ?? endOf(map, guest, first, -1, low);
  const end = stagger(map, guest, last, 1, high) ?? endOf(map, guest, last, 1, high);
  if (start) pairs.unshift(start);
  if (end) pairs.push(end);
  const run = {
    guest,
    own: pairs.map(([own]) => own),
    hosts: pairs.map(([, station]) => station),
    gap: row.reduce((most, { gap }) => Math.max(most, gap), 0),
    peer: arePeers(guest.roadClass, host.roadClass),
  };
  run.peer &&= !isSideLane(map, host, run) && !isRampOf(host, guest, row);
  return run;
}

/** Whether a street that leaves `line` at the node passes over or under the other line, with no ramp to it. */
function bridges(map: StreetMap, node: NodeId, line: Carriageway, other: () => Course, gap: number): boolean {
  if (map.workspace.degree(node) < 3 || map.interchanges.has(node)) return false;
  const reach = 2.5 * gap + DRAWING.junction;
  return map.armsAt(node).some((arm) => {
    const { roadClass } = arm.street;
    if (roadClass.link || (!roadClass.known && forksOff(map, arm)) || line.runsAlong(arm)) return false;
    const stroke = new Course(map.ruler, pointsOf(strokeFrom(map, arm, reach).flatMap(stepsOf)));
    return new Course(map.ruler, stroke.slice(0, Math.min(reach, stroke.length))).crossing(other()) !== undefined;
  });
}

/** The guest's stations beside which the two must stay apart. */
function obstaclesOf(map: StreetMap, host: Carriageway, run: Run): number[] {
  const { guest, own, hosts, gap } = run;
  const falls = hosts[0] > lastOf(hosts);
  const [risingHosts, theirOwn] = [hosts, own].map((list) => (falls ? list.toReversed() : list));
  const toGuest = (station: number): number => readOff(risingHosts, theirOwn, station);
  const around = ({ course }: Carriageway, station: number): Course =>
    new Course(map.ruler, course.slice(Math.max(0, station - 3 * gap), Math.min(course.length, station + 3 * gap)));
  const levelsOf = (node: NodeId): string => [...map.levelsAt(node)].map(String).sort().join();
  const guestNodes = guest
    .nodesBetween(own[0], lastOf(own))
    .map(({ node, station }) => ({ node, own: station, hosts: readOff(own, hosts, station) }));
  const hostNodes = host
    .nodesBetween(lowOf(run) - DRAWING.junction, highOf(run) + DRAWING.junction)
    .map(({ node, station }) => ({ node, own: toGuest(station), hosts: station }));
  type Place = (typeof guestNodes)[number];
  /** A portal becomes one with the other carriageway's, or stays apart. */
  const hasTwin = ({ node, hosts }: Place, others: Place[]): boolean =>
    others.some(
      (other) => other.node === node || (Math.abs(other.hosts - hosts) < 1 && levelsOf(other.node) === levelsOf(node)),
    );
  const bars = (place: Place, others: Place[]): boolean =>
    map.isPinned(place.node) ||
    map.workspace.degree(place.node) === 1 ||
    (isPortal(map, place.node) && !hasTwin(place, others));
  /** A motorway takes in a ramp, but not the junction of streets that the ramp leads to. */
  const endsRamp = ({ node, own, hosts }: Place): boolean =>
    guest.roadClass.link &&
    host.roadClass.rank <= FACES.wideRank &&
    map.ruler.distance(guest.course.at(own), host.course.at(hosts)) > CARRIAGEWAYS.rampGap &&
    map.roadsAt(node).some(({ street }) => !street.roadClass.link && street.roadClass.rank > FACES.wideRank);
  const obstacles = [
    ...guestNodes.filter(
      (place) =>
        bars(place, hostNodes) ||
        endsRamp(place) ||
        bridges(map, place.node, guest, () => around(host, place.hosts), gap),
    ),
    ...hostNodes.filter(
      (place) => bars(place, guestNodes) || bridges(map, place.node, host, () => around(guest, place.own), gap),
    ),
  ].map((place) => place.own);
  for (const { edge, from, to } of guest.legsBetween(own[0], lastOf(own)))
    if (map.isFixed(edge)) obstacles.push((from + to) / 2);
  for (const { edge, from, to } of host.legsBetween(lowOf(run), highOf(run)))
    if (map.isFixed(edge)) obstacles.push(toGuest((from + to) / 2));
  return obstacles.map((station) => clamp(station, own[0], lastOf(own))).sort((a, b) => a - b);
}

/** Lines that only come near each other are two streets. Those of one street meet, or have a street across the median. */
function isTied(map: StreetMap, host: Carriageway, run: Run): boolean {
  const { guest, own, gap, peer } = run;
  const reach = 2 * gap + 2 * DRAWING.junction;
  const goals = new Set(host.nodesBetween(lowOf(run) - 3 * reach, highOf(run) + 3 * reach).map(({ node }) => node));
  const nodes = guest.nodesBetween(own[0] - reach, lastOf(own) + reach);
  const junctions = nodes.filter(({ node }) => map.workspace.degree(node) > 2);
  if (
    junctions.some(({ node }) =>
      findRoute(
        map,
        node,
        (each) => goals.has(each),
        reach,
        ({ street }) => !street.roadClass.path,
      ),
    )
  )
    return true;
  const hasSideStreets = junctions.some(({ station }) => station > own[0] && station < lastOf(own));
  const isLong = lastOf(own) - own[0] >= CARRIAGEWAYS.shortestUntied;
  const isDual = peer && (guest.roadClass.motorway || (!hasSideStreets && isLong));
  return isDual && map.componentOf(guest.first) === map.componentOf(host.first);
}

function isWorthwhile(map: StreetMap, run: Run, matched: number): boolean {
  const { guest, own, gap } = run;
  const length = Math.min(lastOf(own) - own[0], highOf(run) - lowOf(run));
  const isAtNode = (station: number): boolean =>
    guest
      .nodesBetween(station, station)
      .some(({ node }) => map.workspace.degree(node) !== 2 || station === 0 || station === guest.length);
  if (isAtNode(own[0]) && isAtNode(lastOf(own))) return length >= Math.max(1.2 * gap, DRAWING.junction);
  return length >= Math.max(CARRIAGEWAYS.shortestRun, 3 * gap) && matched >= CARRIAGEWAYS.shortestRun;
}

export function runsOf(map: StreetMap, guest: Carriageway, matches: Match[]): { host: Carriageway; run: Run }[] {
  const found: { host: Carriageway; run: Run }[] = [];
  const consider = (row: Match[], low: number, high: number): void => {
    if (row.length === 0) return;
    const { host } = row[0];
    const taken = lastOf(found) ? lastOf(lastOf(found).run.own) : 0;
    const run = runOf(map, guest, row, Math.max(low, taken), high);
    if (run.own[0] < taken || !isWorthwhile(map, run, lastOf(row).own - row[0].own + STEP)) return;

    const [obstacle] = obstaclesOf(map, host, run);
    if (obstacle === undefined) {
      if (isTied(map, host, run)) found.push({ host, run });
      return;
    }
    const margin = 2 * DRAWING.junction + 2 * run.gap;
    const [before, after] = [obstacle - margin, obstacle + margin];
    consider(
      row.filter(({ own }) => own < before),
      low,
      before,
    );
    consider(
      row.filter(({ own }) => own > after),
      after,
      high,
    );
  };
  const rows = rowsOf(matches);
  for (const [n, row] of rows.entries()) consider(row, 0, rows[n + 1]?.[0].own ?? guest.length);
  return found;
}
