import type { Position } from 'geojson';
import KDBush from 'kdbush';
import type { Line } from './lines.js';

export interface Arm {
  line: number;
  atStart: boolean;
}

export interface Node {
  at: Position;
  arms: Arm[];
}

/** The nodes as a router finds them: where ends are identical. The seam of a lone ring is none. */
export function nodesOf(lines: Line[]): Node[] {
  const nodes = new Map<string, Node>();
  lines.forEach((vertices, line) => {
    for (const atStart of [true, false]) {
      const at = vertices[atStart ? 0 : vertices.length - 1];
      const key = `${at[0]} ${at[1]}`;
      if (!nodes.get(key)?.arms.push({ line, atStart })) nodes.set(key, { at, arms: [{ line, atStart }] });
    }
  });
  return [...nodes.values()].filter(({ arms }) => arms.length !== 2 || arms[0].line !== arms[1].line);
}

export function finder<Item extends { at: Position }>(items: Item[]): (at: Position, radius: number) => Item[] {
  const index = new KDBush(items.length);
  for (const { at } of items) index.add(at[0], at[1]);
  index.finish();
  return ([x, y], radius) => index.within(x, y, radius).map((i) => items[i]);
}
