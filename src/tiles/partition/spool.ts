// The one pass over the input. The features go to the work folder in chunks, and a sample of them decides the space
// and the tiles.

import type { Position } from 'geojson';
import type { Batches } from '../../files/batches.js';
import { admitSignals } from '../../files/output/interrupts.js';
import type { InputFeature } from '../../geojson/features.js';
import { emptyBox, extendBox } from '../../geometry/box.js';
import { NetmendError } from '../../support/errors.js';
import { ByteWriter } from '../work/bytes.js';
import type { Folder } from '../work/folder.js';
import { linesOf } from './cover.js';
import { writeFeature } from './record.js';
import { Sample } from './sample.js';

const MIB = 2 ** 20;
/** Small chunks give every core one of a small input, and large ones keep a large input's few. */
const LEAST_CHUNK = 4 * MIB;
const MOST_CHUNK = 24 * MIB;
const MOST_FEATURES = 2 ** 31 - 1;
const FEATURES_BETWEEN_REPORTS = 10_000;
const FOOTPRINT_POINTS = 256;

export type Numbered = [source: number, feature: InputFeature];

export interface Spooled {
  /** The first feature of each chunk, and then the number of features. */
  chunks: number[];
  lines: number;
  vertices: number;
  /** Where some of the lines start. */
  starts: Position[];
  /** For some of the vertices, a few places that their feature goes through: | x | y | */
  footprints: Float64Array[];
  /** Some of the features, with the first and with those that reach furthest in each direction. */
  sample: Numbered[];
}

function footprintOf(lines: Position[][]): Float64Array {
  const places = new Sample<Position>(FOOTPRINT_POINTS);
  for (const line of lines) for (const at of line) if (places.wants()) places.add(at);
  return Float64Array.from(places.items.flatMap(([x, y]) => [x, y]));
}

export async function spool(folder: Folder, batches: Batches, report: (features: number) => void): Promise<Spooled> {
  const chunks = [0];
  const starts = new Sample<Position>(2 ** 18);
  const sample = new Sample<Numbered>(2 ** 11);
  const footprints = new Sample<Float64Array>(2 ** 11);
  const extent = emptyBox();
  const outermost: Numbered[] = [];
  const writer = new ByteWriter();
  let [features, lines, vertices, reported] = [0, 0, 0, 0];
  const endChunk = (): void => {
    folder.write(`spool-${chunks.length - 1}`, undefined, { records: writer.bytes });
    chunks.push(features);
    writer.length = 0;
  };
  for await (const batch of batches) {
    if (features + batch.length > MOST_FEATURES) throw new NetmendError(`Tiles take up to ${MOST_FEATURES} features.`);
    for (const feature of batch) {
      if (sample.wants()) sample.add([features, feature]);
      const own = linesOf(feature);
      const verticesBefore = vertices;
      for (const line of own) {
        lines++;
        vertices += line.length;
        if (starts.wants()) starts.add([line[0][0], line[0][1]]);
        const box = extendBox(emptyBox(), line);
        for (let side = 0; side < 4; side++) {
          if (side < 2 ? box[side] >= extent[side] : box[side] <= extent[side]) continue;
          extent[side] = box[side];
          outermost[side] = [features, feature];
        }
      }
      if (footprints.wants(vertices - verticesBefore)) footprints.add(footprintOf(own));
      writeFeature(writer, feature);
      features++;
      if (writer.length >= Math.min(LEAST_CHUNK + (chunks.length * MIB) / 2, MOST_CHUNK)) endChunk();
    }
    if (features - reported < FEATURES_BETWEEN_REPORTS) continue;
    reported = features;
    report(features);
    await admitSignals();
  }
  if (writer.length > 0) endChunk();
  const chosen = [...new Map([...sample.items, ...outermost])].sort((a, b) => a[0] - b[0]);
  return { chunks, lines, vertices, starts: starts.items, footprints: footprints.items, sample: chosen };
}
