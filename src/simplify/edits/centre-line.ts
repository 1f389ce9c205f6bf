// Draws one line for a bundle. The host moves to the middle of its peers, the guests go, and every junction on them
// becomes a stop on the host. Stops that are near each other, or that a street across the median joins, become one.
//
//          |         |                          |         |
//     -----a---------b----- guest               |         |
//          |                             -------a---------b---c--
//     -----d-------------c- host                |             |
//          |             |                      |             |

import type { Position } from 'geojson';
import type { NodeId } from '../../network/types.js';
import type { Change, ChangeKind } from '../../repairs/change.js';
import { DRAWING } from '../limits.js';
import { evenStations, HAIR, indexBefore, readOff } from '../shapes/course.js';
import { clamp, cross, sizeOf, type Vector } from '../shapes/ruler.js';
import { smoothed, thinned, unhooked } from '../shapes/smoothing.js';
import { type Bundle, highOf, lastOf, lowOf, type Run } from '../streets/carriageway.js';
import { type StreetMap, tipOf } from '../streets/street-map.js';
import type { Leg } from '../streets/track.js';
import { type Absorbed, absorbing } from './attributes.js';
import { Differences } from './differences.js';
import { changeOf } from './junctions.js';
import { cut, Rework } from './rework.js';
import { findStops } from './stops.js';

/** Past its end, a carriageway's pull fades over so many times its distance, so that the centre line makes no step. */
const TAPER = 4;

/** The centre line's places beside some stations of the host. */
class Middle {
  private readonly map: StreetMap;
  private readonly stations: number[];
  private readonly points: Position[];

  constructor(map: StreetMap, { host, runs }: Bundle, from: number, to: number) {
    const { ruler } = map;
    const { course } = host;
    this.map = map;
    const peers = runs
      .filter(({ peer }) => peer)
      .map((run) => {
        const falls = run.hosts[0] > lastOf(run.hosts);
        const [hosts, own] = [run.hosts, run.own].map((list) => (falls ? list.toReversed() : list));
        return { guest: run.guest.course, hosts, own, gap: run.gap };
      });
    if (peers.length === 0) {
      [this.stations, this.points] = [course.stations, course.points];
      return;
    }
    const [low, high] = [Math.min(...runs.map(lowOf)), Math.max(...runs.map(highOf))];
    const widths: number[] = [];
    const step = Math.max(DRAWING.step, Math.min(...runs.map(({ gap }) => gap)) / 3);
    this.stations = evenStations(from, to, step);
    const middles = this.stations.map((station) => {
      const beside = clamp(station, low, high);
      const at = course.at(beside);
      const heading = course.heading(beside - DRAWING.step, beside + DRAWING.step);
      const offsets: Vector[] = [[0, 0]];
      for (const { guest, hosts, own, gap } of peers) {
        const nearest = clamp(beside, hosts[0], lastOf(hosts));
        const beyond = Math.abs(beside - nearest);
        if (beyond > TAPER * gap + HAIR) continue;
        const offset = ruler.offset(beyond > 0 ? course.at(nearest) : at, guest.at(readOff(hosts, own, nearest)));
        const pull = beyond > 0 ? Math.max(0, 1 - beyond / (TAPER * sizeOf(offset))) : 1;
        offsets.push([pull * offset[0], pull * offset[1]]);
      }
      offsets.sort((a, b) => cross(heading, a) - cross(heading, b));
      const [right, left] = [offsets[0], lastOf(offsets)];
      widths.push(cross(heading, left) - cross(heading, right));
      return ruler.moved(course.at(station), [right[0] + left[0], right[1] + left[1]], 0.5);
    });
    const sorted = widths.toSorted((a, b) => a - b);
    const width = sorted[Math.floor(0.75 * sorted.length)] / step;
    const count = Math.round(2 * width);
    const points = smoothed(middles, () => clamp(width / 2, 1, 6));
    this.points = unhooked(ruler, unhooked(ruler, points, count).reverse(), count).reverse();
  }

  at(station: number): Position {
    const { stations, points } = this;
    const i = indexBefore(stations, station);
    return this.map.ruler.between(
      points[i],
      points[i + 1],
      clamp((station - stations[i]) / (stations[i + 1] - stations[i]) || 0, 0, 1),
    );
  }

  slice(from: number, to: number): Position[] {
    const { stations, points } = this;
    const inner = points.slice(indexBefore(stations, from + HAIR) + 1, indexBefore(stations, to - HAIR) + 1);
    return thinned(this.map.ruler, [this.at(from), ...inner, this.at(to)]);
  }
}

/** A leg of the host, with the stations to which its ends go and what it takes in. */
interface Stretch {
  leg: Leg;
  from: number;
  to: number;
  guests: Absorbed[];
  opens: boolean;
}

/** Deals a guest's legs out to the stretches beside them. `stationOf` gives the stops that its nodes went to. */
function dealOut(
  map: StreetMap,
  { host }: Bundle,
  run: Run,
  stretches: Stretch[],
  stationOf: Map<NodeId, number>,
): void {
  const { guest, own, peer } = run;
  const legs = guest.legsBetween(own[0], lastOf(own));
  const stops = guest.nodesBetween(own[0], lastOf(own)).filter(({ node }) => stationOf.has(node));
  const [keys, values] = [stops.map(({ station }) => station), stops.map(({ node }) => stationOf.get(node) as number)];
  const starts = [...stretches.map(({ from }) => from), Infinity];
  const middle = (own[0] + lastOf(own)) / 2;
  const beside = readOff(own, run.hosts, middle);
  const heading = host.course.heading(beside - DRAWING.step, beside + DRAWING.step);
  const isLeft = cross(heading, map.ruler.offset(host.course.at(beside), guest.course.at(middle))) > 0;
  for (const leg of legs) {
    const [start, end] = [readOff(keys, values, leg.from), readOff(keys, values, leg.to)];
    const [low, high] = [Math.min(start, end), Math.max(start, end)];
    const rises = start === end ? run.hosts[0] < lastOf(run.hosts) : start < end;
    for (let n = indexBefore(starts, low); n < stretches.length; n++) {
      const stretch = stretches[n];
      const share = high > low ? (Math.min(high, stretch.to) - Math.max(low, stretch.from)) / (high - low) : 1;
      const opposite = (leg.forward === rises) !== stretch.leg.forward;
      if (share > 1e-6) {
        stretch.guests.push({
          edge: leg.edge,
          opposite,
          share,
          peer,
          line: guest,
          left: isLeft === stretch.leg.forward,
        });
        const flow = map.flowOf(stretch.leg);
        if (high > low && flow !== 0 && flow !== map.flowOf({ edge: leg.edge, forward: leg.forward === rises }))
          stretch.opens = true;
      }
      if (stretch.to >= high) break;
    }
  }
}

export function drawCentreLine(map: StreetMap, bundle: Bundle, kind: ChangeKind = 'dual carriageway'): Change {
  const { host, runs } = bundle;
  const { workspace, ruler } = map;
  for (const { guest, own } of runs) {
    own[0] = cut(map, guest, own[0]).station;
    own[own.length - 1] = cut(map, guest, lastOf(own)).station;
  }
  const stops = findStops(map, bundle);
  const [from, to] = [stops[0].from, lastOf(stops).to];
  const middle = new Middle(map, bundle, stops[0].station, lastOf(stops).station);
  const rework = new Rework(map);
  const stationOf = new Map<NodeId, number>();
  for (const { nodes, station } of stops) {
    rework.join(nodes, middle.at(station));
    for (const node of nodes) stationOf.set(node, station);
  }
  const lows = [...stops.map((stop) => stop.from), Infinity];
  const stretches: Stretch[] = [];
  for (const leg of host.legsBetween(from, to)) {
    const [start, end] = [stops[indexBefore(lows, leg.from)], stops[indexBefore(lows, leg.to)]];
    if (start === end) rework.remove([leg.edge]);
    else stretches.push({ leg, from: start.station, to: end.station, guests: [], opens: false });
  }
  for (const run of runs) {
    if (stretches.length > 0) dealOut(map, bundle, run, stretches, stationOf);
    rework.remove(
      run.guest.legsBetween(run.own[0], lastOf(run.own)).map(({ edge }) => edge),
      stretches.length > 0,
    );
  }
  const differences = new Differences();
  for (const { leg, from, to, guests, opens } of stretches) {
    rework.redraw(leg, middle.slice(from, to), ({ attributes, directed }) => ({
      attributes: absorbing(workspace.network, attributes, guests, opens, differences),
      directed: directed && !opens,
    }));
  }
  const inBundle = new Set([...rework.removed, ...stretches.map(({ leg }) => leg.edge)]);
  const widest = Math.max(...runs.map(({ gap }) => gap));
  for (const { nodes } of stops) {
    for (const arm of nodes.length > 1 ? nodes.flatMap((node) => map.armsAt(node)) : []) {
      const { edges, length, fixed } = arm.street;
      const isAcross = nodes.includes(tipOf(arm)) && length <= 2 * widest + 2 * DRAWING.junction;
      if (isAcross && !fixed && !edges.some((edge) => inBundle.has(edge))) rework.remove(edges);
    }
  }
  rework.apply();
  const edges = [...inBundle, ...rework.removed];
  const change = changeOf(
    map,
    kind,
    ruler.beside(middle.at((from + to) / 2), edges[0].coordinates[0]),
    edges,
    to - from,
  );
  return differences.notedOn(change);
}
