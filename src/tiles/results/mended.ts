// What `repair` and `diagnose` have in common in tiles: the passes, the islands, and the changes or findings in order.

import { type DiagnoseOptions, nearMissOf } from '../../analysis/diagnose.js';
import { layerOf } from '../../geojson/layers.js';
import { type GivenPoint, readPoints } from '../../geojson/points.js';
import { spaces } from '../../geometry/space.js';
import { Workspace } from '../../network/workspace.js';
import type { Change } from '../../repairs/change.js';
import { stays } from '../../repairs/components/remove-islands.js';
import type { JoinCounts } from '../../repairs/mixed-joins.js';
import { Pipeline } from '../../repairs/pipeline.js';
import type { PointsResult } from '../../repairs/points/split-at-points.js';
import type { TiledInput } from '../input.js';
import { chooseTilesInTask, taskCount } from '../mend/grouping.js';
import { pointKey } from '../mend/local-guides.js';
import type { MendedAbout, Note } from '../mend/mend.js';
import type { Writing } from '../mend/pass.js';
import { refuseFunctions } from '../options.js';
import { Directions } from '../stitch/directions.js';
import { findIslands, nodesOfIslands } from '../stitch/islands.js';
import { valuesOf } from '../stitch/merge.js';
import { StitchedNetwork } from '../stitch/network.js';
import type { Part } from '../stitch/part.js';
import { mendAll } from '../stitch/rounds.js';

/** No step of a repair looks further from a line than this many tolerances. */
const REACH = 8;
/** Several times what the workspace takes for rounding, as a share of the coordinates. */
const ROUNDING = 2 ** -32;

export interface Mended {
  /** The first are those of the tiles. */
  parts: Part<MendedAbout>[];
  before: StitchedNetwork;
  after: StitchedNetwork;
  /** The changes of the islands that were dropped. */
  islands: Change[];
}

export async function mendInTiles(input: TiledInput, options: DiagnoseOptions, writing?: Writing): Promise<Mended> {
  const { stages, plan, example } = input;
  const { decided, scale } = input.whole;
  const space = spaces[plan.space];
  refuseFunctions(options);
  // It checks the layers against the whole input, which no tile could.
  new Pipeline(new Workspace(example), options);
  await input.index();

  const { tolerance } = options;
  const reach = Math.max(REACH * tolerance, writing ? 0 : nearMissOf(options) + (REACH / 2) * tolerance);
  const margin = reach + ROUNDING * scale.magnitude * space.scaleY;
  const tilesInTask = chooseTilesInTask(stages.folder, plan, margin);
  const about = { decided, scale, margin, tilesInTask, options, writing };
  let parts = await mendAll(stages, plan, about);
  let after = new StitchedNetwork(space, parts, 'after');
  const islands =
    options.minLength === undefined && !options.keepLargest
      ? undefined
      : options.strong
        ? new Directions(after, plan.chunks).islands(stays(options))
        : findIslands(after, (component, rank) => !stays(options)(component, rank));
  // An island may have stood in the way of a repair, so the tiles are mended again, knowing which lines go.
  if (islands?.changes.length) {
    parts = await mendAll(stages, plan, about, nodesOfIslands(after, islands));
    after = new StitchedNetwork(space, parts, 'after');
  }
  if (after.misfit)
    stages.warn(`The tiles do not fit together at ${after.misfit}, so the result may differ there from a whole run's.`);
  const before = new StitchedNetwork(space, parts.slice(0, taskCount(plan, tilesInTask)), 'before');
  return { parts, before, after, islands: islands?.changes ?? [] };
}

/** `global` are those that no task could give. Each of their kinds is theirs alone. */
export function* notesInOrder<Item>(
  { plan }: TiledInput,
  { parts }: Mended,
  global: Item[],
  rankOf: (item: Item) => number,
): Generator<Note<Item>> {
  const streamed = parts.flatMap(({ file }) => file.sections.flatMap((name) => /^notes (\d+)$/.exec(name)?.[1] ?? []));
  for (const rank of [...new Set([...streamed.map(Number), ...global.map(rankOf)])].sort((a, b) => a - b)) {
    for (const [note] of valuesOf<Note<Item>>(parts, `notes ${rank}`, plan.chunks)) yield note;
    for (const item of global) if (rankOf(item) === rank) yield [item];
  }
}

export function addJoins(counts: JoinCounts, [, extras]: Note<unknown>): void {
  counts.joins += extras?.joins ?? 0;
  for (const name of extras?.mixed ?? []) counts.mixed.set(name, (counts.mixed.get(name) ?? 0) + 1);
}

/** What became of the points, as in `splitAtPoints`. */
export function pointFates({ example }: TiledInput, { parts }: Mended, points: unknown): Omit<PointsResult, 'changes'> {
  const given = points ? readPoints(example, 'points', points) : [];
  const [reached, crowded] = (['reached', 'crowded'] as const).map((fate) => {
    const keys = new Set(parts.flatMap(({ file }) => file.about[fate]));
    return ({ index, at }: GivenPoint): boolean => keys.has(pointKey(index, at));
  });
  const layer = (some: GivenPoint[]) =>
    layerOf(
      example,
      some.map(({ feature, at }) => ({ ...feature, geometry: { type: 'Point' as const, coordinates: at } })),
    );
  return { unreached: layer(given.filter((point) => !reached(point))), crowded: layer(given.filter(crowded)) };
}

/** The positions in `keep` at which no line has a vertex. */
export function missedPositions({ parts }: Mended, { keep = [] }: DiagnoseOptions): number[][] {
  const found = new Set(parts.flatMap(({ file }) => file.about.kept));
  return keep.filter((_, n) => !found.has(n));
}
