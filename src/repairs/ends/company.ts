// The first look at a free end: what else is there? Most ends have nothing near them, or are part of a plain gap, where
// long lines stop close together and nothing else is around. One search settles those, and only the rest need rays,
// links and clusters.

import type { Position } from 'geojson';
import { centroid, inclusive } from '../../geometry/positions.js';
import type { Edge, End, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { wouldFold } from './folding.js';
import type { Gap } from './gaps.js';

/** Among more segments than this, the nodes nearby are tried before any ray, which would have to test them all. */
const CROWD = 200;
/** In tolerances: how far around an end its gap, and all that is near the gap's other ends, can be. */
const SURROUNDINGS = 2.1;

export class Company {
  /** The nodes within the tolerance of the ends that were looked at, or undefined once one of them was in a crowd. */
  nodes: Set<NodeId> | undefined = new Set();
  private readonly workspace: Workspace;
  private readonly tolerance: number;
  private readonly isCandidate: (dangles: NodeId[]) => boolean;

  // The end being looked at, and what has been seen around it.
  private end!: End;
  private reach = 0.5;
  private count = 0;
  private isPlain = false;
  private dangles: NodeId[] = [];
  private anchor: NodeId | undefined;
  private near: NodeId[] = [];

  /** `isCandidate` says whether some dangles may be taken as a plain gap. */
  constructor(workspace: Workspace, tolerance: number, isCandidate: (dangles: NodeId[]) => boolean) {
    this.isCandidate = isCandidate;
    this.workspace = workspace;
    this.tolerance = tolerance;
  }

  of(end: End): Gap | 'nothing' | 'lines' | 'a crowd' {
    const { workspace } = this;
    this.end = end;
    this.reach = inclusive(workspace.space, this.tolerance, end.at);
    this.count = 0;
    this.isPlain = true;
    this.dangles = [];
    this.anchor = undefined;
    this.near = [];
    if (workspace.segments.around(end.at, end.at, SURROUNDINGS * this.reach, this.meet)) {
      this.nodes = undefined;
      return 'a crowd';
    }
    if (this.count <= 1) return 'nothing';
    const gap = this.isPlain && this.isCandidate(this.dangles) ? this.plainGap() : undefined;
    if (!gap) for (const node of this.near) this.nodes?.add(node);
    return gap ?? 'lines';
  }

  private readonly meet = (edge: Edge, index: number, a: Position, b: Position): boolean => {
    const { workspace, end, reach } = this;
    const { space } = workspace;
    const startsHere = index === 0 && space.distance(end.at, a) <= reach;
    const endsHere = index === edge.coordinates.length - 2 && space.distance(end.at, b) <= reach;
    if (startsHere) this.near.push(edge.source);
    if (endsHere) this.near.push(edge.target);
    this.isPlain &&=
      startsHere !== endsHere &&
      !workspace.levels.stacksNodes &&
      edge.attributes.level === end.edge.attributes.level &&
      space.distance(end.at, startsHere ? b : a) > (SURROUNDINGS + 1) * reach;
    if (this.isPlain) {
      const node = startsHere ? edge.source : edge.target;
      if (workspace.degree(node) === 1) this.dangles.push(node);
      else if (this.anchor === undefined) this.anchor = node;
      else this.isPlain = this.anchor === node;
    }
    return ++this.count === CROWD;
  };

  /** The gap that nearest-first clustering would arrive at, if all of its ends are near one another. */
  private plainGap(): Gap | undefined {
    const { workspace, anchor, reach } = this;
    const { space } = workspace;
    const ends = this.dangles.map((node) => workspace.freeEnd(node) as End);
    const at =
      anchor === undefined
        ? centroid(
            space,
            ends.map((end) => end.at),
          )
        : [workspace.nodeAttributes[anchor].x, workspace.nodeAttributes[anchor].y];
    for (let i = 0; i < ends.length; i++) {
      if (space.distance(ends[i].at, at) > reach || wouldFold(space, ends[i], at)) return undefined;
      for (let j = 0; j < i; j++) {
        if (ends[i].edge === ends[j].edge || space.distance(ends[i].at, ends[j].at) > reach) return undefined;
      }
    }
    return { ends, at, anchor };
  }
}
