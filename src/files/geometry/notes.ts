import type { Dimensions } from './dimensions.js';

/** What the geometries of one layer have shown so far, beyond what GeoJSON holds. The readers fill it in. */
export class GeometryNotes implements Dimensions {
  z = false;
  m = false;
  /** Geometries with arcs, which became lines. */
  curves = 0;
  /** The codes that EWKB and EWKT give. */
  readonly srids = new Set<number>();
  private measuresAlone = false;

  see(z: boolean, m: boolean): void {
    this.z ||= z;
    this.m ||= m;
    this.measuresAlone ||= m && !z;
  }

  /** Tells a layer's schema the dimensions so far. */
  record(schema: Partial<Dimensions>): void {
    schema.z = this.z;
    schema.m = this.m;
  }

  /** Sentences that follow the name of the file. */
  warnings(): string[] {
    const warnings: string[] = [];
    if (this.curves > 0) {
      const count = this.curves === 1 ? '1 curve, which became a line' : `${this.curves} curves, which became lines`;
      warnings.push(`has ${count} of short straight segments.`);
    }
    if (this.z && this.measuresAlone) warnings.push('mixes lines with Z and lines with M alone, which get a Z of 0.');
    return warnings;
  }
}
