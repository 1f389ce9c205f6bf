// What a centre line says. It is the strongest of the lines that it stands for, redrawn, and the others add to that.

import type { GeoJsonProperties } from 'geojson';
import { mergeCopies, type Part, sourcesOf } from '../../network/merge.js';
import { semanticsOf } from '../../network/space-of.js';
import { twoWayAttributes } from '../../network/turn.js';
import type { Edge, EdgeAttributes, Network } from '../../network/types.js';
import { differences } from '../../properties/compare.js';
import { lossesOf } from '../../properties/losses.js';
import type { Semantics } from '../../properties/meaning.js';
import { turned } from '../../properties/turn.js';
import { isEmpty, numberIn, own, type Properties, put, writtenLike } from '../../properties/values.js';
import type { Differences } from './differences.js';
import { addTotals } from './totals.js';

/** An edge that a centre line takes in, wholly or in part. */
export interface Absorbed extends Part {
  /** How much of it, from 0 to 1. */
  share: number;
  /** It is a carriageway of the same street, and no lesser line such as a ramp. */
  peer: boolean;
  /** Which of the lines beside the centre line it belongs to. */
  line: unknown;
  /** It lay to the left, seen from the centre line's source. Not known of a line that lay on it. */
  left?: boolean;
}

/** OpenStreetMap's measures across a street, which add up over its carriageways. */
const ACROSS = ['lanes', 'width'];
/** Its tags that hold for the traffic of one carriageway, and would be false of two. */
const OF_ONE_CARRIAGEWAY = /^(destination|turn|placement)(:|$)|:lanes(:|$)|^lanes:/;

const ACCESS = new Set(['access', 'vehicle', 'motor_vehicle', 'motorcar', 'hgv', 'psv', 'bus', 'bicycle', 'foot']);

const isBarred = (value: unknown): boolean => value === 'no' || value === 'private';

export const isOfRoundabout = (properties: GeoJsonProperties): boolean =>
  own(properties, 'junction') === 'roundabout' || own(properties, 'junction') === 'circular';

/** For a line that stands for both halves of a ring or of a loop. */
export function withoutRing(attributes: EdgeAttributes): EdgeAttributes {
  if (!isOfRoundabout(attributes.properties)) return attributes;
  const { junction: _junction, ...properties } = attributes.properties as Properties;
  return { ...attributes, properties };
}

/** A name that an end had for its node does not hold for a node that stands for several. */
export function withoutEndNames(
  network: Network,
  old: EdgeAttributes,
  atSource: boolean,
  atTarget: boolean,
): EdgeAttributes {
  const { ends } = semanticsOf(network).roles;
  if (ends.length === 0 || !old.properties || !(atSource || atTarget)) return old;
  const properties = { ...old.properties };
  const [atStart, atEnd] = old.reversed ? [atTarget, atSource] : [atSource, atTarget];
  for (const [start, end] of ends) {
    if (atStart && Object.hasOwn(properties, start)) put(properties, start, null);
    if (atEnd && Object.hasOwn(properties, end)) put(properties, end, null);
  }
  return { ...old, properties };
}

/** Without what another line must not be given: its own ends and amounts, and tags whose absence says something. */
function lendable(semantics: Semantics, properties: GeoJsonProperties): Properties {
  const entries = Object.entries(properties ?? {});
  return Object.fromEntries(
    entries.filter(([name]) => !semantics.column(name).computed && !semantics.column(name).stretch),
  );
}

/** `other` is turned to run as `merged` does, and lies to its left or its right. */
function widen(
  semantics: Semantics,
  merged: Properties,
  own_: Properties,
  other: GeoJsonProperties,
  left: boolean | undefined,
): void {
  for (const name of ACROSS) {
    const sum = numberIn(own(own_, name)) + numberIn(own(other, name));
    if (Number.isNaN(sum)) delete merged[name];
    else merged[name] = writtenLike(own_[name], Number(sum.toPrecision(12)));
  }
  for (const name in merged) {
    const values = [own(own_, name), own(other, name)];
    if (OF_ONE_CARRIAGEWAY.test(name)) delete merged[name];
    // A street is open to whoever may use one of its carriageways.
    else if (ACCESS.has(name) && values.some(isBarred) && !values.every(isBarred)) {
      const open = values.find((value) => !isBarred(value));
      if (isEmpty(open)) delete merged[name];
      else put(merged, name, open);
    } else if (semantics.column(name).turn && values.includes('left') && values.includes('right'))
      put(merged, name, 'both');
  }
  if (left === undefined) return;
  for (const pair of semantics.roles.sides) {
    const outer = pair[left ? 0 : 1];
    if (!isEmpty(own(other, outer))) put(merged, outer, own(other, outer));
  }
}

/** The attributes of a line that has taken others in. What they disagreed in goes into `noted`. */
export function absorbing(
  network: Network,
  host: EdgeAttributes,
  guests: Absorbed[],
  opens: boolean,
  noted: Differences,
): EdgeAttributes {
  if (guests.length === 0) return host;
  const semantics = semanticsOf(network);
  const asHost = ({ edge: { attributes }, opposite }: Part): GeoJsonProperties =>
    (opposite !== !!attributes.reversed) !== !!host.reversed
      ? turned(semantics, attributes.properties)
      : attributes.properties;
  const isOneway = (name: string): boolean => semantics.meaning.oneways.some((column) => column.name === name);
  const lengthIn = ({ edge, share }: Absorbed): number => Math.fround(share * edge.attributes.length);
  // Of each other carriageway, the edge that is longest beside this one speaks.
  const longest = guests.filter(({ peer }) => peer).sort((a, b) => lengthIn(b) - lengthIn(a));
  const peers = longest.filter((guest, n) => longest.findIndex(({ line }) => line === guest.line) === n);
  const hostPart = { edge: { attributes: host } as Edge, opposite: false };
  const lenders = peers.map(({ edge: { attributes }, opposite }) => ({
    edge: { attributes: { ...attributes, properties: lendable(semantics, attributes.properties) } } as Edge,
    opposite,
  }));
  const { attributes } = mergeCopies(network, [hostPart, ...lenders], host.coordinates);
  attributes.sources = sourcesOf([hostPart.edge, ...guests.map(({ edge }) => edge)]);
  if (attributes.id !== undefined) attributes.origin ??= hostPart.edge.attributes.sources[0];
  const merged = attributes.properties ?? {};
  let before: Properties = host.properties ?? {};
  for (const peer of peers) {
    widen(semantics, merged, before, asHost(peer), peer.left === undefined ? undefined : peer.left !== !!host.reversed);
    before = { ...merged };
  }
  for (const guest of guests) {
    const properties = asHost(guest);
    const names = differences(semantics, host.properties, properties);
    const lost = names.filter((name) => !ACROSS.includes(name) && !isOneway(name));
    noted.add(names, lossesOf(semantics, lost, [{ properties, length: lengthIn(guest) }], merged));
  }
  if (addTotals(semantics.roles.totals, merged, guests)) attributes.properties = merged;
  return opens ? withoutRing(twoWayAttributes(network, attributes)) : attributes;
}
