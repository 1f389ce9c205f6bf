// Features as the rows of a table. A first pass over them finds columns that hold every value, so a writer knows all
// that its header needs before it starts, and never has to cut a value to fit.

import type { Geometry } from 'geojson';
import { fitsDegrees } from '../../geojson/choose-space.js';
import { checkedFeature } from '../../geojson/features.js';
import { type CoordinateSystem, columnsOf, type Schema, schemaOf } from '../../geojson/schema.js';
import type { Box } from '../../geometry/box.js';
import { quote } from '../../support/errors.js';
import type { AnyFeature, Batches } from '../batches.js';
import { systemOf } from '../crs/member.js';
import { ColumnSurvey, type FittedColumn, ID_COLUMN } from './columns.js';
import { listNames } from './names.js';
import { RARE_COLUMN, rareNames } from './rare-columns.js';
import { ShapeSurvey } from './shapes.js';

export interface Table {
  /** As it was read. The members below say what holds now. */
  schema: Schema;
  /** The name that was asked for. */
  layer: string | undefined;
  count: number;
  columns: FittedColumn[];
  /** A last column for the features' ids, if any has one. It is read back as their ids. */
  idColumn: FittedColumn | undefined;
  geometryTypes: Set<Geometry['type']>;
  /** Undefined where there is no position. */
  box: Box | undefined;
  z: boolean;
  m: boolean;
  /** The fewest numbers that a position has, which tells whether all have a Z or an M. */
  shortest: number;
  /** Null where it is unknown. */
  crs: CoordinateSystem | null;
  /** Each call starts again from the first feature. */
  batches(): Batches;
  warn(message: string): void;
}

export type Survey = Omit<Table, 'layer' | 'batches' | 'warn'> & {
  /** The properties that share a column. */
  rare: Set<string>;
};

export class TableSurvey {
  private count = 0;
  private readonly columns = new Map<string, ColumnSurvey>();
  private readonly ids = new ColumnSurvey();
  private readonly shapes = new ShapeSurvey();

  add(batch: AnyFeature[]): void {
    for (const feature of batch) {
      const { id, properties, geometry } = checkedFeature(feature, this.count++);
      this.ids.add(id);
      this.shapes.add(geometry);
      for (const name in properties) {
        let column = this.columns.get(name);
        if (!column) {
          column = new ColumnSurvey();
          this.columns.set(name, column);
        }
        column.add(properties[name]);
      }
    }
  }

  /** `warn` gets sentences without their subject, which is the output. */
  finish(members: Record<string, unknown>, mostColumns: number, warn: (message: string) => void): Survey {
    const schema = schemaOf(members);
    const declared = new Map(columnsOf(members).map((column) => [column.name, column]));
    // A column that the caller has taken off every feature is gone.
    const kept = [...declared.keys()].filter((name) => this.count === 0 || this.columns.has(name));
    const names = [...new Set([...kept, ...this.columns.keys()])];
    const uses = names.map((name) => ({
      name,
      count: this.columns.get(name)?.count ?? 0,
      declared: declared.has(name),
    }));
    const rare = rareNames(uses, this.count, mostColumns);
    if (rare.size > 0 && this.columns.has(RARE_COLUMN)) rare.add(RARE_COLUMN);
    for (const name of Array.isArray(schema.reals) ? schema.reals : []) this.columns.get(name)?.expectFractions();
    const columns = names
      .filter((name) => !rare.has(name))
      .map((name) => (this.columns.get(name) ?? new ColumnSurvey()).fit(name, declared.get(name), warn));
    if (rare.size > 0) {
      columns.push({ name: RARE_COLUMN, type: 'json', inferred: true });
      warn(
        `has the ${rare.size} least used of ${names.length} properties as JSON in the column "${RARE_COLUMN}": ${listNames([...rare])}.`,
      );
    }
    let idName = ID_COLUMN;
    while (this.columns.has(idName)) idName = `_${idName}`;
    if (this.ids.count > 0 && idName !== ID_COLUMN) warn(`has the features' ids in the column ${quote(idName)}.`);
    const idColumn = this.ids.count > 0 ? { ...this.ids.fit(idName, undefined, warn), holdsIds: true } : undefined;
    const shapes = this.shapes.finish(schema, warn);
    const crs = systemOf(members, !shapes.box || fitsDegrees(shapes.box));
    return { schema, count: this.count, columns, idColumn, ...shapes, crs, rare };
  }
}
