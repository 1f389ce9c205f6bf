// What the geometries of a layer have in common: their types, their extent and their dimensions.

import type { Geometry, Position } from 'geojson';
import { positionLists } from '../../geojson/features.js';
import type { Schema } from '../../geojson/schema.js';
import { type Box, emptyBox, extendBox } from '../../geometry/box.js';

export class ShapeSurvey {
  private readonly geometryTypes = new Set<Geometry['type']>();
  private readonly box = emptyBox();
  private shortest = Infinity;
  private longest = 0;
  private hasHeights = false;

  add(geometry: Geometry | null | undefined): void {
    if (!geometry) return;
    this.geometryTypes.add(geometry.type);
    if (geometry.type === 'LineString') this.addPositions(geometry.coordinates ?? []);
    else for (const list of positionLists(geometry)) this.addPositions(list);
  }

  private addPositions(positions: Position[]): void {
    extendBox(this.box, positions);
    for (let i = 0; i < positions.length; i++) {
      const { length } = positions[i];
      if (length < this.shortest) this.shortest = length;
      if (length > this.longest) this.longest = length;
      if (length > 2 && positions[i][2] !== 0) this.hasHeights = true;
    }
  }

  finish(
    schema: Schema,
    warn: (message: string) => void,
  ): { geometryTypes: Set<Geometry['type']>; box: Box | undefined; z: boolean; m: boolean; shortest: number } {
    const { geometryTypes, box, shortest, longest } = this;
    if (longest === 0) return { geometryTypes, box: undefined, z: schema.z === true, m: schema.m === true, shortest };
    const m = longest > 3 || schema.m === true;
    const z = longest > 2 && (this.hasHeights || schema.z !== false);
    if (longest > 4) warn('has no place for the numbers of a position after x, y, Z and M. They are left out.');
    return { geometryTypes, box, z, m, shortest };
  }
}
