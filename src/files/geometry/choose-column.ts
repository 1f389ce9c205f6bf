// A table may have several geometry columns, such as a line and its midpoint. One of them is the features' geometry.

import type { LayerKind, ReadOptions } from '../format.js';

export interface GeometryColumn {
  name: string;
  /** Names of the geometry types that it is known to hold, such as `MultiLineString Z`. */
  types: string[];
}

const KINDS: Record<LayerKind, RegExp> = { lines: /LineString/, polygons: /Polygon/, points: /Point/ };

/** What databases and GIS programs call the column. */
export function isGeometryName(name: string): boolean {
  return /^(?:(?:the_|wkb_|ogr_)?geo(?:m|metry|metrie|g|graphy)|_*e?wk[tb]|(?:geo[_ ]?)?shape)(?:[_ ]?e?wk[tb]|[_ ]geom)?$/i.test(
    name.trim(),
  );
}

/** The one that `layer` names, or else the first of the preferred kind, or else the first. */
export function chooseColumn<Column extends GeometryColumn>(
  columns: Column[],
  { layer, prefer = ['lines'] }: ReadOptions,
  warn: (clause: string) => void,
): Column {
  const named = columns.find(({ name }) => name === layer);
  if (named) return named;
  const mayHold = (kind: LayerKind, { types }: Column): boolean =>
    types.length === 0 || types.some((type) => KINDS[kind].test(type));
  const fitting = prefer.map((kind) => columns.filter((column) => mayHold(kind, column))).find(({ length }) => length);
  const [chosen, ...others] = fitting ?? columns;
  if (others.length > 0) {
    const names = others.map(({ name }) => JSON.stringify(name)).join(', ');
    warn(`has its geometry read from the column ${JSON.stringify(chosen.name)}. \`layer\` can name another: ${names}.`);
  }
  return chosen;
}
