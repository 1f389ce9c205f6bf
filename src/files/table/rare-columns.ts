// OpenStreetMap has thousands of keys, most of them on a few ways each. As columns they would pass every format's
// limit, and be nearly all null. So the rare ones share one column of JSON, which is spread out again when it is read.

import { put } from '../../properties/values.js';
import { isObject } from '../../support/options.js';
import type { AnyFeature } from '../batches.js';
import { parseJsonCell } from './columns.js';
import { parseJSONText } from './parse-json.js';

export const RARE_COLUMN = 'netmend_kv';

/** Up to this many properties, each gets a column. A Shapefile has room for them and for netmend's own two. */
const ALWAYS_COLUMNS = 253;
/** Beyond that, a property is rare if fewer features than this share have it. */
const RARE_SHARE = 0.01;

export interface Use {
  name: string;
  /** The features that have a value. */
  count: number;
  declared: boolean;
}

export function rareNames(uses: Use[], features: number, mostColumns: number): Set<string> {
  const ranked = uses.toSorted((a, b) => Number(b.declared) - Number(a.declared) || b.count - a.count);
  const isRare = ({ count, declared }: Use, rank: number): boolean =>
    rank >= mostColumns || (rank >= ALWAYS_COLUMNS && !declared && count < RARE_SHARE * features);
  return new Set(ranked.filter(isRare).map(({ name }) => name));
}

export function packRare(feature: AnyFeature, rare: Set<string>): AnyFeature {
  const entries = Object.entries(feature.properties ?? {}).filter(([name, value]) => rare.has(name) && value !== null);
  if (entries.length === 0) return feature;
  return { ...feature, properties: { ...feature.properties, [RARE_COLUMN]: Object.fromEntries(entries) } };
}

/** Edits the properties of a feature that was just read. */
export function spreadRare(properties: Record<string, unknown>): void {
  const cell = properties[RARE_COLUMN];
  const packed = typeof cell === 'string' ? parseJsonCell(cell, parseJSONText) : cell;
  // What a Shapefile has cut short stays as the text that it is.
  if (packed !== null && !isObject(packed)) return;
  delete properties[RARE_COLUMN];
  for (const [name, value] of Object.entries(packed ?? {})) put(properties, name, value);
}
