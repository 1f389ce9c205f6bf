// Finds the lines that run side by side across islands. Strokes are taken from the strongest down. Each looks to both
// sides at every few metres for an earlier one that could take it in, and stretches that keep seeing the same become runs.

import type { Position } from 'geojson';
import type { Edge } from '../../network/types.js';
import type { Change } from '../../repairs/change.js';
import { drawCentreLine } from '../edits/centre-line.js';
import { isPortal } from '../edits/junctions.js';
import { CARRIAGEWAYS, DRAWING, FACES } from '../limits.js';
import { evenStations } from '../shapes/course.js';
import { dot, type Vector } from '../shapes/ruler.js';
import { type Bundle, Carriageway, highOf, lastOf, lowOf, type Run } from '../streets/carriageway.js';
import { arePeers, mayBeOneStreet, ORDINARY } from '../streets/classes.js';
import {
  type Arm,
  compareStreets,
  rootOf,
  type Street,
  type StreetMap,
  stepsOf,
  tipOf,
} from '../streets/street-map.js';
import { lengthOfArms, strokeThrough } from '../streets/strokes.js';
import type { Sighting, Survey } from '../streets/survey.js';
import type { Leg, Step } from '../streets/track.js';
import { type Match, runsOf } from './runs.js';

/** The stretches of strokes that border islands, from the strongest down. */
function carriagewaysOf(map: StreetMap, survey: Survey): Carriageway[] {
  const waiting = new Set(survey.islands.flatMap(({ borders }) => [...borders.keys()]));
  const found: Carriageway[] = [];
  const areAlike = ({ edge: a }: Step, { edge: b }: Step): boolean =>
    a.attributes.level === b.attributes.level &&
    map.classOf(a).link === map.classOf(b).link &&
    map.classOf(a).motorway === map.classOf(b).motorway;
  for (const street of waiting) {
    const stroke = strokeThrough(map, street);
    const length = lengthOfArms(stroke);
    const rows: Step[][] = [[]];
    for (const arm of stroke) {
      if (!waiting.delete(arm.street)) rows.push([]);
      else {
        for (const step of stepsOf(arm)) {
          const before = lastOf(lastOf(rows));
          if (before && !areAlike(before, step)) rows.push([]);
          lastOf(rows).push(step);
        }
      }
    }
    for (const steps of rows) if (steps.length > 0) found.push(new Carriageway(map, steps, length));
  }
  return found.sort(
    (a, b) =>
      a.roadClass.rank - b.roadClass.rank ||
      Math.fround(b.strokeLength) - Math.fround(a.strokeLength) ||
      compareStreets(a, b),
  );
}

/** A place on a line from which it looks to its sides. */
interface Outlook {
  guest: Carriageway;
  own: number;
  at: Position;
  heading: Vector;
}

class Matcher {
  private readonly map: StreetMap;
  private readonly survey: Survey;
  private readonly legs = new Map<Edge, { line: Carriageway; leg: Leg }>();
  /** The runs of the lines that have had their turn. */
  private readonly runs = new Map<Carriageway, Run[]>();

  constructor(map: StreetMap, survey: Survey, lines: Carriageway[]) {
    this.map = map;
    this.survey = survey;
    for (const line of lines) for (const leg of line.legs) this.legs.set(leg.edge, { line, leg });
  }

  /** Finds the line's hosts, and lets it be one from then on. */
  take(guest: Carriageway): { host: Carriageway; run: Run }[] {
    const { step } = CARRIAGEWAYS;
    const { known, link, rank } = guest.roadClass;
    const reach = known && !link && rank >= ORDINARY ? CARRIAGEWAYS.minorGap : CARRIAGEWAYS.reach;
    const bounds = evenStations(0, guest.length, Math.min(step, guest.length / 2));
    const matches: Match[] = [];
    const look = (n: number): Match | undefined => {
      const own = (bounds[n] + bounds[n + 1]) / 2;
      const outlook = { guest, own, at: guest.course.at(own), heading: guest.course.heading(bounds[n], bounds[n + 1]) };
      const sides = this.survey.lookAcross(guest.streets[guest.indexAt(own)], outlook.at, outlook.heading, reach);
      const left = this.hostAmong(sides[0], outlook, matches);
      const right = this.hostAmong(sides[1], outlook, matches);
      return left && right ? (left.gap <= right.gap ? left : right) : (left ?? right);
    };
    // Where two places see the same, the one between them need not look.
    let before: Match | undefined;
    for (let n = 0, last = -1; last < bounds.length - 2; last = n, n = Math.min(n + 2, bounds.length - 2)) {
      const match = look(n);
      const between = n - last > 1 && match?.host !== before?.host ? look(n - 1) : undefined;
      if (between) matches.push(between);
      if (match) matches.push(match);
      before = match;
    }
    const found = runsOf(this.map, guest, matches);
    this.runs.set(
      guest,
      found.map(({ run }) => run),
    );
    return found;
  }

  private locate({ street, station }: Sighting): { line: Carriageway; leg: Leg; station: number } | undefined {
    const seen = street.legAt(station);
    const own = this.legs.get(seen.edge);
    if (!own) return undefined;
    const { line, leg } = own;
    return { line, leg, station: leg.from + (leg.forward === seen.forward ? station - seen.from : seen.to - station) };
  }

  private hostAmong(sightings: Sighting[], { guest, own, at, heading }: Outlook, earlier: Match[]): Match | undefined {
    const { map } = this;
    const { levels } = map.workspace;
    const leg = guest.legAt(own);
    const roadClass = map.classOf(leg.edge);
    let last = 0;
    let isNarrow = true;
    for (const sighting of sightings) {
      const seen = sighting.across && this.locate(sighting);
      if (!seen) return undefined;
      const { line: host, station } = seen;
      const gap = sighting.distance;
      isNarrow &&= !!sighting.across?.narrow && gap - last <= CARRIAGEWAYS.gap;
      const hostHeading = host.course.heading(station - DRAWING.step, station + DRAWING.step);
      const along = dot(heading, hostHeading);
      if (Math.abs(along) < Math.cos(CARRIAGEWAYS.parallel)) continue;
      const hostClass = map.classOf(seen.leg.edge);
      const beside = host.course.at(station);
      const onOneLevel = levels.agree(levels.ofVertex(guest.level, at), levels.ofVertex(host.level, beside));
      if (!onOneLevel || !mayBeOneStreet(roadClass, hostClass)) continue;
      last = gap;
      // A street that turns back beside itself is its own host.
      const isFree =
        host === guest
          ? station < own - 2 * gap && !earlier.some((match) => Math.abs(match.own - station) <= CARRIAGEWAYS.step)
          : this.runs.get(host)?.every((run) => station < run.own[0] || station > lastOf(run.own));
      if (!isFree) continue;
      if (map.isFixed(leg.edge) || map.isFixed(seen.leg.edge)) return undefined;
      if (!isNarrow && !(hostClass.rank <= FACES.wideRank && (roadClass.rank <= FACES.wideRank || roadClass.link)))
        return undefined;
      // Ramps that fan out end at different junctions, which their centre line would drag together.
      if (hostClass.link && gap > CARRIAGEWAYS.minorGap) return undefined;
      const [flow, hostFlow] = [map.flowOf(leg) * Math.sign(along), map.flowOf(seen.leg)];
      if (hostFlow !== 0 && flow !== hostFlow && !arePeers(roadClass, hostClass)) return undefined;
      if (map.hasOneWays && flow === 0 && hostFlow === 0 && gap > CARRIAGEWAYS.twoWayGap) return undefined;
      // Halfway to the nearest place, so that the two lines of a fork are matched alike.
      const lean = dot(map.ruler.offset(beside, at), hostHeading) / 2;
      return { host, own, station: station + lean, gap, rises: along > 0 };
    }
    return undefined;
  }
}

/** Without classes, a line that is much shorter than another beside the same host is a ramp or a service road. */
function demoteLesser(runs: Run[]): void {
  const outweighs = (other: Run, run: Run): boolean =>
    other.peer &&
    other.guest.strokeLength > 3 * run.guest.strokeLength &&
    Math.min(highOf(other), highOf(run)) - Math.max(lowOf(other), lowOf(run)) > (highOf(run) - lowOf(run)) / 2;
  for (const run of runs)
    if (!run.guest.roadClass.known && runs.some((other) => outweighs(other, run))) run.peer = false;
}

function bundlesOf(host: Carriageway, runs: Run[]): Bundle[] {
  demoteLesser(runs);
  const bundles: Bundle[] = [];
  let high = -Infinity;
  for (const run of runs.sort((a, b) => lowOf(a) - lowOf(b))) {
    if (lowOf(run) > high + 2 * DRAWING.junction) bundles.push({ host, runs: [] });
    lastOf(bundles).runs.push(run);
    high = Math.max(high, highOf(run));
  }
  // A line that turns back beside itself cannot both go and stay in one place.
  const isClear = ({ guest, own }: Run, all: Run[]): boolean =>
    guest !== host || own[0] > Math.max(...all.map(highOf)) + 1.5 * DRAWING.junction;
  return bundles
    .map((bundle) => ({ host, runs: bundle.runs.filter((run) => isClear(run, bundle.runs)) }))
    .flatMap((bundle, n) => (bundle.runs.length === bundles[n].runs.length ? bundle : bundlesOf(host, bundle.runs)));
}

/** A bundle that an earlier one has touched must be found anew. The streets of its guests are `postponed`. */
export function mergeCarriageways(map: StreetMap, survey: Survey): { changes: Change[]; postponed: Set<Street> } {
  const lines = carriagewaysOf(map, survey);
  const matcher = new Matcher(map, survey, lines);
  const guests = new Map(lines.map((line): [Carriageway, Run[]] => [line, []]));
  for (const line of lines) for (const { host, run } of matcher.take(line)) guests.get(host)?.push(run);
  const changes: Change[] = [];
  const postponed = new Set<Street>();
  for (const bundle of [...guests].flatMap(([host, runs]) => bundlesOf(host, runs))) {
    const margin = DRAWING.junction;
    const isIntact = (run: Run): boolean =>
      run.guest.isIntact(run.own[0], lastOf(run.own)) &&
      bundle.host.isIntact(lowOf(run) - margin, highOf(run) + margin);
    if (bundle.runs.every(isIntact)) changes.push(drawCentreLine(map, bundle));
    else for (const { guest } of bundle.runs) for (const street of guest.streets) postponed.add(street);
  }
  return { changes, postponed };
}

/** A bundle of two rows of streets that set out from one node, if they may become one from end to end. */
export function pairOf(map: StreetMap, a: Arm[], b: Arm[]): Bundle | undefined {
  const [host, guest] = [a, b]
    .map((arms) => new Carriageway(map, arms.flatMap(stepsOf), lengthOfArms(arms)))
    .sort(
      (p, q) =>
        p.roadClass.rank - q.roadClass.rank || Math.fround(p.length) - Math.fround(q.length) || compareStreets(p, q),
    );
  const arms = [...a, ...b];
  const isFree = (arm: Arm): boolean => !arm.street.fixed && !map.isPinned(rootOf(arm)) && !map.isPinned(tipOf(arm));
  const isLevel = ({ edges }: Street): boolean => edges.every(({ attributes }) => attributes.level === host.level);
  if (!arms.every((arm) => isFree(arm) && isLevel(arm.street))) return undefined;
  if (host.last !== guest.last && (isPortal(map, host.last) || isPortal(map, guest.last))) return undefined;
  if (!arePeers(host.roadClass, guest.roadClass) || !mayBeOneStreet(host.roadClass, guest.roadClass)) return undefined;
  const gaps = [0.5, 1].map((part) =>
    map.ruler.distance(host.course.at(part * host.length), guest.course.at(part * guest.length)),
  );
  return {
    host,
    runs: [{ guest, own: [0, guest.length], hosts: [0, host.length], gap: Math.max(...gaps), peer: true }],
  };
}
