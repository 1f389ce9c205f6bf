import type { Geometry } from 'geojson';
import type { Column, CoordinateSystem, Schema } from '../../geojson/schema.js';
import { put } from '../../properties/values.js';
import { NetmendError, quote } from '../../support/errors.js';
import type { AnyFeature } from '../batches.js';
import { readPrj } from '../crs/prj.js';
import type { Reader, ReadOptions } from '../format.js';
import { chooseColumn, isGeometryName } from '../geometry/choose-column.js';
import { GeometryNotes } from '../geometry/notes.js';
import { readGeometryText } from '../geometry/read-text.js';
import type { InputFile } from '../input/input-file.js';
import { nullRow } from '../table/null-row.js';
import { cellReader, isMissing } from './cells.js';
import { type Field, fieldsOf, namesOf } from './columns.js';
import { CsvFile } from './csv-file.js';
import { type Declared, parseCsvt } from './csvt.js';
import type { Landmark, Layout } from './layout.js';
import type { Cell, Row } from './rows.js';

type GeometryReader = (cells: Cell[]) => Geometry | null;

function declaredTypes(file: InputFile, { header, width }: Layout): (Declared | undefined)[] | undefined {
  const bytes = file.sideFile('csvt');
  const types = bytes && parseCsvt(bytes);
  // A separator at the end of the header makes no column.
  const named = header ? header.cells.findLastIndex(Boolean) + 1 : width;
  if (!types || types.length === width || types.length === named) return types;
  file.warn(`${file.name} has ${width} columns, but its .csvt has ${types.length}. The types come from the values.`);
  return undefined;
}

function geometryColumn(
  { geometries, axes }: Layout,
  names: string[],
  declared: (Declared | undefined)[],
  file: InputFile,
  options: ReadOptions,
): Landmark | undefined {
  if (axes) return undefined;
  const marked = declared.flatMap((type, index) =>
    type === 'geometry' ? [geometries.find((each) => each.index === index) ?? { index, types: [] }] : [],
  );
  const columns = (marked.length > 0 ? marked : geometries)
    .map((column) => ({ ...column, name: names[column.index] }))
    .sort((a, b) => Number(isGeometryName(b.name)) - Number(isGeometryName(a.name)));
  return chooseColumn(columns, options, (clause) => file.warn(`${file.name} ${clause}`));
}

function pointReader(axes: number[]): GeometryReader {
  const readNumber = cellReader('float64');
  return (cells) => {
    const texts = axes.map((index) => cells[index] ?? '');
    if (texts.every(isMissing)) return null;
    const coordinates = texts.map(readNumber) as number[];
    if (!coordinates.every(Number.isFinite)) throw new NetmendError(`has ${quote(texts)} where x and y belong`);
    return { type: 'Point', coordinates };
  };
}

function shapeReader(index: number, notes: GeometryNotes): GeometryReader {
  return (cells) => {
    const text = cells[index]?.trim();
    const geometry = !text || isMissing(text) ? null : readGeometryText(text, notes);
    if (notes.srids.size > 1)
      throw new NetmendError(`has a second coordinate system: SRID ${[...notes.srids].join(' and ')}`);
    return geometry;
  };
}

function systemOf(file: InputFile, srid: number | undefined): CoordinateSystem | null {
  return srid ? { code: `EPSG:${srid}` } : (readPrj(file) ?? null);
}

function warnOfLayout({ title, header }: Layout, file: InputFile): void {
  if (!header) file.warn(`${file.name} has no header, so its columns are named field_1, field_2 and so on.`);
  // Excel's line that names the separator is no title.
  else if (title.some(({ cells }) => !/^sep=/i.test(cells[0] ?? '')))
    file.warn(`${file.name} has its header at line ${header.line}. What is above that is left out.`);
}

class FeatureReader {
  private readonly nulls: Record<string, unknown>;
  private readonly misfits = new Set<Column>();
  /** A program that quotes even a plain name quotes everything, and writes null as "". */
  private readonly empty: string | null;

  constructor(
    private readonly file: InputFile,
    private readonly fields: Field[],
    private readonly readGeometry: GeometryReader,
    header: Row | undefined,
  ) {
    this.nulls = nullRow(fields.map(({ column }) => column));
    this.empty = header?.quoted && /^[\p{L}\d][\p{L}\d_ :.-]*(?<! )$/u.test(header.cells.at(-1) ?? '') ? null : '';
  }

  private value({ column, read }: Field, text: string, line: number): unknown {
    if (text === '')
      return column.type === 'text' || column.type === 'json' || column.type === 'binary' ? this.empty : null;
    const value = read(text);
    if (value !== undefined) return value;
    if (isMissing(text)) return null;
    if (!this.misfits.has(column)) {
      this.misfits.add(column);
      const found = `${quote(text)} at line ${line}, which is not of the type that the .csvt gives ${quote(column.name)}`;
      this.file.warn(`${this.file.name} has ${found}. Such values stay text.`);
    }
    return text;
  }

  read({ line, cells }: Row): AnyFeature {
    const properties = { ...this.nulls };
    for (const field of this.fields) {
      const text = cells[field.index] ?? null;
      if (text !== null) put(properties, field.column.name, this.value(field, text, line));
    }
    try {
      return { type: 'Feature', properties, geometry: this.readGeometry(cells) };
    } catch (error) {
      throw error instanceof NetmendError
        ? new NetmendError(`${this.file.name}, line ${line}, ${error.message}.`)
        : error;
    }
  }
}

export const readCsv: Reader = async (file, options) => {
  const csv = await CsvFile.open(file, options.encoding);
  const { layout } = csv;
  warnOfLayout(layout, file);
  const names = namesOf(layout, file);
  const declared = declaredTypes(file, layout) ?? [];
  csv.hasRemarks = declared.length === 0;
  const shapes = geometryColumn(layout, names, declared, file, options);
  const fields = await fieldsOf(csv, names, declared, shapes ? [shapes.index] : (layout.axes ?? []), file);
  const notes = new GeometryNotes();
  const readGeometry = shapes ? shapeReader(shapes.index, notes) : pointReader(layout.axes ?? []);
  const reader = new FeatureReader(file, fields, readGeometry, layout.header);
  const schema: Schema = { columns: fields.map(({ column }) => column), crs: systemOf(file, shapes?.srid) };

  async function* batches(): AsyncGenerator<AnyFeature[]> {
    for await (const rows of csv.rows(true)) {
      const batch = rows.map((row) => reader.read(row));
      notes.record(schema);
      if (batch.length > 0) yield batch;
    }
    for (const warning of notes.warnings()) file.warn(`${file.name} ${warning}`);
  }

  return { schema, batches: batches() };
};
