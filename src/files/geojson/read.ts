// From an input to GeoJSON: bytes, text, value. What only some files need is loaded when they do.

import { checkedFeatures } from '../../geojson/features.js';
import { SCHEMA_MEMBER, schemaOf } from '../../geojson/schema.js';
import { type AnyFeature, inBatches } from '../batches.js';
import { decode } from '../input/decode.js';
import { startsAsJSON, WHOLE_BYTES } from '../input/open.js';
import type { Opened } from '../input/opened.js';
import { lookAhead, nameOf, type ReadEvents } from '../input/source.js';
import { parseWhole } from './parse-whole.js';

type Members = Record<string, unknown>;

export interface TextOptions {
  encoding?: string;
  /** Notes the properties that are written as 2.0, which only a format with columns has a use for. */
  findReals?: boolean;
}

const WHOLE_REAL = /:\s*-?\d+\.0+\s*[,}]/g;
const LONGEST_NAME = 256;
const MOST_REALS = 2000;

async function* notingReals(texts: AsyncIterable<string>, names: Set<string>): AsyncGenerator<string> {
  for await (const text of texts) {
    for (const { index } of text.matchAll(WHOLE_REAL)) {
      const close = text[index - 1] === '"' ? index - 1 : index - 2;
      const before = text.slice(Math.max(0, close - LONGEST_NAME), close);
      if (text[close] !== '"' || names.size === MOST_REALS) continue;
      const name = before.slice(before.lastIndexOf('"') + 1);
      // A copy, as a slice would keep the whole text alive.
      if (!names.has(name)) names.add(structuredClone(name));
    }
    yield text;
  }
}

function noteReals(members: Members, names: Set<string>): void {
  if (names.size > 0) members[SCHEMA_MEMBER] = { ...schemaOf(members), reals: [...names] };
}

async function textsOf(
  opened: Opened,
  events: ReadEvents,
  options: TextOptions,
  reals: Set<string>,
): Promise<AsyncGenerator<string>> {
  const { path, head, bytes, gzipped } = opened;
  if (!startsAsJSON(head)) (await import('../input/other-formats.js')).refuseOtherBytes(head, path, gzipped);
  const texts = decode(bytes, head, path, events, options.encoding);
  return options.findReals ? notingReals(texts, reals) : texts;
}

async function parse(texts: AsyncGenerator<string>, { path, gzipped }: Opened, events: ReadEvents): Promise<unknown> {
  const { taken, ended, all } = await lookAhead(texts, WHOLE_BYTES);
  const whole = ended ? parseWhole(taken.join('')) : undefined;
  const document =
    whole !== undefined ? whole : await (await import('./read-stream.js')).readStream(all, nameOf(path), events);
  if ((document as Members | null)?.type !== 'FeatureCollection') {
    (await import('../input/other-formats.js')).refuseOtherJSON(document, path, gzipped);
  }
  return document;
}

/**
 * The JSON in a file, or in standard input for `-`. A sequence comes as an array of features, or as a collection where
 * it has members to keep. Integers beyond 2^53 are bigints, except in coordinates. Whether it is GeoJSON is not checked.
 */
export async function parseGeoJSON(opened: Opened, events: ReadEvents, options: TextOptions): Promise<unknown> {
  try {
    const reals = new Set<string>();
    const document = await parse(await textsOf(opened, events, options, reals), opened, events);
    if (reals.size === 0) return document;
    const collection = Array.isArray(document)
      ? { type: 'FeatureCollection', ...checkedFeatures(document.slice(0, 1)).collection, features: document }
      : (document as Members);
    if (collection.type === 'FeatureCollection') noteReals(collection, reals);
    return collection;
  } finally {
    // RegExp keeps the subject of its last match, and a slice keeps the whole text that it was cut from.
    /^/.test('');
    await opened.close();
  }
}

/** The same as checked features, a batch at a time. Fills `members` as they come. */
export async function* geoJSONBatches(
  opened: Opened,
  events: ReadEvents,
  options: TextOptions,
  members: Members,
): AsyncGenerator<AnyFeature[]> {
  try {
    const reals = new Set<string>();
    const { ended, all } = await lookAhead(await textsOf(opened, events, options, reals), WHOLE_BYTES);
    if (ended) {
      const { features, collection } = checkedFeatures(await parse(all, opened, events));
      const { features: _, ...others } = collection;
      Object.assign(members, others);
      yield* inBatches(features);
    } else {
      yield* (await import('./stream-features.js')).streamFeatures(all, members, opened, events);
    }
    noteReals(members, reals);
  } finally {
    await opened.close();
  }
}
