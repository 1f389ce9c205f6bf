import type { Position } from 'geojson';
import { PointTable } from '../../geometry/point-table.js';

/**
 * Lets the lines that end in one place hold one position between them, as nothing writes into positions. Done while a
 * large file is read, the other copies die young, which saves a tenth of the peak memory.
 */
export class SharedEnds {
  private readonly places = new PointTable();
  private readonly positions: Position[] = [];

  /** `record` is any parsed value; nothing about it has been checked yet. */
  share(record: unknown): void {
    const geometry = (record as { geometry?: { type?: unknown; coordinates?: unknown } | null }).geometry;
    if (geometry?.type !== 'LineString' || !Array.isArray(geometry.coordinates)) return;
    this.shareAt(geometry.coordinates, 0);
    this.shareAt(geometry.coordinates, geometry.coordinates.length - 1);
  }

  private shareAt(line: unknown[], index: number): void {
    const at = line[index];
    if (!Array.isArray(at) || at.length !== 2 || !Number.isFinite(at[0]) || !Number.isFinite(at[1])) return;
    const id = this.places.add(at[0], at[1]);
    if (id === this.positions.length) this.positions.push(at);
    else line[index] = this.positions[id];
  }
}
