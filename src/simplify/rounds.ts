// The order of the rules. One change uncovers the next: a roundabout that goes leaves its flares side by side, and their
// centre line leaves two junctions close together. So each round applies the first rule that has anywhere to look, and a
// change sends every rule back to the faces that it touched. The last round looks again as a second run would.

import type { Edge, NodeId } from '../network/types.js';
import type { Change } from '../repairs/change.js';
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
import type { Exclusion } from './streets/exclusion.js';
import type { Street, StreetMap } from './streets/street-map.js';
import { type SmallFace, Survey } from './streets/survey.js';

interface View {
  map: StreetMap;
  exclusion: Exclusion;
  streets: Street[];
  survey: () => Survey;
}

const RULES: ((view: View) => Change[])[] = [
  ({ map, exclusion, streets, survey }) => [
    ...collapseRoundabouts(map, survey(), exclusion),
    ...removeSlipLanes(map, survey()),
    ...removeRamps(map, streets, exclusion),
    ...mergeCopiedStreets(map, streets),
  ],
  ({ map, survey }) => mergeCarriageways(map, survey()),
  ({ map, survey }) => collapseIslands(map, survey()),
  // Junctions that were close from the start are for `consolidateIntersections`.
  ({ map, streets }) => {
    const changed = streets.filter(({ first, last }) => map.touched.has(first) || map.touched.has(last));
    return joinShortLinks(map, changed, DRAWING.junction);
  },
];

/** Cities settle in a few dozen rounds. This only keeps degenerate geometry from going on for ever. */
const MOST_ROUNDS = 1000;

const isStale = ({ streets }: SmallFace): boolean => streets.some(({ stale }) => stale);
const isWatched = ({ watched }: SmallFace): boolean => watched;

function edgesRound(faces: SmallFace[]): Edge[] {
  const edges: Edge[] = [];
  for (const street of new Set(faces.flatMap(({ streets }) => streets)))
    for (const { edge } of street.legs) edges.push(edge);
  return edges;
}

export class Rounds {
  readonly changes: Change[] = [];
  private readonly map: StreetMap;
  private readonly exclusion: Exclusion;
  private readonly parallels: Parallels;
  private readonly edgesAtFirst: number;
  /** For each rule, the edges that it has yet to look at. */
  private readonly waiting: Edge[][] = RULES.map(() => []);
  private watched: SmallFace[] = [];
  /** A round that sees only some of a quarter's small blocks must know of the others. */
  private readonly blockCorners = new Set<NodeId>();

  constructor(map: StreetMap, exclusion: Exclusion) {
    this.map = map;
    this.exclusion = exclusion;
    this.parallels = new Parallels(map.workspace);
    this.edgesAtFirst = map.workspace.edges.length;
  }

  run(): void {
    const { map, waiting } = this;
    const { workspace } = map;
    this.mergeCopies('duplicate');
    const first = this.look(workspace.edges);
    const faces = first.survey().smallFaces;
    for (let rule = 1; rule < RULES.length; rule++) waiting[rule] = edgesRound(faces.filter(isWatched));
    this.apply(0, first);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const rule = waiting.findIndex((edges) => edges.length > 0);
      if (rule >= 0) {
        this.apply(rule, this.look(waiting[rule].splice(0)));
        continue;
      }
      // A block that no change has come near is still one, and a wide one too.
      this.blockCorners.clear();
      const edges = edgesRound(faces.filter((face) => face.watched || isStale(face))).concat(
        workspace.edgesSince(this.edgesAtFirst),
      );
      const view = { ...this.look(edges), streets: this.roadsOf(workspace.edges) };
      if (!RULES.some((_rule, n) => this.apply(n, view))) return;
    }
  }

  private roadsOf(edges: Edge[]): Street[] {
    return this.map.streetsOf(edges).filter(({ roadClass }) => !roadClass.path);
  }

  private look(edges: Edge[]): View {
    const { map, exclusion } = this;
    const streets = this.roadsOf(edges);
    const isEnd = (node: NodeId): boolean => map.workspace.degree(node) === 1;
    // A dead end bounds no face, unless it is long enough to pass under other roads.
    const bounds = ({ first, last, length }: Street): boolean =>
      length > FACES.longestStub || !(isEnd(first) || isEnd(last));
    let survey: Survey | undefined;
    return {
      map,
      exclusion,
      streets,
      survey: () => (survey ??= new Survey(map, streets.filter(bounds), exclusion, this.blockCorners)),
    };
  }

  private apply(rule: number, view: View): boolean {
    const { workspace } = this.map;
    const mark = workspace.edges.length;
    // The first rule sees every face that changes, so what it sees is enough to remember.
    if (rule === 0) this.watched = this.watched.concat(view.survey().smallFaces.filter(isWatched));
    const changes = RULES[rule](view);
    if (changes.length === 0) return false;
    for (const change of changes) this.changes.push(change);
    this.mergeCopies('dual carriageway');
    const beside = this.map.fresh.flatMap((node) => this.map.edgesAt(node));
    removeLeftNodes(this.map);
    const touched = edgesRound(this.watched.filter(isStale)).concat(beside, workspace.edgesSince(mark));
    this.watched = this.watched.filter((face) => !isStale(face));
    for (const [n, edges] of this.waiting.entries()) this.waiting[n] = edges.concat(touched);
    return true;
  }

  private mergeCopies(kind: Change['kind']): void {
    for (let groups = this.parallels.find(); groups.length > 0; groups = this.parallels.find())
      for (const change of mergeCopiedEdges(this.map, groups, kind)) this.changes.push(change);
  }
}
