// The joins that would make a flaw, though they are within the tolerance. The end stays free, and `diagnose` lists it.
//
//     a fold                   a thin loop             a rung                       a spur
//     ---\______ a            ---+=========a          ------+-----------              a--b
//     ---/------ b                +---------+--        ------|-----------          ------------
//                                                            a

import { rootOfStub } from '../../network/tails.js';
import type { End, Level, LineLocation, NodeId } from '../../network/types.js';
import { endOf, type Workspace } from '../../network/workspace.js';
import { HUB } from '../alongside/arms.js';
import { type Following, findLadders } from '../alongside/ladders.js';
import type { Path, Paths, Station } from '../alongside/paths.js';
import { isTip, stretchOf } from '../alongside/stretches.js';
import { closesThinLoop } from '../alongside/thin-loops.js';
import { isGuest } from '../duplicates/near-duplicates.js';
import { STUB } from './surroundings.js';

const levelAt = ({ path, mark }: Station): Level => path.legAt(mark).edge.attributes.level;

export class HeldEnds {
  private readonly workspace: Workspace;
  private readonly paths: Paths;
  private readonly tolerance: number;
  /** For each end that runs beside a line, or is a stub: the paths that it must stay off. */
  private readonly watched = new Map<NodeId, Path[]>();
  private readonly known = new Map<number, boolean>();

  /** `followings` start at those of the `ends` that have a line beside them. */
  constructor(workspace: Workspace, paths: Paths, tolerance: number, ends: End[], followings: Following[]) {
    this.workspace = workspace;
    this.paths = paths;
    this.tolerance = tolerance;
    for (const following of followings) {
      const { a, b } = following.near;
      if (levelAt(a) !== levelAt(b)) continue;
      this.watch(b.path.endAt(b) as End, this.wouldDouble(following) ? [a.path] : []);
    }
    for (const end of ends) {
      const root = rootOfStub(workspace, end, STUB * tolerance);
      if (root && workspace.degree(root.node) > 2) this.watch(end, this.doubledAt(root));
    }
  }

  /** Whether the end must not join a node. */
  fromNode(end: End, node: NodeId): boolean {
    const { workspace, paths } = this;
    const barred = this.watched.get(end.node);
    if (!barred || workspace.degree(node) > HUB) return false;
    // A gap is weighed from both sides, and again as part of its cluster.
    const pair = end.node * workspace.nodeKeys.length + node;
    let isHeld = this.known.get(pair);
    if (isHeld === undefined) {
      const arms = workspace.endsAt(node);
      isHeld =
        arms.some(({ edge }) => barred.includes(paths.of(edge))) || this.closesThinLoop(end, paths.stationOf(arms[0]));
      this.known.set(pair, isHeld);
    }
    return isHeld;
  }

  /** Whether the end must not join a place on a line. Beside a node, that is much the same as joining the node. */
  fromLine(end: End, { edge, index, at }: LineLocation): boolean {
    const { workspace, paths } = this;
    const barred = this.watched.get(end.node);
    if (!barred) return false;
    const isNearBarredNode = ({ node, at: place }: End): boolean =>
      workspace.space.distance(place, at) <= this.tolerance &&
      workspace.degree(node) <= HUB &&
      workspace.edgesAt(node).some((each) => barred.includes(paths.of(each)));
    if (barred.includes(paths.of(edge)) || [endOf(edge, true), endOf(edge, false)].some(isNearBarredNode)) return true;
    const segment = paths.segmentOf(edge, Math.min(index, edge.coordinates.length - 2));
    return this.closesThinLoop(end, paths.of(edge).foot(segment, at));
  }

  /** The other end of a line that is no longer than the tolerance and free at both. Joined at one, it would be a spur. */
  otherEndOfSpeck(end: End): End | undefined {
    const other = rootOfStub(this.workspace, end, this.tolerance);
    return other && this.workspace.degree(other.node) === 1 ? other : undefined;
  }

  private watch({ node }: End, barred: Path[]): void {
    this.watched.set(node, (this.watched.get(node) ?? []).concat(barred));
  }

  private closesThinLoop(end: End, goal: Station): boolean {
    return closesThinLoop(this.workspace, this.paths, this.paths.stationOf(end), goal, this.tolerance);
  }

  /** The paths that run beside the line from which a stub sticks out. */
  private doubledAt(root: End): Path[] {
    const { workspace, tolerance } = this;
    return findLadders(workspace, this.paths, [root.at], tolerance)
      .filter((ladder) => stretchOf(workspace, ladder, tolerance))
      .flatMap(({ rungs: [{ a, b }] }) => [a.path, b.path]);
  }

  /** Whether a join to the other path would leave the two joined at both ends, or turn back along it. */
  private wouldDouble({ ladder, near, far }: Following): boolean {
    const { workspace } = this;
    const stretch = stretchOf(workspace, ladder, this.tolerance);
    if (!stretch) return false;
    const [own, other] = [near.b, near.a].map(({ path, mark }) => path.legAt(mark));
    const areOpposite = (own.atStart !== other.atStart) !== ladder.step < 0;
    if (own.edge.directed && other.edge.directed && areOpposite) return false;
    if (near.a.path.endAt(near.a)) return true;
    // Of a seam that must stay doubled, one end joins.
    if (isTip(workspace, far.a) && !far.b.path.endAt(far.b)) return isGuest(workspace, ladder);
    return !stretch.parts[near === ladder.rungs[0] ? 1 : 0];
  }
}
