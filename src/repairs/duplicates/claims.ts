// Doubled stretches are found on the same geometry, so in one round no part of a path may be in two of them.

import { lastAtMost } from '../../support/search.js';
import { endsOf, type Ladder } from '../alongside/ladders.js';
import type { Path, Station } from '../alongside/paths.js';
import { type Weld, WeldClaims } from '../alongside/welds.js';

class PathClaims {
  private readonly taken = new Map<Path, { starts: number[]; stops: number[] }>();

  allows(from: Station, to: Station): boolean {
    const { starts = [], stops = [] } = this.taken.get(from.path) ?? {};
    const [low, high] = [Math.min(from.mark, to.mark), Math.max(from.mark, to.mark)];
    const before = lastAtMost(starts, low);
    return !(stops[before] > low) && !(starts[before + 1] < high);
  }

  add(from: Station, to: Station): void {
    const taken = this.taken.get(from.path) ?? { starts: [], stops: [] };
    this.taken.set(from.path, taken);
    const low = Math.min(from.mark, to.mark);
    const place = lastAtMost(taken.starts, low) + 1;
    taken.starts.splice(place, 0, low);
    taken.stops.splice(place, 0, Math.max(from.mark, to.mark));
  }
}

export class Claims {
  private readonly paths = new PathClaims();
  private readonly places = new WeldClaims();

  allows(ladder: Ladder): boolean {
    const [first, last] = endsOf(ladder);
    return this.paths.allows(first.a, last.a) && this.paths.allows(first.b, last.b);
  }

  /** A group is taken whole or not at all. */
  take(group: (Ladder & { welds: Weld[] })[]): boolean {
    const { paths, places } = this;
    if (!group.every((each) => this.allows(each) && each.welds.every((weld) => places.allows(weld)))) return false;
    for (const each of group) {
      const [first, last] = endsOf(each);
      paths.add(first.a, last.a);
      paths.add(first.b, last.b);
      for (const weld of each.welds) places.add(weld);
    }
    return true;
  }
}
