// What edges carry when they become one: the pieces of a chain, or the copies of a line.

import type { Position } from 'geojson';
import { fillBlanks } from '../properties/values.js';
import type { Edge, EdgeAttributes, Foreign, Network } from './types.js';

/** These belong to one piece, and mean something else or nothing on another. */
const NOT_INHERITED = new Set(['reversed', 'id', 'origin', 'part']);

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

function mergeForeign(kept: Foreign, other: Foreign): Foreign {
  const members = { ...kept.members };
  fillBlanks(members, other.members);
  return { ...other, ...kept, members };
}

/** New attributes in which every value comes from the earliest of the ranked edges that has one. */
export function mergeAttributes(ranked: Edge[]): EdgeAttributes {
  const lead = ranked[0].attributes;
  const merged = redrawnAttributes(lead, lead.coordinates, lead.length);
  merged.sources = sourcesOf(ranked);
  merged.properties = lead.properties && { ...lead.properties };
  let origin = originOf(lead);
  for (let i = 1; i < ranked.length; i++) {
    const { attributes } = ranked[i];
    if (attributes.properties) {
      merged.properties ??= {};
      fillBlanks(merged.properties, attributes.properties);
    }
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
