// The value of a cell in the type of its column.

import type { ColumnType } from '../../geojson/schema.js';
import { isDate, parseJsonCell } from '../table/columns.js';
import { parseJSONText } from '../table/parse-json.js';
import { unguard } from './formulas.js';
import { integerOf, type Mark, plainInteger, respell } from './numbers.js';

/** Gives undefined for text that is not of its type. */
export type CellReader = (text: string) => unknown;

/** How R, pandas, spreadsheets and databases write no value. In a column of text, these are text. */
const MISSING = new Set(['NA', 'N/A', 'n/a', 'NaN', 'nan', 'NULL', 'null', '<Null>', 'None', '\\N', '-', '']);
const SPREADSHEET_ERROR = /^#(?:N\/A|(?:DIV\/0|VALUE|REF|NUM|NULL)!|NAME\?)$/;

export const isMissing = (text: string): boolean =>
  text[0] === '#' ? SPREADSHEET_ERROR.test(text) : text.length < 7 && MISSING.has(text);

const DATE = /^(\d{4})([-/])(\d\d?)\2(\d\d?)$/;
const TIME = /^([01]?\d|2[0-3])(:[0-5]\d(?::[0-6]\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/;

/** Only with the year first: 01/02/2024 is two different days. */
export function readDate(text: string): string | undefined {
  const [, year, , month, day] = DATE.exec(text) ?? [];
  const date = year && `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return date && isDate(date) ? date : undefined;
}

function readTime(text: string): string | undefined {
  const [, hour, rest, zone = ''] = TIME.exec(text) ?? [];
  // GDAL and PostgreSQL give an offset in hours alone.
  const offset = zone === 'UTC' || zone === '+00' ? 'Z' : zone.length === 3 ? `${zone}:00` : zone;
  return hour && hour.padStart(2, '0') + rest + offset;
}

export function readDateTime(text: string): string | undefined {
  const at = text.search(/[ T]/);
  const date = at < 0 ? undefined : readDate(text.slice(0, at));
  const time = date && readTime(text.slice(at + 1));
  return time && `${date}T${time}`;
}

export function readBoolean(text: string): boolean | undefined {
  return /^(?:true|t|yes|y|1)$/i.test(text) ? true : /^(?:false|f|no|n|0)$/i.test(text) ? false : undefined;
}

/** A declared number may have what an inferred one may not: leading zeros, a plus sign, any exponent. */
function spelt(text: string, mark: Mark | undefined): string | undefined {
  if (mark) return respell(text, mark);
  if (/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text)) return text;
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return text[0] === '-' ? '-Infinity' : 'Infinity';
  return respell(text, ',') ?? respell(text, '.');
}

function readDecimal(text: string): number | string | undefined {
  if (!/^-?\d+(?:\.\d+)?$/.test(text)) return undefined;
  return String(Number(text)) === text.replace(/\.0*$|(\.\d*[1-9])0+$/, '$1') ? Number(text) : text;
}

/** `mark` is the decimal mark, where it was inferred. */
export function cellReader(type: ColumnType, mark?: Mark): CellReader {
  switch (type) {
    case 'int16':
    case 'int32':
    case 'int64':
      return (text) => {
        const plain = plainInteger(text);
        if (plain >= 0) return plain;
        // In a declared integer, 1,000 and 1.000 are no fractions.
        const grouped = !mark && /^-?[1-9]\d{0,2}(?:[.,]\d{3})+$/.test(text);
        const digits = grouped ? text.replace(/[.,]/g, '') : spelt(text, mark);
        return digits && integerOf(digits);
      };
    case 'float32':
    case 'float64':
      return (text) => {
        const digits = spelt(text, mark);
        return digits && Number(digits);
      };
    case 'decimal':
      return readDecimal;
    case 'boolean':
      return readBoolean;
    case 'date':
      return readDate;
    case 'time':
      return readTime;
    case 'datetime':
      return readDateTime;
    case 'json':
      return (text) => parseJsonCell(unguard(text), parseJSONText);
    case 'binary':
    case 'text':
      return unguard;
  }
}
