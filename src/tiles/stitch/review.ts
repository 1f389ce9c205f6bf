// Holds the tasks' claims against one another. The last task that had a feature in its core has the say. A task that
// saw the feature otherwise is in *dispute*, and what it built on that view must be mended again.

import type { Address } from '../mend/context.js';
import { type Bundle, CLAIM, type ClaimsAbout, GIVEN, OPEN, WITNESSED } from '../mend/fates.js';
import { taskOf } from '../mend/grouping.js';
import { placeOf } from '../partition/tile.js';
import type { WorkFile } from '../work/file.js';
import type { Part } from './part.js';

export interface Dispute {
  task: number;
  feature: Address;
}

export interface Verdict {
  bundles: Bundle[];
  disputes: Dispute[];
}

export class Review<About extends ClaimsAbout> {
  /** By task. The first are those of the tiles, in their order. */
  readonly parts: Part<About>[] = [];
  private readonly tilesInTask: number;
  private readonly tasksByHome = new Map<number, number[]>();
  private readonly handled = new Set<string>();

  constructor(tilesInTask: number) {
    this.tilesInTask = tilesInTask;
  }

  /** Takes the files of a round of tasks, and says what is left to do. */
  add(files: WorkFile<About>[]): Verdict {
    const homes = new Set<number>();
    for (const file of files) {
      for (const home of file.about.homes.keys()) {
        homes.add(home);
        this.tasksByHome.set(home, [...(this.tasksByHome.get(home) ?? []), this.parts.length]);
      }
      this.parts.push({ file, superseded: new Set() });
    }
    const open = new Set<number>();
    const disputes = [...homes].sort((a, b) => a - b).flatMap((home) => this.judge(home, open));
    const bundles = files
      .flatMap(({ about }) => about.bundles.splice(0))
      .filter((bundle) => bundle.open.some(([source]) => open.has(source)));
    return { bundles, disputes };
  }

  private claimsOf(task: number, home: number): Int32Array {
    const { file } = this.parts[task];
    const [first, end] = file.about.homes.get(home) as number[];
    return file.ints('claims', CLAIM * first, CLAIM * end);
  }

  /** Looks at the features of one home, and adds those that have no result yet to `open`. */
  private judge(home: number, open: Set<number>): Dispute[] {
    const tasks = this.tasksByHome.get(home) as number[];
    const claims = tasks.map((task) => this.claimsOf(task, home));
    const owner = taskOf(this.tilesInTask, home);
    const standing = claims[tasks.indexOf(owner)].slice();
    const givers = new Map<number, number>();
    tasks.forEach((task, n) => {
      for (let i = 0; task !== owner && i < claims[n].length; i += CLAIM) {
        const source = claims[n][i];
        if (claims[n][i + 2] === WITNESSED) continue;
        const place = CLAIM * placeOf(standing, source, CLAIM);
        if (standing[place + 2] === GIVEN) this.parts[givers.get(source) ?? owner].superseded.add(source);
        givers.set(source, task);
        standing.set(claims[n].subarray(i, i + CLAIM), place);
      }
    });
    for (let i = 0; i < standing.length; i += CLAIM) if (standing[i + 2] === OPEN) open.add(standing[i]);

    const disputes: Dispute[] = [];
    tasks.forEach((task, n) => {
      for (let i = 0; i < claims[n].length; i += CLAIM) {
        const source = claims[n][i];
        const place = task === owner ? i : CLAIM * placeOf(standing, source, CLAIM);
        if (claims[n][i + 1] === standing[place + 1] || this.handled.has(`${task} ${source}`)) continue;
        this.handled.add(`${task} ${source}`);
        disputes.push({ task, feature: [source, home] });
      }
    });
    return disputes;
  }
}
