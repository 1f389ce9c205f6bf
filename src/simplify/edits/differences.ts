import { type Losses, noteLosses } from '../../properties/losses.js';
import type { Change } from '../../repairs/change.js';

/** What the lines of one change disagreed in, and the lengths that lost their value by it. */
export class Differences {
  private readonly names = new Set<string>();
  private readonly losses: Losses = [];

  add(names: string[], losses: Losses): void {
    for (const name of names) this.names.add(name);
    for (const loss of losses) this.losses.push(loss);
  }

  notedOn(change: Change): Change {
    return noteLosses({ ...change, differed: [...this.names].sort() }, this.losses);
  }
}
