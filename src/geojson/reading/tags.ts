// What a property, or the user's function, says of a line.

import type { Feature, GeoJsonProperties, Geometry } from 'geojson';
import type { Level } from '../../network/types.js';
import { isBlank, own } from '../../properties/values.js';
import { NetmendError, quote, spellBigInt } from '../../support/errors.js';
import { type InputFeature, nameOf } from '../features.js';

/** A property name, or a function of a line's properties. */
export type Tag = string | ((properties: NonNullable<GeoJsonProperties>, feature: Feature<Geometry>) => unknown);

export function tagValue(tag: Tag, feature: InputFeature): unknown {
  return typeof tag === 'string' ? own(feature.properties, tag) : tag(feature.properties ?? {}, feature as Feature);
}

export function levelOf(tag: Tag, feature: InputFeature, index: number): Level {
  const value = tagValue(tag, feature);
  if (isBlank(value)) return undefined;
  if (typeof value === 'function' || typeof value === 'symbol' || value instanceof Promise) {
    throw new NetmendError(`${nameOf(feature, index)} has the level ${quote(value)}, which is no number or text.`);
  }
  const text = typeof value === 'object' ? JSON.stringify(value, spellBigInt) : String(value).trim();
  // "no" makes a tag such as `bridge` serve as a level.
  if (/^(no|false)$/i.test(text)) return undefined;
  return Number.isFinite(Number(text)) ? Number(text) || undefined : text;
}
