import type { Finding } from '../../analysis/finding.js';
import { plan } from '../../geometry/positions.js';
import type { EdgeAttributes } from '../../network/types.js';
import type { Change } from '../../repairs/change.js';
import type { Line, Scene } from '../scene/scene.js';
import { gridFor, type PackedLine, type PackedMark, type PackedTable, packPath, type ReportData } from './data.js';
import { valueText } from './value-text.js';

/** A list that holds each item once. */
class Pool<Item> {
  readonly items: Item[] = [];
  private readonly indices = new Map<string, number>();

  indexOf(item: Item): number {
    const key = String(item);
    if (!this.indices.has(key)) this.indices.set(key, this.items.push(item) - 1);
    return this.indices.get(key) as number;
  }
}

function remarkOf(mark: Change | Finding): string {
  if ('reason' in mark) return `${mark.reason}${mark.mendable ? ' A repair would mend it.' : ''}`;
  return mark.differed?.length ? `These properties differed: ${mark.differed.join(', ')}.` : '';
}

export function pack({ frame, box, before, after, points, groups }: Scene, listed: ReportData['listed']): ReportData {
  const grid = gridFor(box);
  const texts = new Pool<string>();
  const tables = new Pool<PackedTable>();
  const tableOf = ({ id, properties }: Pick<EdgeAttributes, 'id' | 'properties'>): number => {
    const cells = [id ?? '', ...Object.entries(properties ?? {}).flat()];
    return tables.indexOf(cells.map((cell) => texts.indexOf(valueText(cell))));
  };
  const brief = (distance: number): number => Number(distance.toPrecision(7));
  const packLine = ({ path, degrees, tone, component, oneway, attributes }: Line): PackedLine => [
    packPath(path, grid),
    degrees,
    tone,
    component,
    brief(attributes.length),
    attributes.sources,
    tableOf(attributes),
    oneway ? 1 : 0,
  ];
  const packMark = (mark: Change | Finding): PackedMark => [
    plan(mark.at),
    mark.sources,
    typeof mark.distance === 'number' ? brief(mark.distance) : null,
    texts.indexOf(remarkOf(mark)),
  ];
  return {
    frame,
    box,
    grid,
    before: before?.map(packLine),
    after: after.map(packLine),
    points: points.map((point) => [point.at, tableOf(point)]),
    groups: groups.map((group) => ({ ...group, marks: group.marks.map(packMark) })),
    listed,
    tables: tables.items,
    texts: texts.items,
  };
}
