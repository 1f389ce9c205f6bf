// What edges carry when they become one: the pieces of a chain, or the copies of a line.

import type { Position } from 'geojson';
import { compareDistances, lengthOf } from '../geometry/positions.js';
import { type Aggregate, aggregateOver, type SourcedPiece } from '../properties/aggregate.js';
import { agreeOn, differences, mayMerge, namedIn, type SplitOn, type Stops } from '../properties/compare.js';
import { type Losses, lossesOf } from '../properties/losses.js';
import type { Semantics } from '../properties/meaning.js';
import { chainProperties, copyProperties } from '../properties/merge.js';
import { turned } from '../properties/turn.js';
import { fillBlanks, put } from '../properties/values.js';
import { heightsMatch } from './levels.js';
import { profileOf, semanticsOf, spaceOf } from './space-of.js';
import type { Edge, EdgeAttributes, Foreign, Network } from './types.js';
import type { Workspace } from './workspace.js';

/** These belong to one piece, and mean something else or nothing on another. */
const NOT_INHERITED = new Set(['reversed', 'id', 'origin', 'part', 'endLevels']);

export function sourcesOf(edges: Edge[]): number[] {
  const all: number[] = [];
  for (let n = 0; n < edges.length; n++) {
    const { sources } = edges[n].attributes;
    for (let i = 0; i < sources.length; i++) all.push(sources[i]);
  }
  if (all.length === 2) return all[0] === all[1] ? [all[0]] : all[0] < all[1] ? [all[0], all[1]] : [all[1], all[0]];
  return all.sort((a, b) => a - b).filter((source, i) => i === 0 || source !== all[i - 1]);
}

/**
 * One-ways that are drawn against each other have tags that contradict each other. Read from one property, the longest
 * piece's value settles it. Read by a function, the merged properties might say the opposite of what the line does.
 */
export function tagsCanMerge(network: Network, a: EdgeAttributes, b: EdgeAttributes): boolean {
  return a.reversed === b.reversed || !network.getAttribute('onewayByFunction');
}

export function originOf(attributes: EdgeAttributes): number {
  return attributes.origin ?? attributes.sources[0];
}

export function sameInputLine({ attributes: a }: Edge, { attributes: b }: Edge): boolean {
  if (a.sources.length === 1 && b.sources.length === 1) return a.sources[0] === b.sources[0] && a.part === b.part;
  const sources = new Set(a.sources);
  return b.sources.some((source) => sources.has(source));
}

/** Earlier input comes before later. */
export function compareInputOrder(a: EdgeAttributes, b: EdgeAttributes): number {
  return (a.sources[0] ?? Infinity) - (b.sources[0] ?? Infinity) || (a.part ?? 0) - (b.part ?? 0);
}

/** A copy with another course. It is built as `fromGeoJSON` builds attributes, so that V8 sees one kind of object. */
export function redrawnAttributes(old: EdgeAttributes, coordinates: Position[], length: number): EdgeAttributes {
  const attributes: EdgeAttributes = { coordinates, length, properties: old.properties, sources: old.sources };
  for (const name in old) if (!(name in attributes)) attributes[name] = old[name];
  return attributes;
}

/** One of the edges that become one. */
export interface Part {
  edge: Edge;
  /** From its source to its target, it runs against the edge that they become. */
  opposite: boolean;
}

export interface Merged {
  attributes: EdgeAttributes;
  /** The properties that differed. */
  differed: string[];
  losses: Losses;
}

/** Whether a part is drawn against a line that runs as the merged edge does, or against it if `reversed`. */
function isTurned({ edge, opposite }: Part, reversed: boolean | undefined): boolean {
  return (opposite !== !!edge.attributes.reversed) !== !!reversed;
}

function pieceOf(semantics: Semantics, part: Part, reversed: boolean | undefined): SourcedPiece {
  const { attributes } = part.edge;
  return {
    properties: isTurned(part, reversed) ? turned(semantics, attributes.properties) : attributes.properties,
    length: attributes.length,
    origin: originOf(attributes),
    merged: attributes.sources.length > 1,
  };
}

/** Whether the properties of two parts let them become one. They are compared as if drawn the same way. */
export function propertiesAllow(network: Network, a: Part, b: Part, stops: Stops): boolean {
  const [first, second] = [a.edge.attributes, b.edge.attributes];
  if (!tagsCanMerge(network, first, second)) return false;
  const semantics = semanticsOf(network);
  if (stops.names.length === 0 && !stops.others && semantics.unread === undefined) return true;
  const turns = isTurned(a, false) !== isTurned(b, false);
  const { unread } = semantics;
  if (unread !== undefined && (turns || !agreeOn(semantics, [unread], first.properties, second.properties)))
    return false;
  return mayMerge(semantics, stops, first.properties, turns ? turned(semantics, second.properties) : second.properties);
}

export interface CopyRules {
  /** Only the properties that it names keep copies apart. */
  splitOn?: SplitOn;
  /** How far the heights of copies may differ, unless the network has a `zTolerance`. */
  tolerance?: number;
}

/** Whether direction, level and `splitOn` let `copy` be a duplicate of `edge`. */
export function agreeAsCopies(network: Network, edge: Edge, copy: Part, splitOn?: SplitOn): boolean {
  const [a, b] = [edge.attributes, copy.edge.attributes];
  if (edge.directed !== copy.edge.directed || (edge.directed && copy.opposite)) return false;
  if (a.level !== b.level || a.endLevels?.[0] !== b.endLevels?.[copy.opposite ? 1 : 0]) return false;
  const names = (splitOn === undefined && profileOf(network)?.classes) || namedIn(splitOn);
  return propertiesAllow(network, { edge, opposite: false }, copy, { names, except: [] });
}

/** Whether anything but its course keeps `copy` from being a duplicate of `edge`. */
export function mayBeCopies({ network, space, levels }: Workspace, edge: Edge, copy: Part, rules: CopyRules): boolean {
  if (!agreeAsCopies(network, edge, copy, rules.splitOn)) return false;
  const [a, b] = [edge.attributes, copy.edge.attributes];
  const course = copy.opposite ? b.coordinates.toReversed() : b.coordinates;
  return heightsMatch(space, a.coordinates, course, levels.zTolerance ?? rules.tolerance ?? 0);
}

function mergeForeign(kept: Foreign, other: Foreign): Foreign {
  const members = { ...kept.members };
  fillBlanks(members, other.members);
  return { ...other, ...kept, members };
}

/** New attributes in which every value but the properties comes from the earliest of the ranked edges that has one. */
function inherited(ranked: Edge[], coordinates: Position[], length: number): EdgeAttributes {
  const lead = ranked[0].attributes;
  const merged = redrawnAttributes(lead, coordinates, length);
  merged.sources = sourcesOf(ranked);
  let origin = originOf(lead);
  for (let i = 1; i < ranked.length; i++) {
    const { attributes } = ranked[i];
    if (merged.id === undefined && attributes.id !== undefined)
      [merged.id, origin] = [attributes.id, originOf(attributes)];
    for (const name in attributes) {
      const kept = merged[name];
      if (kept === undefined && !NOT_INHERITED.has(name)) merged[name] = attributes[name];
      else if (name === 'foreign' || name === 'geometryForeign')
        merged[name] = mergeForeign(kept, attributes[name] as Foreign);
    }
  }
  if (origin !== merged.sources[0] || 'origin' in merged) merged.origin = origin;
  return merged;
}

/** One edge, with this course, for copies that lie side by side. Earlier copies give their values first. */
export function mergeCopies(network: Network, copies: Part[], coordinates: Position[]): Merged {
  const semantics = semanticsOf(network);
  const edges = copies.map(({ edge }) => edge);
  const attributes = inherited(edges, coordinates, lengthOf(spaceOf(network), coordinates));
  if (copies[0].opposite && attributes.endLevels) attributes.endLevels = swapped(attributes.endLevels);
  const pieces = copies.map((copy) => pieceOf(semantics, copy, attributes.reversed));
  attributes.properties = copyProperties(semantics, pieces, attributes.length);
  const differed = new Set(
    pieces.flatMap(({ properties }) => differences(semantics, pieces[0].properties, properties)),
  );
  return {
    attributes,
    differed: [...differed],
    losses: lossesOf(semantics, [...differed], pieces, attributes.properties),
  };
}

export function swapped<Item>([start, end]: [Item, Item]): [Item, Item] {
  return [end, start];
}

export interface MergedChain extends Omit<Merged, 'differed'> {
  /** The properties that differed between each part and the next. */
  differed: string[][];
}

/** One edge, with this course, for parts that follow one another. Longer parts give their values first. */
export function mergeChain(
  network: Network,
  parts: Part[],
  coordinates: Position[],
  aggregate?: Aggregate,
): MergedChain {
  const semantics = semanticsOf(network);
  const ranks = parts.map((_part, n) => n);
  ranks.sort((m, n) => {
    const [a, b] = [parts[m].edge.attributes, parts[n].edge.attributes];
    return compareDistances(b.length, a.length) || compareInputOrder(a, b);
  });
  const length = parts.reduce((sum, { edge }) => sum + edge.attributes.length, 0);
  const attributes = inherited(
    ranks.map((n) => parts[n].edge),
    coordinates,
    length,
  );
  const pieces = parts.map((part) => pieceOf(semantics, part, attributes.reversed));
  const asDrawn = attributes.reversed ? pieces.toReversed() : pieces;
  const properties = chainProperties(
    semantics,
    asDrawn,
    ranks.map((n) => pieces[n]),
  );
  attributes.properties = properties;
  for (const name in aggregate) {
    const value = aggregateOver(asDrawn, name, aggregate[name], semantics.amounts.includes(name));
    if (value !== undefined && properties) put(properties, name, value);
  }
  const differed: string[][] = [];
  const disputed: string[] = [];
  for (let n = 1; n < pieces.length; n++) {
    const names = differences(semantics, pieces[n - 1].properties, pieces[n].properties, aggregate);
    for (const name of names) if (!disputed.includes(name)) disputed.push(name);
    differed.push(names);
  }
  return { attributes, differed, losses: lossesOf(semantics, disputed, pieces, properties) };
}
