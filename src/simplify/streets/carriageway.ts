// The terms in which lines that run side by side are described. The strongest is the host. A run is a stretch of
// another, its guest, that the host takes in. The host with all its runs is a bundle.
//
//             ,-------- run --------.
//     guest  /                       \
//     ======+=========================+======  host
//                 \------ run -----/

import type { Level } from '../../network/types.js';
import type { RoadClass } from './classes.js';
import type { Arm, Street, StreetMap } from './street-map.js';
import { type Step, Track } from './track.js';

/** A stretch of a stroke on one level. */
export class Carriageway extends Track {
  readonly level: Level;
  /** That of most of its length. */
  readonly roadClass: RoadClass;
  readonly strokeLength: number;
  /** That of each leg, as it was before any cut. */
  readonly streets: Street[];
  private members: Set<Street> | undefined;

  constructor(map: StreetMap, steps: Step[], strokeLength: number) {
    super(map.ruler, steps);
    this.level = steps[0].edge.attributes.level;
    this.strokeLength = strokeLength;
    this.streets = steps.map(({ edge }) => map.streetOf(edge));
    this.roadClass = map.classAlong(this);
  }

  runsAlong({ street }: Arm): boolean {
    this.members ??= new Set(this.streets);
    return this.members.has(street);
  }

  /** Whether no edit has touched it between two stations. */
  isIntact(from: number, to: number): boolean {
    if (this.legs.length !== this.streets.length) return false;
    return this.streets.slice(this.indexAt(from), this.indexAt(to) + 1).every(({ stale }) => !stale);
  }
}

export interface Run {
  guest: Carriageway;
  /** Stations on the guest, which rise, and those of the places beside them on the host, which rise or fall. */
  own: number[];
  hosts: number[];
  /** The greatest distance between the two. */
  gap: number;
  /** It is a carriageway of the same street, which pulls the centre line toward itself. */
  peer: boolean;
}

export interface Bundle {
  host: Carriageway;
  runs: Run[];
}

export const lastOf = <Item>(items: Item[]): Item => items[items.length - 1];
export const lowOf = ({ hosts }: Run): number => Math.min(hosts[0], lastOf(hosts));
export const highOf = ({ hosts }: Run): number => Math.max(hosts[0], lastOf(hosts));
