import type { Position } from 'geojson';
import { PointTable } from '../../geometry/point-table.js';
import type { Stroke } from './scene.js';

export interface Dot {
  at: Position;
  degree: number;
}

function* endsOf(lines: Stroke[]): Iterable<Dot> {
  for (const { path, degrees } of lines) {
    yield { at: path[0], degree: degrees[0] };
    yield { at: path[path.length - 1], degree: degrees[1] };
  }
}

/** Each node of `lines` once, leaving out those that `others` has too. */
export function nodesOf(lines: Stroke[], others: Stroke[] = []): Dot[] {
  const seen = new PointTable(lines.length + others.length);
  let count = 0;
  const isNew = ({ at }: Dot): boolean => {
    if (seen.add(at[0], at[1]) < count) return false;
    count++;
    return true;
  };
  for (const end of endsOf(others)) isNew(end);
  return [...endsOf(lines)].filter(isNew);
}
