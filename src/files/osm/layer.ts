// The chosen ways of an OpenStreetMap file as features: a way's id is the id, and its tags are the properties.

import { own } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import type { AnyFeature } from '../batches.js';
import { WGS84 } from '../crs/member.js';
import type { Layer, ReadOptions } from '../format.js';
import type { InputFile } from '../input/input-file.js';
import { admitSignals } from '../output/interrupts.js';
import type { Scan, Way } from './elements.js';
import { type LocatedWay, locateWays } from './locate-ways.js';
import { NodeStore } from './node-store.js';

/** Batches without a chosen way, between two looks for an interrupt. */
const IDLE_BATCHES = 64;

/** A choice is a key, or `key=value`. */
function chooser(choices: readonly string[]): (way: Way) => boolean {
  const pairs = choices.map((choice) => choice.split(/=(.*)/s)).map(([key, value]) => ({ key, value }));
  return ({ tags }) =>
    pairs.some(({ key, value }) => (value === undefined ? Object.hasOwn(tags, key) : own(tags, key) === value));
}

function featureOf({ way, stretches }: LocatedWay): AnyFeature {
  return {
    type: 'Feature',
    id: way.id,
    properties: way.tags,
    geometry:
      stretches.length === 1
        ? { type: 'LineString', coordinates: stretches[0] }
        : { type: 'MultiLineString', coordinates: stretches },
  };
}

function some(count: number, first: number): string {
  return count === 1 ? `1 way (${first})` : `${count} ways (the first is ${first})`;
}

async function* features(scan: Scan, file: InputFile, choices: readonly string[]): AsyncGenerator<AnyFeature[]> {
  const nodes = new NodeStore();
  file.onClose(() => nodes.close());
  const cut = { count: 0, first: 0 };
  const lost = { count: 0, first: 0 };
  let count = 0;
  let idle = 0;
  for await (const ways of locateWays(scan, chooser(choices), nodes)) {
    const batch: AnyFeature[] = [];
    for (const located of ways) {
      const fault = located.stretches.length === 0 ? lost : located.whole ? undefined : cut;
      if (fault && fault.count++ === 0) fault.first = located.way.id;
      if (fault !== lost) batch.push(featureOf(located));
    }
    count += batch.length;
    if (batch.length > 0) yield batch;
    if (batch.length > 0 || ++idle % IDLE_BATCHES > 0) continue;
    // A country's nodes take minutes, in which no feature comes.
    if (count === 0 && nodes.onDisk) file.progress('Reading: the nodes');
    await admitSignals();
  }
  if (count === 0 && lost.count > 0) {
    throw new NetmendError(
      `${file.name} has ways, but not their nodes. In an Overpass query, end with "out geom;" or "(._;>;); out;".`,
    );
  }
  if (count === 0) {
    const tags = choices.map(quote).join(' or ');
    file.warn(`${file.name} has no way with the tag ${tags}. Choose others with \`ways\`, such as railway.`);
  }
  if (cut.count > 0)
    file.warn(`${file.name} lacks nodes of ${some(cut.count, cut.first)}. The known stretches are kept.`);
  if (lost.count > 0)
    file.warn(`${file.name} has no two nodes in a row for ${some(lost.count, lost.first)}. Such ways are left out.`);
}

export function layerOfWays(scan: Scan, file: InputFile, { ways = 'highway' }: ReadOptions): Layer {
  return { schema: { crs: WGS84, profile: 'osm' }, batches: features(scan, file, [ways].flat()) };
}
