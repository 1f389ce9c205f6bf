// A pass: every tile is mended, and then, round by round, patches for what is open or in dispute, until nothing is.

import { RINGS } from '../mend/context.js';
import { taskCount } from '../mend/grouping.js';
import type { MendedAbout } from '../mend/mend.js';
import type { PassAbout } from '../mend/pass.js';
import type { Plan } from '../partition/plan.js';
import type { Stages } from '../stages.js';
import type { Folder } from '../work/folder.js';
import type { Part } from './part.js';
import { type PatchSizes, patchesFor } from './patches.js';
import { Review } from './review.js';

/** A patch's rings hold several times as many features as its core. */
const PATCH_SHARE = 1 / 8;
const LEAST_FOLLOWED = 50_000;

/** They grow without limit, so at worst a last patch sees everything, and is right for that reason. */
function sizesIn(round: number, plan: Plan, tilesInTask: number): PatchSizes {
  const taskLines = plan.tileLines * tilesInTask;
  return {
    tilesInTask,
    rings: Math.floor(RINGS * 1.5 ** Math.max(0, round - 1)),
    enough: PATCH_SHARE * taskLines * 2 ** Math.max(0, round - 2),
    most: Math.max(LEAST_FOLLOWED, taskLines) * 2 ** round,
  };
}

export function startPass(folder: Folder, about: PassAbout, islands: Float64Array[] = []): Folder {
  const results = folder.folderFor('pass', about, ...islands.map(({ buffer }) => new Uint8Array(buffer)));
  if (!results.has('pass')) results.write('pass', about, { islands });
  return results;
}

/** The same files give the same patches, so a run that resumes finds those of its earlier rounds done. */
export async function mendAll(
  stages: Stages,
  plan: Plan,
  about: PassAbout,
  islands?: Float64Array[],
): Promise<Part<MendedAbout>[]> {
  const { tilesInTask } = about;
  const results = startPass(stages.folder, about, islands);
  const review = new Review<MendedAbout>(tilesInTask);
  for (let round = 0, count = taskCount(plan, tilesInTask); count > 0; round++) {
    const first = review.parts.length;
    await stages.run(round === 0 ? 'mending' : 'stitching', 'mended', [first, first + count], results);
    const verdict = review.add(Array.from({ length: count }, (_, n) => results.read(`mended-${first + n}`)));
    const patches = patchesFor(review.parts, verdict, sizesIn(round, plan, tilesInTask));
    for (const [n, patch] of patches.entries()) {
      const name = `patch-${review.parts.length + n}`;
      if (!results.has(name)) results.write(name, patch);
    }
    count = patches.length;
  }
  return review.parts;
}
