// A sample of the places where lines end, with every end that is there. A place is in it when its hash is small enough,
// so the sample is the same whatever the order of the features, and samples of a file's parts can be put together.

import type { Position } from 'geojson';
import { hashPoint } from '../../geometry/point-table.js';
import type { Sample, SampledEnd, SampledLine } from '../../properties/evidence/sample.js';
import { isEmpty } from '../../properties/values.js';

const MOST_ENDS = 2048;

interface Entry extends SampledEnd {
  index: number;
  at: Position;
  hash: number;
}

/** Plain data, which can be sent to another thread. */
export interface EndSample {
  /** Only hashes below this are taken. It halves whenever there are too many. */
  bound: number;
  entries: Entry[];
}

export const emptySample = (): EndSample => ({ bound: 2 ** 30, entries: [] });

function thin(sample: EndSample): void {
  while (sample.entries.length > MOST_ENDS) {
    sample.bound = Math.floor(sample.bound / 2);
    sample.entries = sample.entries.filter(({ hash }) => hash < sample.bound);
  }
}

/** A feature of several parts starts with its first and ends with its last. */
export function offer(
  sample: EndSample,
  properties: SampledLine['properties'],
  parts: Position[][],
  index: number,
): void {
  const lastPart = parts[parts.length - 1];
  const start = parts[0][0];
  const end = lastPart[lastPart.length - 1];
  const startHash = hashPoint(start[0], start[1]) >>> 2;
  const endHash = hashPoint(end[0], end[1]) >>> 2;
  if (startHash >= sample.bound && endHash >= sample.bound) return;
  const line = { properties, parts };
  if (startHash < sample.bound) sample.entries.push({ line, atStart: true, index, at: start, hash: startHash });
  if (endHash < sample.bound) sample.entries.push({ line, atStart: false, index, at: end, hash: endHash });
  thin(sample);
}

export function combine(sample: EndSample, other: EndSample): void {
  sample.bound = Math.min(sample.bound, other.bound);
  sample.entries = sample.entries.concat(other.entries).filter(({ hash }) => hash < sample.bound);
  thin(sample);
}

export function evidenceIn({ entries }: EndSample): Omit<Sample, 'space'> {
  const sorted = entries.toSorted((a, b) => a.hash - b.hash || a.index - b.index);
  const places: Entry[][] = [];
  const lines = new Map<number, SampledLine>();
  for (const entry of sorted) {
    const last = places[places.length - 1];
    if (last && last[0].at[0] === entry.at[0] && last[0].at[1] === entry.at[1]) last.push(entry);
    else places.push([entry]);
    lines.set(entry.index, entry.line);
  }
  const columns = new Map<string, unknown[]>();
  for (const { properties } of lines.values()) {
    for (const name in properties) {
      const value = properties[name];
      const column = columns.get(name);
      if (!column) columns.set(name, isEmpty(value) ? [] : [value]);
      else if (!isEmpty(value)) column.push(value);
    }
  }
  return {
    lines: [...lines.values()],
    meetings: places.filter((ends) => ends.length > 1),
    columns,
    names: [...columns.keys()].sort(),
  };
}
