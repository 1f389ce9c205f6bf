// The level and the one-way direction of a line, from a property or from the user's function.

import type { Feature, GeoJsonProperties, Geometry } from 'geojson';
import type { Level } from '../network/types.js';
import { isBlank, own } from '../properties/values.js';
import { NetmendError, quote, spellBigInt, suggest } from '../support/errors.js';
import { type InputFeature, nameOf } from './features.js';

/** A property name, or a function of a line's properties. */
export type Tag = string | ((properties: NonNullable<GeoJsonProperties>, feature: Feature<Geometry>) => unknown);

/** 1 runs as drawn, -1 against the drawing, 0 both ways. */
export type Direction = 1 | -1 | 0;

const DIRECTIONS = new Map<string, Direction>([
  ['yes', 1],
  ['true', 1],
  ['1', 1],
  ['-1', -1],
  ['reverse', -1],
  ['', 0],
  ['no', 0],
  ['false', 0],
  ['0', 0],
  ['reversible', 0],
  ['alternating', 0],
]);

function tagValue(tag: Tag, feature: InputFeature): unknown {
  return typeof tag === 'string' ? own(feature.properties, tag) : tag(feature.properties ?? {}, feature as Feature);
}

function textOf(value: unknown): string {
  if (isBlank(value)) return '';
  return typeof value === 'object' ? quote(value) : String(value).trim();
}

export function levelOf(tag: Tag, feature: InputFeature, index: number): Level {
  const value = tagValue(tag, feature);
  if (isBlank(value)) return undefined;
  if (typeof value === 'function' || typeof value === 'symbol' || value instanceof Promise) {
    throw new NetmendError(`${nameOf(feature, index)} has the level ${quote(value)}, which is no number or text.`);
  }
  const text = typeof value === 'object' ? JSON.stringify(value, spellBigInt) : textOf(value);
  // "no" makes a tag such as `bridge` serve as a level.
  if (/^(no|false)$/i.test(text)) return undefined;
  return Number.isFinite(Number(text)) ? Number(text) || undefined : text;
}

/** A misspelt name would silently put every line on the ground. */
export function absence(tag: Tag | boolean | undefined, features: InputFeature[]): string | undefined {
  if (typeof tag !== 'string' || features.some(({ properties }) => own(properties, tag) !== undefined))
    return undefined;
  const known = new Set(features.flatMap(({ properties }) => Object.keys(properties ?? {})));
  return `No feature has the property ${quote(tag)}.${suggest(tag, known)}`;
}

/** Reads directions, and remembers the values that it does not know. */
export class DirectionReader {
  private readonly tag: Tag | true;
  private readonly unknown = new Map<string, string>();

  constructor(tag: Tag | true) {
    this.tag = tag;
  }

  read(feature: InputFeature, index: number): Direction {
    if (this.tag === true) return 1;
    const text = textOf(tagValue(this.tag, feature));
    const direction = DIRECTIONS.get(text.toLowerCase().replace(/\.0$/, ''));
    if (direction === undefined && !this.unknown.has(text)) this.unknown.set(text, nameOf(feature, index));
    return direction ?? 0;
  }

  warning(): string | undefined {
    if (this.unknown.size === 0) return undefined;
    const examples = [...this.unknown].slice(0, 5).map(([text, feature]) => `${quote(text)} in ${feature}`);
    return `Lines with a one-way value other than yes, no or -1 are read as two-way: ${examples.join(', ')}.`;
  }
}
