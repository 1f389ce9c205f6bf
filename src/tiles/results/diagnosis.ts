// `diagnose` in tiles.

import type { Position } from 'geojson';
import { type Counts, DIAGNOSE_RULES, type DiagnoseOptions, unreachedFindings } from '../../analysis/diagnose.js';
import { compareFindings, type Finding, findingOf, rankOfFinding } from '../../analysis/finding.js';
import type { Output } from '../../files/output/write.js';
import { type JoinCounts, mixedJoinWarnings } from '../../repairs/mixed-joins.js';
import { checkOptions } from '../../support/options.js';
import type { TiledInput } from '../input.js';
import { Directions } from '../stitch/directions.js';
import { findIslands } from '../stitch/islands.js';
import { addJoins, mendInTiles, missedPositions, notesInOrder, pointFates } from './mended.js';
import { asPoints, layerOutput } from './repair.js';

export interface TiledDiagnosis {
  counts: Counts;
  warnings: string[];
  missed: Position[];
  /** Each call reads them from the work folder again. */
  findings(): Iterable<Finding>;
  output(path: string): Output;
}

export async function diagnoseInTiles(input: TiledInput, options: DiagnoseOptions): Promise<TiledDiagnosis> {
  checkOptions('diagnose', options, DIAGNOSE_RULES);
  const { example, plan, whole } = input;
  const mended = await mendInTiles(input, options);
  const global = [
    ...mended.islands.map((change) => findingOf(example, change, true)),
    ...findIslands(mended.after, (_, rank) => rank > 0).changes.map((change) => findingOf(example, change, false)),
    ...(example.type === 'undirected' ? [] : new Directions(mended.after, plan.chunks).findings(example)),
    ...unreachedFindings(pointFates(input, mended, options.points).unreached),
  ].sort(compareFindings);
  const notes = () => notesInOrder(input, mended, global, rankOfFinding);
  const joins: JoinCounts = { joins: 0, mixed: new Map() };
  for (const note of whole.decided.meaning?.systems.length ? notes() : []) addJoins(joins, note);
  return {
    counts: mended.before.counts,
    warnings: mixedJoinWarnings(joins),
    missed: missedPositions(mended, options),
    *findings() {
      for (const [finding] of notes()) yield finding;
    },
    output: (path) => layerOutput(input, 'findings', path, () => asPoints(notes())),
  };
}
