import type { GeoJsonProperties } from 'geojson';
import type { Semantics } from './meaning.js';
import { directionOf, osmOneway, respelt } from './oneway.js';
import { own, type Properties, put } from './values.js';

/** Whether a property would say something else of the line if that were drawn the other way. */
export function isDirected(semantics: Semantics, name: string, value: unknown): boolean {
  const { opposite, turn } = semantics.column(name);
  return opposite !== name || (turn !== undefined && !Object.is(turn(value), value));
}

function hasDirected(semantics: Semantics, properties: Properties): boolean {
  for (const name in properties) if (isDirected(semantics, name, properties[name])) return true;
  return false;
}

/**
 * The properties of the same line drawn the other way. With `keepOneway` the one-way value stays as it is written, so
 * the traffic turns round with the line.
 */
export function turned(semantics: Semantics, properties: GeoJsonProperties, keepOneway = false): GeoJsonProperties {
  if (!properties || !hasDirected(semantics, properties)) return properties;
  const result: Properties = {};
  for (const name in properties) {
    const { opposite, turn, oneway } = semantics.column(name);
    // A pair keeps its order of keys, and half a pair is renamed where it stands.
    const isPaired = Object.hasOwn(properties, opposite);
    const value = properties[isPaired ? opposite : name];
    put(result, isPaired ? name : opposite, turn && !(oneway && keepOneway) ? turn(value) : value);
  }
  return result;
}

/** The properties of a one-way that is now open in both directions. With `implied`, other tags may say one-way too. */
export function twoWay(semantics: Semantics, properties: GeoJsonProperties, implied: boolean): GeoJsonProperties {
  if (!properties) return null;
  const result = { ...properties };
  for (const column of semantics.meaning.oneways) {
    const value = own(result, column.name);
    if (directionOf(value, column)) put(result, column.name, respelt(value, 0, column));
  }
  if (implied && osmOneway(result) === true) result.oneway = 'no';
  return result;
}
