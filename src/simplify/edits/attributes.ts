// What a centre line says. It is the strongest of the lines that it stands for, redrawn, and the others add to that.

import type { GeoJsonProperties } from 'geojson';
import { mergeCopies, type Part, sourcesOf } from '../../network/merge.js';
import { semanticsOf } from '../../network/space-of.js';
import { twoWayAttributes } from '../../network/turn.js';
import type { Edge, EdgeAttributes, Network } from '../../network/types.js';
import { differences } from '../../properties/compare.js';
import type { Semantics } from '../../properties/meaning.js';
import { turned } from '../../properties/turn.js';
import { isEmpty, numberIn, own, type Properties, put, writtenLike } from '../../properties/values.js';
import { addTotals } from './totals.js';

/** An edge that a centre line takes in, wholly or in part. */
export interface Absorbed extends Part {
  /** How much of it, from 0 to 1. */
  share: number;
  /** It is a carriageway of the same street, and no lesser line such as a ramp. */
  peer: boolean;
  /** Which of the lines beside the centre line it belongs to. */
  line: unknown;
  /** It lay to the left, seen from the centre line's source. */
  left: boolean;
}

/** OpenStreetMap's measures across a street, which add up over its carriageways. */
const ACROSS = ['lanes', 'width'];
/** Its tags that hold for the traffic of one carriageway, and would be false of two. */
const OF_ONE_CARRIAGEWAY = /^(destination|turn|placement)(:|$)|:lanes(:|$)|^lanes:/;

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
  left: boolean,
): void {
  for (const name of ACROSS) {
    const sum = numberIn(own(own_, name)) + numberIn(own(other, name));
    if (Number.isNaN(sum)) delete merged[name];
    else merged[name] = writtenLike(own_[name], Number(sum.toPrecision(12)));
  }
  for (const name in merged) {
    const values = [own(own_, name), own(other, name)];
    if (OF_ONE_CARRIAGEWAY.test(name)) delete merged[name];
    else if (semantics.column(name).turn && values.includes('left') && values.includes('right'))
      put(merged, name, 'both');
  }
  for (const pair of semantics.roles.sides) {
    const outer = pair[left ? 0 : 1];
    if (!isEmpty(own(other, outer))) put(merged, outer, own(other, outer));
  }
}

/** The attributes of a line that has taken others in. The names of the properties that differed go into `differed`. */
export function absorbing(
  network: Network,
  host: EdgeAttributes,
  guests: Absorbed[],
  opens: boolean,
  differed: Set<string>,
): EdgeAttributes {
  if (guests.length === 0) return host;
  const semantics = semanticsOf(network);
  const asHost = ({ edge: { attributes }, opposite }: Part): GeoJsonProperties =>
    (opposite !== !!attributes.reversed) !== !!host.reversed
      ? turned(semantics, attributes.properties)
      : attributes.properties;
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
    for (const name of differences(semantics, host.properties, asHost(peer))) differed.add(name);
    widen(semantics, merged, before, asHost(peer), peer.left !== !!host.reversed);
    before = { ...merged };
  }
  if (addTotals(semantics.roles.totals, merged, guests)) attributes.properties = merged;
  return opens ? twoWayAttributes(network, attributes) : attributes;
}
