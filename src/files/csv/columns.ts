// The names and types of the columns that become properties.

import type { Column } from '../../geojson/schema.js';
import { quote } from '../../support/errors.js';
import type { InputFile } from '../input/input-file.js';
import { admitSignals } from '../output/interrupts.js';
import { type CellReader, cellReader } from './cells.js';
import type { CsvFile } from './csv-file.js';
import type { Declared } from './csvt.js';
import { unguard } from './formulas.js';
import { ColumnEvidence, inferTypes } from './infer.js';
import type { Layout } from './layout.js';

export interface Field {
  /** Its place in a row. */
  index: number;
  column: Column;
  read: CellReader;
}

const ROWS_BETWEEN_PAUSES = 200_000;

/** A column without a name gets GDAL's name for it, and a second of one name gets a number. */
export function namesOf({ header, width }: Layout, file: InputFile): string[] {
  const given = Array.from(
    { length: width },
    (_, index) => unguard(header?.cells[index] ?? '') || `field_${index + 1}`,
  );
  const reserved = new Set(given);
  const copies = new Map<string, number>();
  return given.map((name) => {
    let copy = (copies.get(name) ?? 0) + 1;
    while (copy > 1 && reserved.has(`${name}_${copy}`)) copy++;
    copies.set(name, copy);
    if (copy === 1) return name;
    if (copy === 2)
      file.warn(`${file.name} has two columns named ${quote(name)}. The second is ${quote(`${name}_2`)}.`);
    return `${name}_${copy}`;
  });
}

async function survey(csv: CsvFile, indexes: number[], file: InputFile): Promise<ColumnEvidence[]> {
  const evidence = indexes.map(() => new ColumnEvidence());
  if (indexes.length === 0) return evidence;
  let sincePause = 0;
  for await (const rows of csv.rows(false)) {
    for (const { cells } of rows) {
      for (let i = 0; i < indexes.length; i++) {
        const cell = cells[indexes[i]];
        if (cell) evidence[i].add(cell);
      }
    }
    sincePause += rows.length;
    if (sincePause < ROWS_BETWEEN_PAUSES) continue;
    sincePause = 0;
    file.progress('Reading: the types of the columns');
    await admitSignals();
  }
  return evidence;
}

/** Goes through the whole file first, unless the .csvt gives every type. */
export async function fieldsOf(
  csv: CsvFile,
  names: string[],
  declared: (Declared | undefined)[],
  geometry: number[],
  file: InputFile,
): Promise<Field[]> {
  const { header, separator } = csv.layout;
  const indexes = [...names.keys()].filter((index) => !geometry.includes(index));
  const open = indexes.filter((index) => declared[index] === undefined);
  const evidence = await survey(csv, open, file);
  const inferred = inferTypes(
    evidence,
    open.map((index) => names[index]),
    separator,
  );
  let next = 0;
  return indexes.flatMap((index): Field[] => {
    const name = names[index];
    const given = declared[index] === 'geometry' ? { type: 'text' as const } : declared[index];
    if (given) return [{ index, column: { name, ...given }, read: cellReader(given.type) }];
    const { values } = evidence[next];
    const { type, mark, doubt } = inferred[next++];
    // A separator at the end of each row makes no column.
    if (values === 0 && !header?.cells[index]) return [];
    if (doubt) file.warn(`${file.name} ${doubt}`);
    return [{ index, column: { name, type }, read: cellReader(type, mark) }];
  });
}
