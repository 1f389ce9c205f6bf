// What holds for the whole input, put together from the notes of its chunks.

import { deserialize } from 'node:v8';
import type { Decided } from '../../geojson/from-geojson.js';
import { withDefaults } from '../../geojson/reading/options.js';
import { Survey } from '../../geojson/reading/survey.js';
import { spaces } from '../../geometry/space.js';
import { type Scale, ScaleGauge } from '../../network/scale.js';
import type { Numbered } from '../read/census.js';
import type { Folder } from '../work/folder.js';
import type { Plan } from './plan.js';
import { type ChunkNotes, Examples } from './sort.js';

export interface Whole extends Pick<ChunkNotes, 'others' | 'extents'> {
  decided: Decided;
  scale: Scale;
  warnings: string[];
  examples: Numbered[];
}

export function wholeOf(folder: Folder, plan: Plan): Whole {
  const space = spaces[plan.space];
  const survey = new Survey(withDefaults(plan.reading, plan.members));
  const gauge = new ScaleGauge(space);
  const examples = new Examples();
  const extents: Whole['extents'] = [[], []];
  let others = 0;
  for (let chunk = 0; chunk + 1 < plan.chunks.length; chunk++) {
    const notes: ChunkNotes = deserialize(folder.read(`sorted-${chunk}`).bytes('notes'));
    survey.merge(notes.survey);
    gauge.merge(notes.scale);
    for (const example of notes.examples) examples.offer(...example);
    for (const kind of [0, 1]) extents[kind].push(...notes.extents[kind]);
    others += notes.others;
  }
  const { attributes, warnings } = survey.conclude(space);
  const decided = { space: space.name, ...attributes };
  return { decided, scale: gauge.read(), warnings, examples: examples.features, others, extents };
}
