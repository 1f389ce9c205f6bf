// Text to rows of cells, by RFC 4180 with any separator and any line end. Spaces around a cell are dropped, and those
// within quotes stay. Nothing between two separators is null, and "" is empty text.
//
// csv-parse tells these two apart only through a callback for each cell, and without that it already takes as long for
// a city as the GeoJSON reader does. Finding the types of the columns takes two passes.

import { NetmendError, quote } from '../../support/errors.js';
import { MAX_TOKEN_LENGTH } from '../input/limits.js';

export type Cell = string | null;

export interface Row {
  /** Where it starts, from 1. */
  line: number;
  /** The last cell is in quotes. */
  quoted: boolean;
  cells: Cell[];
}

const [TAB, LF, CR, SPACE, QUOTE] = [...'\t\n\r "'].map((character) => character.charCodeAt(0));
const MAX_CELLS = 2 ** 15;

/** Its errors are clauses that follow the name of the file. */
export class RowSplitter {
  private rest = '';
  private line = 1;
  private readonly separator: number;

  constructor(separator: string) {
    this.separator = separator.charCodeAt(0);
  }

  /** The length of the row that has been begun. */
  get pending(): number {
    return this.rest.length;
  }

  /** Adds the rows that `chunk` completes, without the empty ones. After an error, `rows` has those before it. */
  split(chunk: string, last: boolean, rows: Row[] = []): Row[] {
    // With a line end after the last row, every row has one. A CR at the end may be half of one.
    // One more character lies beyond the end, since reading past a string makes V8 give up its fast code.
    const text = [this.rest, chunk, last ? '\n' : '', '\0'].join('');
    const end = text.length - (text.endsWith('\r\0') ? 2 : 1);
    let at = 0;
    while (at < end) {
      const row: Row = { line: this.line, quoted: true, cells: [] };
      const lineEnd = this.row(text, at, end, row);
      if (lineEnd >= end) {
        this.line = row.line;
        break;
      }
      at = lineEnd + (text.charCodeAt(lineEnd) === CR && text.charCodeAt(lineEnd + 1) === LF ? 2 : 1);
      this.line++;
      if (row.cells.some(Boolean)) rows.push(row);
    }
    this.rest = text.slice(at, -1);
    if (last && this.rest)
      throw new NetmendError(`is cut off: a quote in the row at line ${this.line} is never closed`);
    if (this.rest.length > MAX_TOKEN_LENGTH)
      throw new NetmendError(`has a row of more than 64 MiB at line ${this.line}, or a quote that is never closed`);
    return rows;
  }

  /** Fills `row`, and returns the place of the row's line end, or `end` if the text stops before it. */
  private row(text: string, start: number, end: number, row: Row): number {
    const { cells } = row;
    const { separator } = this;
    const isPadding = (code: number): boolean => code === SPACE || (code === TAB && separator !== TAB);
    for (let at = start; ; at++) {
      while (isPadding(text.charCodeAt(at))) at++;
      const first = at;
      let code = text.charCodeAt(at);
      row.quoted = code === QUOTE;
      if (row.quoted) {
        at = text.indexOf('"', at + 1);
        while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
        if (at < 0) return end;
        const cell = text.slice(first + 1, at++);
        cells.push(cell.includes('"') ? cell.replaceAll('""', '"') : cell);
        if (cell.includes('\n') || cell.includes('\r')) this.line += cell.split(/\r\n?|\n/).length - 1;
        while (isPadding(text.charCodeAt(at))) at++;
        code = text.charCodeAt(at);
      } else {
        while (at < end && code !== separator && code !== LF && code !== CR) code = text.charCodeAt(++at);
        let last = at;
        while (last > first && isPadding(text.charCodeAt(last - 1))) last--;
        cells.push(last > first ? text.slice(first, last) : null);
      }
      if (at >= end || code === LF || code === CR) return at;
      if (code !== separator) {
        const found = quote(text.slice(at, at + 20));
        throw new NetmendError(`has ${found} after a closing quote at line ${this.line}. Double a quote within quotes`);
      }
      if (cells.length === MAX_CELLS) throw new NetmendError(`has more than ${MAX_CELLS} cells at line ${this.line}`);
    }
  }
}
