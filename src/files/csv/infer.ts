// The types of the columns of a file without a .csvt. A column has a type only if every one of its cells does, and text
// that could mean two things stays text.

import type { ColumnType } from '../../geojson/schema.js';
import { quote } from '../../support/errors.js';
import { isMissing, readDate, readDateTime } from './cells.js';
import { integerOf, isFormatted, type Mark, plainInteger, respell } from './numbers.js';

export interface Inferred {
  type: ColumnType;
  mark?: Mark;
  /** Why what looks like numbers stays text: a clause to follow the name of the file. */
  doubt?: string;
}

/** The cells of a column so far, read as numbers with one decimal mark. */
class NumberReading {
  holds = true;
  fractions = false;
  /** Some integer is beyond 2^31, or beyond 2^53. */
  wide = false;
  exact = false;

  constructor(readonly mark: Mark) {}

  add(text: string): void {
    const digits = respell(text, this.mark);
    const isFraction = digits !== undefined && /[.e]/i.test(digits);
    const value = digits && (isFraction ? Number(digits) : integerOf(digits));
    if (value === undefined || !Number.isFinite(Number(value))) this.holds = false;
    this.fractions ||= isFraction;
    this.wide ||= Math.abs(Number(value)) >= 2 ** 31;
    this.exact ||= typeof value === 'bigint';
    if (this.fractions && this.exact) this.holds = false;
  }
}

export class ColumnEvidence {
  readonly point = new NumberReading('.');
  readonly comma = new NumberReading(',');
  /** The first cell with a point or a comma in it. */
  marked: string | undefined;
  /** The first number with a sign of currency or the like. */
  formatted: string | undefined;
  values = 0;
  private wide = false;
  private spaced = false;
  private boolean = true;
  private date = true;
  private datetime = true;
  private text = false;

  add(cell: string): void {
    if (this.text) return;
    const plain = plainInteger(cell);
    if (plain < 0 && isMissing(cell)) return;
    this.values++;
    if (plain >= 0) {
      this.boolean = this.date = this.datetime = false;
      this.wide ||= plain >= 2 ** 31;
      return;
    }
    if (isFormatted(cell)) {
      this.formatted ??= cell;
      return;
    }
    if (this.point.holds) this.point.add(cell);
    if (this.comma.holds) this.comma.add(cell);
    if (this.marked === undefined && /[.,．，]/.test(cell)) this.marked = cell.normalize('NFKC');
    this.spaced ||= cell.includes(' ');
    this.boolean &&= /^(?:true|false)$/i.test(cell);
    this.date &&= readDate(cell) !== undefined;
    this.datetime &&= readDateTime(cell) !== undefined;
    this.text = !(this.point.holds || this.comma.holds || this.boolean || this.date || this.datetime);
  }

  /** The decimal mark that this column proves, if any. */
  get proof(): Mark | undefined {
    if (this.point.holds === this.comma.holds) return undefined;
    return this.point.holds ? '.' : ',';
  }

  /** With this reading of its numbers, if they are to be read. */
  typeWith(reading: NumberReading | undefined): Inferred {
    if (this.values === 0 || this.text || this.formatted) return { type: 'text' };
    // Groups of digits with spaces and no fraction are as often postcodes or telephone numbers.
    if (!reading?.holds || (this.spaced && !reading.fractions))
      return { type: this.boolean ? 'boolean' : this.date ? 'date' : this.datetime ? 'datetime' : 'text' };
    return { type: reading.fractions ? 'float64' : this.wide || reading.wide ? 'int64' : 'int32', mark: reading.mark };
  }
}

/**
 * 1.234 is a fraction unless the file has decimal commas. A lone comma is a decimal mark where it does not separate the
 * cells and the file has no decimal points. Elsewhere 1,5 may be a list of two routes, and 1,234 also a thousand.
 */
function readingOf(
  column: ColumnEvidence,
  proven: Set<Mark | undefined>,
  separator: string,
): NumberReading | undefined {
  const { point, comma, marked, proof } = column;
  if (marked === undefined || proof === '.') return point;
  if (proof === undefined && marked.includes('.')) return proven.has(',') && !proven.has('.') ? undefined : point;
  if (proven.has('.')) return undefined;
  return separator === ';' || (separator !== ',' && proven.has(',')) ? comma : undefined;
}

export function inferTypes(columns: ColumnEvidence[], names: string[], separator: string): Inferred[] {
  const proven = new Set(columns.map(({ proof }) => (proof === ',' && separator === ',' ? undefined : proof)));
  return columns.map((column, index) => {
    const reading = readingOf(column, proven, separator);
    const inferred = column.typeWith(reading);
    if ((reading && !column.formatted) || !(column.point.holds || column.comma.holds)) return inferred;
    const reason = column.formatted
      ? `${quote(column.formatted)} is no plain number.`
      : `${quote(column.marked)} can mean more than one thing. A .csvt file can give its type.`;
    return { ...inferred, doubt: `has ${quote(names[index])} read as text, since ${reason}` };
  });
}
