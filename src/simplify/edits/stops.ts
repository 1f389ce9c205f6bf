import type { NodeId } from '../../network/types.js';
import { DRAWING } from '../limits.js';
import { readOff } from '../shapes/course.js';
import { type Bundle, highOf, lastOf, lowOf } from '../streets/carriageway.js';
import { type StreetMap, tipOf } from '../streets/street-map.js';
import { isPortal } from './junctions.js';
import { cut } from './rework.js';

/** A node of a centre line: the old nodes that it stands for, the stations of the host's first and last, and its own. */
export interface Stop {
  nodes: NodeId[];
  from: number;
  to: number;
  station: number;
}

interface Place {
  node: NodeId;
  station: number;
  onHost: boolean;
  isJunction: boolean;
}

/** A false node this near to a stop goes into it, or it would leave a sliver of a line. */
const SLIVER = 2;

/** The nodes that the centre line must keep connected, by their stations on the host. */
function placesOf(map: StreetMap, { host, runs }: Bundle): Place[] {
  const isJunction = (node: NodeId): boolean => map.workspace.degree(node) > 2;
  const [low, high] = [Math.min(...runs.map(lowOf)), Math.max(...runs.map(highOf))];
  const near = host
    .nodesBetween(low - DRAWING.junction, high + DRAWING.junction)
    .filter(({ node }) => isJunction(node));
  const places: Place[] = host
    .nodesBetween(
      Math.min(low - SLIVER, near[0]?.station ?? low),
      Math.max(high + SLIVER, lastOf(near)?.station ?? high),
    )
    .map(({ node, station }) => ({ node, station, onHost: true, isJunction: isJunction(node) }));
  const seen = new Set(places.map(({ node }) => node));
  for (const { guest, own, hosts } of runs) {
    for (const { node, station } of guest.nodesBetween(own[0], lastOf(own))) {
      if (seen.has(node) || !(isJunction(node) || station === own[0] || station === lastOf(own))) continue;
      seen.add(node);

      places.push({
        node,
        station: readOff(own, hosts, station),
        onHost: false,
        isJunction: isJunction(node) || !isPortal(map, node),
      });
    }
  }
  return places.sort((a, b) => a.station - b.station);
}

/** The stops of a bundle's centre line, in order. Each has a node of the host, which is cut where it had none. */
export function findStops(map: StreetMap, bundle: Bundle): Stop[] {
  const { host, runs } = bundle;
  const places = placesOf(map, bundle);
  const widest = Math.max(...runs.map(({ gap }) => gap));
  const placeOf = new Map(places.map((place) => [place.node, place]));
  // Each place reaches as far as the last that it must be one with.
  const reach = new Map(places.map((place) => [place, place.station]));
  const tie = (a: Place, b: Place): void => {
    if (isPortal(map, a.node) || isPortal(map, b.node)) return;
    const [first, second] = a.station <= b.station ? [a, b] : [b, a];
    reach.set(first, Math.max(reach.get(first) as number, second.station));
  };
  const legs = runs.flatMap(({ guest, own }) => guest.legsBetween(own[0], lastOf(own)));
  const along = new Set(
    legs.concat(host.legsBetween(places[0].station, lastOf(places).station)).map(({ edge }) => edge),
  );
  for (const place of places.filter(({ isJunction }) => isJunction)) {
    for (const arm of map.armsAt(place.node)) {
      const other = placeOf.get(tipOf(arm));
      const { length, legs } = arm.street;
      if (!other || along.has(legs[0].edge) || length > 2 * widest + 2 * DRAWING.junction) continue;
      if (Math.abs(other.station - place.station) <= Math.min(0.8 * length, 1.3 * widest)) tie(place, other);
    }
  }
  // Nearness does not chain: it is measured from the first of a few.
  let first: Place | undefined;
  for (const place of places.filter(({ isJunction }) => isJunction)) {
    if (first && place.station - first.station <= DRAWING.junction) tie(first, place);
    else first = place;
  }
  const isSliver = (a: Place, b: Place): boolean => !a.onHost || !b.onHost || a.isJunction || b.isJunction;
  const groups: { places: Place[]; reach: number }[] = [];
  for (const place of places) {
    const group = lastOf(groups);
    if (group && place.station <= group.reach + (isSliver(lastOf(group.places), place) ? SLIVER : 0)) {
      group.places.push(place);
      group.reach = Math.max(group.reach, reach.get(place) as number);
    } else groups.push({ places: [place], reach: reach.get(place) as number });
  }
  return groups.map(({ places: members }): Stop => {
    const junctions = members.filter(({ isJunction }) => isJunction);
    const voters = junctions.length > 0 ? junctions : members;
    const station = voters.reduce((sum, place) => sum + place.station, 0) / voters.length;
    const nodes = members.map(({ node }) => node);
    const onHost = members.filter((place) => place.onHost).map((place) => place.station);
    if (onHost.length === 0) {
      const made = cut(map, host, station);
      nodes.push(made.node);
      onHost.push(made.station);
    }
    return { nodes, from: onHost[0], to: lastOf(onHost), station };
  });
}
