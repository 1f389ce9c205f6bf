// Writes the lines that a task gives, as `toGeoJSON` would, but for the ids of their nodes, which only the whole knows.

import { featurePrinter } from '../../files/geojson/serialize.js';
import { type InputFeature, positionLists } from '../../geojson/features.js';
import { Extent } from '../../geojson/foreign.js';
import { lineFeature } from '../../geojson/to-geojson.js';
import { originOf } from '../../network/merge.js';
import type { Edge, NodeAttributes } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { put } from '../../properties/values.js';
import { spanOf } from '../partition/sort.js';
import type { Streams } from '../work/streams.js';
import type { Member } from './context.js';
import type { Fates } from './fates.js';
import type { Site, Writing } from './pass.js';
import type { Skeleton } from './skeleton.js';

/** The nodes, as the line is drawn, are numbered as in the task's skeleton. What is no line has none. */
export type LineRecord = [feature: InputFeature, from?: number, to?: number];
export type NodeRecord = [node: number, degree: number, attributes: NodeAttributes];

export interface LinesAbout {
  /** Where the collection has a `bbox`. */
  span: number[][];
}

interface Task {
  site: Site;
  workspace: Workspace;
  members: Member[];
  fates: Fates;
  skeleton: Skeleton;
  streams: Streams;
}

export class LineWriter {
  private readonly task: Task;
  private readonly extent: Extent | undefined;

  constructor(task: Task) {
    const { bbox } = task.site.plan.members;
    this.task = task;
    this.extent = bbox ? new Extent(bbox) : undefined;
  }

  about(): LinesAbout {
    return { span: this.extent ? spanOf(this.extent) : [] };
  }

  /** The nodes in the order in which the output meets them. */
  writeEnds(given: Edge[]): void {
    const { site, workspace, members, skeleton, streams } = this.task;
    const ends = streams.to('ends');
    const { writing } = site.pass.about;
    for (const { source: from, target: to, attributes } of given) {
      const { source } = members[attributes.sources[0]];
      ends.pair(source, skeleton.numberOf(from), skeleton.numberOf(to));
      for (const node of writing?.columns.source || writing?.nodes ? [from, to] : []) {
        const record: NodeRecord = [skeleton.numberOf(node), workspace.degree(node), workspace.nodeAttributes[node]];
        if (writing?.nodes || record[2].point) streams.to('nodes').value(source, record);
      }
    }
  }

  /** The edges and the islands are all of the task's, in the order of the input. */
  write(writing: Writing, edges: Edge[], islands: Edge[]): void {
    const { workspace, members, fates, streams } = this.task;
    const lines = streams.to('lines');
    const print = featurePrinter(this.task.site.plan.members);
    const write = (source: number, record: LineRecord): void => {
      if (this.extent) for (const list of positionLists(record[0].geometry)) this.extent.add(list);
      if (writing.asText) lines.text(members[source].source, print(record[0]));
      else lines.value(members[source].source, record);
    };
    const others = writing.others
      ? workspace.network.getAttribute('others').filter(({ source }) => fates.gives(source))
      : [];
    let next = 0;
    const writeOthersBefore = (source: number): void => {
      for (; next < others.length && others[next].source < source; next++)
        write(others[next].source, [others[next].feature]);
    };
    this.eachGiven(edges, (edge, feature) => {
      writeOthersBefore(edge.attributes.sources[0]);
      write(edge.attributes.sources[0], this.withColumns(edge, feature, writing.columns));
    });
    writeOthersBefore(Infinity);
    this.eachGiven(islands, ({ attributes }, feature) => {
      streams.to('dropped').value(members[attributes.sources[0]].source, feature);
    });
  }

  private eachGiven(edges: Edge[], visit: (edge: Edge, feature: InputFeature) => void): void {
    const idsGiven = new Set<number>();
    for (const edge of edges) {
      const { attributes } = edge;
      if (this.task.fates.gives(attributes.sources[0])) visit(edge, lineFeature(attributes, idsGiven));
      else if (attributes.id !== undefined) idsGiven.add(originOf(attributes));
    }
  }

  private withColumns(edge: Edge, feature: InputFeature, columns: Writing['columns']): LineRecord {
    const { members, skeleton } = this.task;
    const { reversed, length, sources } = edge.attributes;
    const add = (name: string | undefined, value: unknown): void => {
      if (name === undefined) return;
      feature.properties ??= {};
      put(feature.properties, name, value);
    };
    add(columns.source, null);
    add(columns.target, null);
    add(columns.length, length);
    add(columns.direction, edge.directed ? (reversed ? -1 : 1) : 0);
    if (columns.sources)
      add(
        columns.sources,
        sources.map((n) => members[n].source),
      );
    if (!columns.source) return [feature];
    const [from, to] = [skeleton.numberOf(edge.source), skeleton.numberOf(edge.target)];
    return reversed ? [feature, to, from] : [feature, from, to];
  }
}
