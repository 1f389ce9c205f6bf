// `repair` in tiles, and its outputs.

import { point } from '@turf/helpers';
import type { Position } from 'geojson';
import type { Counts } from '../../analysis/diagnose.js';
import { type AnyFeature, inBatches } from '../../files/batches.js';
import { formatNamed } from '../../files/formats.js';
import { featurePrinter } from '../../files/geojson/serialize.js';
import { splitLayer } from '../../files/layers.js';
import type { Output } from '../../files/output/write.js';
import { featureOutput } from '../../files/write-features.js';
import { positionLists } from '../../geojson/features.js';
import { Extent, membersFor } from '../../geojson/foreign.js';
import { changesToGeoJSON, layerOf, nodeProperties } from '../../geojson/layers.js';
import { measuresAlone, SCHEMA_MEMBER, schemaOf } from '../../geojson/schema.js';
import { lazyGeoJSON } from '../../geojson/to-geojson.js';
import { put } from '../../properties/values.js';
import { type Change, rankOfChange } from '../../repairs/change.js';
import { type JoinCounts, mixedJoinWarnings } from '../../repairs/mixed-joins.js';
import { REPAIR_RULES, type RepairOptions } from '../../repairs/options.js';
import { pointWarnings } from '../../repairs/points/split-at-points.js';
import { checkOptions } from '../../support/options.js';
import type { TiledInput } from '../input.js';
import type { LineRecord } from '../mend/lines.js';
import type { Writing } from '../mend/pass.js';
import { type Sheet, sheetsOf, valuesOf } from '../stitch/merge.js';
import type { Part } from '../stitch/part.js';
import { addJoins, type Mended, mendInTiles, missedPositions, notesInOrder, pointFates } from './mended.js';
import { NodeIds } from './node-ids.js';
import { framed } from './text.js';

export interface RepairOutputs {
  /** Where the lines go, in the format that the name asks for. Without it, or for `-`, standard output. */
  output?: string;
  /** Files for the changes and the nodes, as points, and for the islands that were dropped. */
  changes?: string;
  nodes?: string;
  dropped?: string;
  /** These are as in `toGeoJSON`. */
  sources?: boolean;
  routing?: boolean;
  others?: boolean;
  nodeId?: string;
  layer?: string;
}

export interface RepairTally {
  before: Counts;
  after: Counts;
  /** The features, or parts of them, that are no lines. */
  others: number;
  /** The number of changes of each kind. */
  kinds: Map<string, number>;
  /** For each property, the merges at which it differed, and the length of line that lost its value. */
  differed: Map<string, number>;
  losses: Map<string, number>;
}

/** A layer that is derived from the input, such as its changes. */
export function layerOutput(
  { example, stages }: TiledInput,
  layer: 'changes' | 'nodes' | 'dropped' | 'findings',
  path: string,
  features: () => Iterable<AnyFeature>,
): Output {
  const { features: _, ...system } = layerOf(example, []);
  const typed = layer === 'dropped' && { [SCHEMA_MEMBER]: schemaOf(example.getAttribute('foreign')?.members) };
  const onWarning = (message: string): void => stages.warn(message);
  return featureOutput(
    path,
    { members: { ...system, ...typed }, batches: () => inBatches(features()) },
    { layer, onWarning },
  );
}

export function* asPoints(notes: Iterable<[{ at: Position }, unknown?]>): Generator<AnyFeature> {
  for (const [item] of notes) yield changesToGeoJSON([item]).features[0];
}

/** The example has every property, so the library gives its added ones the names that they need in the whole. */
function writingFor({ example, stages, plan }: TiledInput, wanted: RepairOutputs): Writing {
  const routing = wanted.routing || wanted.nodeId !== undefined;
  const added = [
    ...(routing ? ['source', 'target', 'length'] : []),
    ...(routing && example.type !== 'undirected' ? ['direction'] : []),
    ...(wanted.sources ? ['sources'] : []),
  ];
  const onWarning = (message: string): void => stages.warn(message);
  const [line] = lazyGeoJSON(example, { routing, sources: wanted.sources, others: false, onWarning }).features;
  const names = Object.keys(line?.properties ?? {});
  return {
    asText: !routing && !formatNamed(splitLayer(wanted.output)[0]) && !measuresAlone(plan.members),
    others: wanted.others !== false,
    nodes: wanted.nodes !== undefined,
    columns: Object.fromEntries(added.map((column, n) => [column, names.at(n - added.length)])),
  };
}

export class TiledRepair {
  readonly tally: RepairTally;
  readonly warnings: string[];
  readonly missed: Position[];
  private readonly input: TiledInput;
  private readonly mended: Mended;
  private readonly wanted: RepairOutputs;
  private readonly writing: Writing;

  static async of(input: TiledInput, options: RepairOptions, wanted: RepairOutputs): Promise<TiledRepair> {
    checkOptions('repair', options, REPAIR_RULES);
    const writing = writingFor(input, wanted);
    return new TiledRepair(input, await mendInTiles(input, options, writing), options, wanted, writing);
  }

  private constructor(
    input: TiledInput,
    mended: Mended,
    options: RepairOptions,
    wanted: RepairOutputs,
    writing: Writing,
  ) {
    this.input = input;
    this.mended = mended;
    this.wanted = wanted;
    this.writing = writing;
    const tiles = mended.parts.slice(0, mended.before.parts.length);
    const others = tiles.reduce((sum, { file }) => sum + file.about.others, input.whole.others);
    const [kinds, differed, losses] = [0, 0, 0].map(() => new Map<string, number>());
    const add = (totals: Map<string, number>, name: string, amount = 1) =>
      totals.set(name, (totals.get(name) ?? 0) + amount);
    const joins: JoinCounts = { joins: 0, mixed: new Map() };
    for (const note of this.notes()) {
      const [change, extras] = note;
      add(kinds, change.kind);
      for (const name of change.differed ?? []) add(differed, name);
      for (const [name, length] of extras?.losses ?? []) add(losses, name, length);
      addJoins(joins, note);
    }
    this.tally = { before: mended.before.counts, after: mended.after.counts, others, kinds, differed, losses };
    this.warnings = [...mixedJoinWarnings(joins), ...pointWarnings(pointFates(input, mended, options.points))];
    this.missed = missedPositions(mended, options);
  }

  outputs(): Output[] {
    const { input, mended, wanted, writing } = this;
    const { chunks } = input.plan;
    const ids = writing.columns.source || writing.nodes ? new NodeIds(mended.after, chunks, wanted.nodeId) : undefined;
    function* dropped(): Generator<AnyFeature> {
      for (const [feature] of valuesOf<AnyFeature>(mended.parts, 'dropped', chunks)) yield feature;
    }
    function* nodes(): Generator<AnyFeature> {
      for (const [[node, degree, attributes], part] of ids?.records() ?? [])
        yield point([attributes.x, attributes.y], nodeProperties(degree, attributes, true), {
          id: ids?.of(part, node),
        });
    }
    const outputs = [this.linesOutput(ids)];
    if (wanted.changes) outputs.push(layerOutput(input, 'changes', wanted.changes, () => asPoints(this.notes())));
    if (wanted.nodes) outputs.push(layerOutput(input, 'nodes', wanted.nodes, nodes));
    if (wanted.dropped) outputs.push(layerOutput(input, 'dropped', wanted.dropped, dropped));
    return outputs;
  }

  private notes() {
    return notesInOrder<Change>(this.input, this.mended, this.mended.islands, rankOfChange);
  }

  private linesOutput(ids: NodeIds | undefined): Output {
    const { stages, plan } = this.input;
    const { output: path, layer } = this.wanted;
    const { asText, others, columns } = this.writing;
    const mendedParts = this.mended.parts.length;
    const passing = (others ? plan.chunks.slice(1) : []).map(
      (_, chunk): Part => ({ file: stages.folder.read(`others-${chunk}`), superseded: new Set() }),
    );
    const parts = [...this.mended.parts, ...passing.filter(({ file }) => file.has('lines'))];
    function* sheets(): Generator<Sheet> {
      const report = stages.track('writing', plan.chunks.length - 1);
      for (const sheet of sheetsOf(parts, 'lines', plan.chunks)) {
        yield sheet;
        report(sheet.chunksDone);
      }
    }
    function* texts(): Generator<Uint8Array> {
      const print = featurePrinter(plan.members);
      for (const sheet of sheets())
        for (let n = 0; n < sheet.size; n++)
          yield sheet.part(n) < mendedParts ? sheet.bytes(n) : Buffer.from(print(sheet.value<LineRecord>(n)[0]));
    }
    function* features(): Generator<AnyFeature> {
      for (const sheet of sheets()) {
        for (let n = 0; n < sheet.size; n++) {
          const [feature, from, to] = sheet.value<LineRecord>(n);
          if (ids && feature.properties && from !== undefined) {
            put(feature.properties, columns.source as string, ids.of(sheet.part(n), from));
            put(feature.properties, columns.target as string, ids.of(sheet.part(n), to as number));
          }
          yield feature;
        }
      }
    }
    const members = this.members();
    if (asText) return { path, chunks: framed(members, texts(), path) };
    const onWarning = (message: string): void => stages.warn(message);
    return featureOutput(
      path,
      { members, batches: () => inBatches(features()) },
      { layer: schemaOf(members).layer ?? layer, onWarning },
    );
  }

  private members(): Record<string, unknown> {
    const { example, whole, plan } = this.input;
    const { asText, others } = this.writing;
    const foreign = example.getAttribute('foreign');
    if (!foreign?.extent) return { type: 'FeatureCollection', ...foreign?.members };
    const extent = new Extent(foreign.members.bbox);
    for (const values of others ? whole.extents[1] : []) extent.merge(values);
    for (const part of this.mended.parts) {
      if (part.superseded.size === 0) for (const values of part.file.about.span) extent.merge(values);
      // A line that was given again may have been wrong, and the furthest out.
      for (const sheet of part.superseded.size > 0 ? sheetsOf([part], 'lines', plan.chunks) : []) {
        for (let n = 0; n < sheet.size; n++) {
          const { geometry } = asText ? sheet.value<AnyFeature>(n) : sheet.value<LineRecord>(n)[0];
          for (const list of positionLists(geometry)) extent.add(list);
        }
      }
    }
    return { type: 'FeatureCollection', ...membersFor(foreign, extent) };
  }
}
