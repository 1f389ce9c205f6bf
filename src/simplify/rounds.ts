// The order of the rules. One change uncovers the next: a roundabout that goes leaves its flares side by side, and their
// centre line leaves two junctions close together. So each round takes the first of four steps that has anywhere to look,
// and a change sends the first back to the faces that it touched. The first round and the last look everywhere.

import type { Edge, NodeId } from '../network/types.js';
import type { Change, ChangeKind } from '../repairs/change.js';
import { Parallels } from '../repairs/duplicates/parallels.js';
import { removeLeftNodes } from './edits/false-nodes.js';
import { DRAWING, FACES } from './limits.js';
import { mergeCarriageways } from './rules/carriageways.js';
import { mergeCopiedEdges, mergeCopiedStreets } from './rules/copies.js';
import { collapseIslands } from './rules/islands.js';
import { removeRamps } from './rules/ramps.js';
import { collapseRoundabouts } from './rules/roundabouts.js';
import { joinShortLinks } from './rules/short-links.js';
import { removeSlipLanes } from './rules/slip-lanes.js';
import { openFlatLoops } from './rules/turning-loops.js';
import type { Exclusion } from './streets/exclusion.js';
import type { Island } from './streets/island.js';
import type { Street, StreetMap } from './streets/street-map.js';
import { type KnownBlocks, Survey } from './streets/survey.js';

/** Cities settle in a hundred rounds or so. This only keeps degenerate geometry from going on for ever. */
const MOST_ROUNDS = 2000;

const isStale = (streets: Street[]): boolean => streets.some(({ stale }) => stale);
const bordersOf = ({ borders }: Island): Street[] => [...borders.keys()];

function edgesOf(streets: Street[]): Edge[] {
  const edges: Edge[] = [];
  for (const street of new Set(streets)) for (const { edge } of street.legs) edges.push(edge);
  return edges;
}

export class Rounds {
  readonly changes: Change[] = [];
  private readonly map: StreetMap;
  private readonly exclusion: Exclusion;
  private readonly parallels: Parallels;
  // What each step has yet to look at.
  private forLanes: Edge[] = [];
  private forCarriageways: Island[] = [];
  private forIslands: Island[] = [];
  private forLinks: Edge[] = [];
  /** The streets round each face that is an island or nearly, as it is now. */
  private watched: Street[][] = [];
  private readonly blocks: KnownBlocks = { small: new Set(), terraces: new Set() };

  constructor(map: StreetMap, exclusion: Exclusion) {
    this.map = map;
    this.exclusion = exclusion;
    this.parallels = new Parallels(map.workspace);
  }

  run(): void {
    this.mergeCopies('duplicate');
    for (let round = 0; round < MOST_ROUNDS; round++) if (!this.step() && !this.lookEverywhere()) return;
  }

  /** It remembers nothing of earlier surveys, so where it finds nothing, a second run finds nothing either. */
  private lookEverywhere(): boolean {
    this.blocks.small.clear();
    this.blocks.terraces.clear();
    this.watched = [];
    this.map.lookForOneWays();
    const streets = this.roadsOf(this.map.workspace.edges);
    const survey = this.survey(streets);
    return this.clearLanes(streets, survey) || this.mergeCarriageways(survey) || this.collapseIslands();
  }

  private step(): boolean {
    if (this.forLanes.length > 0) {
      const streets = this.roadsOf(this.forLanes.splice(0));
      this.clearLanes(streets, this.survey(streets));
    } else if (this.forCarriageways.length > 0) {
      const streets = this.forCarriageways
        .splice(0)
        .map(bordersOf)
        .filter((borders) => !isStale(borders));
      this.mergeCarriageways(this.survey(this.roadsOf(edgesOf(streets.flat()))));
    } else if (this.forIslands.length > 0) this.collapseIslands();
    else if (this.forLinks.length > 0) this.joinLinks();
    else return false;
    return true;
  }

  /** This step sees every face that changes, and hands the islands on to the others. */
  private clearLanes(streets: Street[], survey: Survey): boolean {
    const { map, exclusion } = this;
    this.watched = this.watched.concat(survey.watched);
    this.forCarriageways = this.forCarriageways.concat(survey.islands);
    this.forIslands = this.forIslands.concat(survey.islands.filter(({ ring }) => ring));
    return this.record(() => [
      ...collapseRoundabouts(map, streets, survey, exclusion),
      ...removeSlipLanes(map, survey),
      ...removeRamps(map, streets, exclusion),
      ...mergeCopiedStreets(map, streets),
      ...openFlatLoops(map, streets),
    ]);
  }

  private mergeCarriageways(survey: Survey): boolean {
    return this.record(() => {
      const { changes, postponed } = mergeCarriageways(this.map, survey);
      this.forCarriageways = survey.islands.filter((island) =>
        bordersOf(island).some((street) => postponed.has(street)),
      );
      return changes;
    });
  }

  private collapseIslands(): boolean {
    return this.record(() => collapseIslands(this.map, this.forIslands.splice(0)));
  }

  /** Junctions that were close from the start are left to `consolidateIntersections`. */
  private joinLinks(): void {
    const { map } = this;
    const isChanged = ({ first, last }: Street): boolean => map.touched.has(first) || map.touched.has(last);
    const short = this.forLinks
      .splice(0)
      .filter((edge) => !edge.dropped && map.streetOf(edge).length <= 2 * DRAWING.junction);
    this.record(() => joinShortLinks(map, this.roadsOf(short).filter(isChanged), DRAWING.junction));
  }

  private roadsOf(edges: Edge[]): Street[] {
    return this.map.streetsOf(edges.filter((edge) => !this.map.classOf(edge).path));
  }

  private survey(streets: Street[]): Survey {
    const { map } = this;
    const isEnd = (node: NodeId): boolean => map.workspace.degree(node) === 1;
    // A dead end bounds no face, unless it is long enough to pass under other roads.
    const bounds = ({ first, last, length }: Street): boolean =>
      length > FACES.longestStub || !(isEnd(first) || isEnd(last));
    return new Survey(map, streets.filter(bounds), this.exclusion, this.blocks);
  }

  /** Applies rules, tidies up after them, and notes what they touched. */
  private record(rules: () => Change[]): boolean {
    const { map } = this;
    const mark = map.workspace.edges.length;
    const changes = rules();
    if (changes.length === 0) return false;
    for (const change of changes) this.changes.push(change);
    this.mergeCopies('dual carriageway');
    const beside = removeLeftNodes(map).flatMap((node) => map.edgesAt(node));
    const changed = beside.concat(map.workspace.edgesSince(mark));
    const stale = new Set(this.watched.filter(isStale));
    this.watched = this.watched.filter((face) => !stale.has(face));
    this.forLanes = this.forLanes.concat(changed, edgesOf([...stale].flat()));
    this.forLinks = this.forLinks.concat(changed);
    return true;
  }

  private mergeCopies(kind: ChangeKind): void {
    for (let groups = this.parallels.find(); groups.length > 0; groups = this.parallels.find())
      for (const change of mergeCopiedEdges(this.map, groups, kind)) this.changes.push(change);
  }
}
