// What edges carry when they become one: the pieces of a chain, or the copies of a line.

import type { Edge, EdgeAttributes, Foreign } from './types.js';
import { fillBlanks } from './values.js';

/** These belong to one piece, and mean something else or nothing on another. */
const NOT_INHERITED = new Set(['reversed', 'id', 'origin', 'part']);

export function sourcesOf(edges: Iterable<Edge>): number[] {
  const all: number[] = [];
  for (const { attributes } of edges)
    for (let i = 0; i < attributes.sources.length; i++) all.push(attributes.sources[i]);
  if (all.length === 2) return all[0] === all[1] ? [all[0]] : all[0] < all[1] ? [all[0], all[1]] : [all[1], all[0]];
  return all.sort((a, b) => a - b).filter((source, i) => i === 0 || source !== all[i - 1]);
}

export function originOf(attributes: EdgeAttributes): number {
  return attributes.origin ?? attributes.sources[0];
}

/** Earlier input comes before later. */
export function compareInputOrder(a: EdgeAttributes, b: EdgeAttributes): number {
  return (a.sources[0] ?? Infinity) - (b.sources[0] ?? Infinity) || (a.part ?? 0) - (b.part ?? 0);
}

function mergeForeign(kept: Foreign, other: Foreign): Foreign {
  const members = { ...kept.members };
  fillBlanks(members, other.members);
  return { ...other, ...kept, members };
}

/** New attributes in which every value comes from the earliest of the ranked edges that has one. */
export function mergeAttributes(ranked: Edge[]): EdgeAttributes {
  const lead = ranked[0].attributes;
  const merged = { ...lead, sources: sourcesOf(ranked), properties: lead.properties && { ...lead.properties } };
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
      const kept = (merged as EdgeAttributes)[name];
      if (kept === undefined && !NOT_INHERITED.has(name)) Object.assign(merged, { [name]: attributes[name] });
      else if (name === 'foreign' || name === 'geometryForeign')
        merged[name] = mergeForeign(kept, attributes[name] as Foreign);
    }
  }
  if (origin !== merged.sources[0] || 'origin' in merged) merged.origin = origin;
  return merged;
}
