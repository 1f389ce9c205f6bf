// Where things are in a CSV file. The first geometry is the landmark: the separator is the one that leaves it whole in
// a cell, among rows of one width, and the header is the row above it that names its column. Rows before that are a title.

import { NetmendError } from '../../support/errors.js';
import { type GeometryColumn, isGeometryName } from '../geometry/choose-column.js';
import { GeometryNotes } from '../geometry/notes.js';
import { looksLikeGeometry, readGeometryText } from '../geometry/read-text.js';
import { MAX_TOKEN_LENGTH } from '../input/limits.js';
import { isMissing } from './cells.js';
import { type Cell, type Row, RowSplitter } from './rows.js';

export interface Landmark extends Omit<GeometryColumn, 'name'> {
  index: number;
  /** The code that its first value gives, in EWKT or EWKB. */
  srid?: number;
}

export interface Layout {
  separator: string;
  /** The rows above the header. */
  title: Row[];
  header: Row | undefined;
  width: number;
  /** The columns that hold geometries. */
  geometries: Landmark[];
  /** Where there are none: the columns of a point's x and y. */
  axes?: [x: number, y: number];
}

const SEPARATORS = [',', ';', '\t', '|'];
const FIRST_SAMPLE = 2 ** 15;
/** Where so many rows have no geometry, the header's names must tell. */
const ENOUGH_ROWS = 10_000;
const ROWS_COMPARED = 50;
const AXIS_NAMES = [
  [/^(?:lon|long|lng|longitude)$/i, /^(?:lat|latitude)$/i],
  [/^(?:x|point_x|x_?coord|easting)$/i, /^(?:y|point_y|y_?coord|northing)$/i],
];

export const isGeometry = (cell: Cell | undefined): cell is string => !!cell && looksLikeGeometry(cell);
const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

function landmarkOf(cell: string, index: number): Landmark {
  const notes = new GeometryNotes();
  try {
    return { index, types: [String(readGeometryText(cell, notes).type)], srid: [...notes.srids][0] };
  } catch (error) {
    // The reader says what is wrong with it, and where.
    if (!(error instanceof NetmendError)) throw error;
    return { index, types: [] };
  }
}

function landmarksIn(rows: Row[]): Landmark[] {
  const found = new Map<number, Landmark>();
  for (const { cells } of rows) {
    for (const [index, cell] of cells.entries())
      if (!found.has(index) && isGeometry(cell)) found.set(index, landmarkOf(cell, index));
  }
  // Text such as "Point (north)" opens as WKT does.
  const sound = [...found.values()].filter(({ types }) => types.length > 0);
  return (sound.length > 0 ? sound : [...found.values()]).sort((a, b) => a.index - b.index);
}

function byGeometry(rows: Row[]): Omit<Layout, 'separator' | 'title' | 'width'> | undefined {
  const first = rows.findIndex(({ cells }) => cells.some(isGeometry));
  if (first < 0) return undefined;
  const column = rows[first].cells.findIndex(isGeometry);
  const above = rows.slice(0, first).filter(({ cells }) => cells[column] && !isMissing(cells[column]));
  const header =
    above.find(({ cells }) => isGeometryName(cells[column] as string)) ??
    above.find((row) => filled(row) > 1 && 2 * filled(row) > rows[first].cells.length) ??
    above.at(-1);
  // In a row with too few cells, a geometry may be out of place.
  const whole = rows
    .slice(first, first + ROWS_COMPARED)
    .filter(({ cells }) => cells.length >= rows[first].cells.length);
  return { header, geometries: landmarksIn(whole) };
}

function byNames(rows: Row[]): Omit<Layout, 'separator' | 'title' | 'width'> | undefined {
  for (const header of rows.slice(0, ROWS_COMPARED)) {
    const names = header.cells.map((cell) => cell ?? '');
    for (const patterns of AXIS_NAMES) {
      const [x, y] = patterns.map((pattern) => names.findIndex((name) => pattern.test(name)));
      if (x >= 0 && y >= 0) return { header, geometries: [], axes: [x, y] };
    }
    const index = names.findIndex(isGeometryName);
    if (index >= 0) return { header, geometries: [{ index, types: [] }] };
  }
  return undefined;
}

interface Trial {
  separator: string;
  rows: Row[];
  error?: NetmendError;
}

function trial(separator: string, sample: string, whole: boolean): Trial {
  const rows: Row[] = [];
  try {
    return { separator, rows: new RowSplitter(separator).split(sample, whole, rows) };
  } catch (error) {
    if (!(error instanceof NetmendError)) throw error;
    return { separator, rows, error };
  }
}

function best(trials: Trial[], find: typeof byGeometry): Layout | undefined {
  const scored = trials.flatMap(({ separator, rows }) => {
    const found = find(rows);
    if (!found) return [];
    const at = found.header ? rows.indexOf(found.header) : 0;
    const width = rows[at].cells.length;
    // A geometry beyond the header has no column, and the reader refuses its row.
    found.geometries = found.geometries.filter(({ index }) => index < width);
    if (!found.axes && found.geometries.length === 0) return [];
    const below = rows.slice(at + 1, at + 1 + ROWS_COMPARED);
    const even = below.filter(({ cells }) => cells.length === width).length / (below.length || 1);
    const sound = found.geometries.some(({ types }) => types.length > 0);
    // In this order: a geometry that reads, a header, even rows, many columns.
    const score = 4 * Number(sound) + 2 * Number(found.header !== undefined) + even + width / 2 ** 20;
    return [{ score, layout: { separator, title: rows.slice(0, at), width, ...found } }];
  });
  return scored.sort((a, b) => b.score - a.score)[0]?.layout;
}

/** Its errors are clauses that follow the name of the file. */
export async function findLayout(texts: AsyncIterator<string>): Promise<Layout> {
  let text = '';
  let ended = false;
  for (let size = FIRST_SAMPLE; ; size *= 4) {
    while (!ended && text.length <= size) {
      const next = await texts.next();
      if (next.done) ended = true;
      else text += next.value;
    }
    const trials = SEPARATORS.map((separator) => trial(separator, text.slice(0, size), ended));
    const enough = ended || size > MAX_TOKEN_LENGTH || trials.some(({ rows }) => rows.length > ENOUGH_ROWS);
    const layout = best(trials, byGeometry) ?? (enough ? best(trials, byNames) : undefined);
    if (layout) return layout;
    if (!enough) continue;
    if (trials.every(({ error }) => error)) throw trials[0].error;
    const [names] = trials.map(({ rows }) => rows[0]?.cells ?? []).sort((a, b) => b.length - a.length);
    const start = JSON.stringify(names.slice(0, 12).join(', ').slice(0, 200));
    throw new NetmendError(`has no column of WKT or hexadecimal WKB, and no x and y. Its first row is ${start}`);
  }
}
