// What is the same for every format's reader: the file's life, the collection's members, ids, checks and progress.

import { checkedFeature } from '../../geojson/features.js';
import { SCHEMA_MEMBER } from '../../geojson/schema.js';
import type { AnyFeature } from '../batches.js';
import { crsMember } from '../crs/member.js';
import type { Format, Layer, ReadOptions } from '../format.js';
import { admitSignals } from '../output/interrupts.js';
import { ID_COLUMN } from '../table/columns.js';
import { RARE_COLUMN, spreadRare } from '../table/rare-columns.js';
import { InputFile } from './input-file.js';
import type { Opened } from './opened.js';
import type { ReadEvents } from './source.js';

export interface FeatureStream {
  /** The collection without its features. It is complete after the last batch, since GeoJSON may put a member last. */
  members: Record<string, unknown>;
  /** Can be read once. The file is closed when the loop ends, however it does. */
  batches: AsyncIterable<AnyFeature[]>;
  /** For a stream whose batches are not read at all. */
  close(): Promise<void>;
}

const FEATURES_BETWEEN_REPORTS = 20_000;

/** Puts back what a writer had to keep in columns of netmend's own. */
function restored(feature: AnyFeature): AnyFeature {
  const { properties, geometry } = feature;
  if (!properties) return feature;
  const id = properties[ID_COLUMN];
  // The last columns are deleted last first, which V8 does without rebuilding the object.
  if (id !== undefined) delete properties[ID_COLUMN];
  if (RARE_COLUMN in properties) spreadRare(properties);
  return id === undefined || id === null ? feature : { type: 'Feature', id, properties, geometry };
}

async function* finished({ schema, batches }: Layer, file: InputFile): AsyncGenerator<AnyFeature[]> {
  let count = 0;
  let reported = 0;
  try {
    for await (const batch of batches) {
      yield batch.map((feature) => checkedFeature(restored(feature), count++));
      if (count - reported < FEATURES_BETWEEN_REPORTS) continue;
      reported = count;
      file.progress(`Reading: ${count} features`);
      await admitSignals();
    }
    if (schema.columns)
      schema.columns = schema.columns.filter(({ name }) => name !== ID_COLUMN && name !== RARE_COLUMN);
  } finally {
    file.close();
  }
}

export async function openLayer(
  format: Format,
  opened: Opened,
  options: ReadOptions,
  events: ReadEvents,
): Promise<FeatureStream> {
  const file = await InputFile.from(opened, events);
  try {
    const layer = await (await format.reader())(file, options);
    if (opened.member) layer.schema.layer ??= opened.member;
    const crs = crsMember(layer.schema.crs);
    return {
      members: { type: 'FeatureCollection', ...(crs && { crs }), [SCHEMA_MEMBER]: layer.schema },
      batches: finished(layer, file),
      close: async () => file.close(),
    };
  } catch (error) {
    file.close();
    throw error;
  }
}
