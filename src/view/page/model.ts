// The report's data, unpacked and indexed.

import Flatbush from 'flatbush';
import type { Position } from 'geojson';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';
import { closestPoint } from '../../geometry/segments.js';
import { spaces } from '../../geometry/space.js';
import { type PackedLine, type ReportData, unpackPath } from '../report/data.js';
import { project } from '../scene/frame.js';
import type { Group, Stroke } from '../scene/scene.js';

export interface Line extends Stroke {
  era: 'before' | 'after';
  length: number;
  sources: number[];
  table: number;
}

export interface Point {
  /** On the sheet. */
  at: Position;
  table: number;
}

export interface Mark {
  group: Group<Mark>;
  /** On the sheet. */
  at: Position;
  /** In the network's own coordinates. */
  position: Position;
  sources: number[];
  distance: number | null;
  remark: string;
}

export function distanceTo({ path }: Line, at: Position): number {
  let least = Infinity;
  for (let i = 1; i < path.length; i++) {
    const distance = spaces.planar.distance(at, closestPoint(spaces.planar, path[i - 1], path[i], at));
    if (distance < least) least = distance;
  }
  return least;
}

export class Layer {
  readonly lines: Line[];
  private readonly index?: Flatbush;

  constructor(era: Line['era'], packed: PackedLine[], grid: number) {
    this.lines = packed.map(([steps, degrees, tone, component, length, sources, table, oneway]) => {
      const path = unpackPath(steps, grid);
      return { era, path, degrees, tone, component, length, sources, table, oneway: oneway === 1 };
    });
    if (packed.length === 0) return;
    this.index = new Flatbush(packed.length);
    for (const { path } of this.lines) this.index.add(...extendBox(emptyBox(), path));
    this.index.finish();
  }

  /** In the order of the index, which keeps neighbours together. */
  within(box: Box): Line[] {
    return this.index?.search(...box).map((found) => this.lines[found]) ?? [];
  }
}

export class Model {
  readonly data: ReportData;
  readonly before?: Layer;
  readonly after: Layer;
  readonly points: Point[];
  readonly groups: Group<Mark>[];
  private readonly linesBySource = new Map<number, Line[]>();

  constructor(data: ReportData) {
    this.data = data;
    this.before = data.before && new Layer('before', data.before, data.grid);
    this.after = new Layer('after', data.after, data.grid);
    this.points = data.points.map(([at, table]) => ({ at, table }));
    this.groups = data.groups.map(({ role, kind, marks }) => {
      const group: Group<Mark> = { role, kind, marks: [] };
      group.marks = marks
        .map(([position, sources, distance, remark]) => {
          return { group, at: project(data.frame, position), position, sources, distance, remark: data.texts[remark] };
        })
        .sort((a, b) => (b.distance ?? 0) - (a.distance ?? 0));
      return group;
    });
    for (const line of (this.before ?? this.after).lines) {
      for (const source of line.sources) {
        if (!this.linesBySource.get(source)?.push(line)) this.linesBySource.set(source, [line]);
      }
    }
  }

  /** The lines of these input features, as they were before the repair if that is known. */
  linesOf(sources: number[]): Line[] {
    return [...new Set(sources.flatMap((source) => this.linesBySource.get(source) ?? []))];
  }

  idOf({ table }: Line | Point): string {
    return this.data.texts[this.data.tables[table][0]];
  }

  propertiesOf({ table }: Line | Point): [name: string, value: string][] {
    const cells = this.data.tables[table].map((id) => this.data.texts[id]);
    return Array.from({ length: cells.length >> 1 }, (_, row) => [cells[2 * row + 1], cells[2 * row + 2]]);
  }

  /** A test for marks whose features hold `words` in their id or properties, or have that index. */
  matcher(words: string): (mark: Mark) => boolean {
    const sought = words.trim().toLowerCase();
    if (!sought) return () => true;
    const inText = this.data.texts.map((text) => text.toLowerCase().includes(sought));
    const inTable = this.data.tables.map((table) => table.some((id) => inText[id]));
    return ({ sources }) =>
      sources.some(
        (source) => `#${source}` === sought || this.linesBySource.get(source)?.some(({ table }) => inTable[table]),
      );
  }
}
