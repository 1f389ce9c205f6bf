// The rows below the header, which can be gone through more than once.

import { NetmendError } from '../../support/errors.js';
import { decode } from '../input/decode.js';
import type { InputFile } from '../input/input-file.js';
import { findLayout, isGeometry, type Layout } from './layout.js';
import { isRemark } from './remarks.js';
import { type Row, RowSplitter } from './rows.js';

/** Rows are split off in pieces of text this long, so that they die young. */
const PIECE_LENGTH = 2 ** 15;

/** Exports of fixed-width fields leave zeros after a text. A lost sector of a disk is longer. */
const PADDING = /(?<!\0)\0{1,255}(?=[",;\t|\r\n]|$)/g;

async function* texts(file: InputFile, encoding: string | undefined, warns: boolean): AsyncGenerator<string> {
  const head = file.read(0, Math.min(file.size, 1024));
  const events = warns ? file : { warn() {}, progress() {} };
  for await (const text of decode(file.chunks(), head, file.path, events, encoding)) {
    const bare = text.includes('\0') ? text.replace(PADDING, '') : text;
    if (bare.includes('\0')) throw new NetmendError(`${file.name} is damaged: it has zero bytes, which no text has.`);
    // DOS ends a file with Ctrl-Z.
    yield bare.endsWith('\x1a') ? bare.slice(0, -1) : bare;
  }
}

/** Puts the file's name in front of an error that is a clause. */
function named(error: unknown, file: InputFile): unknown {
  const isClause = error instanceof NetmendError && /^(?:has|is) /.test(error.message);
  return isClause && !error.message.startsWith(file.name) ? new NetmendError(`${file.name} ${error.message}.`) : error;
}

/** Tells the rows of data from the others, in one pass, and refuses those whose cells are out of place. */
class RowFilter {
  /** The lines that were left out as remarks. */
  readonly remarks: number[] = [];
  private count = 0;
  private ragged = false;
  private readonly needed: number;
  private readonly located: number[];

  constructor(
    private readonly layout: Layout,
    private readonly hasRemarks: boolean,
  ) {
    const { header, width, axes, geometries } = layout;
    this.needed = header ? header.cells.findLastIndex((name) => name !== null) + 1 : width;
    this.located = axes ?? geometries.map(({ index }) => index);
  }

  isData(row: Row, isEnded: boolean): boolean {
    const { line, cells } = row;
    const { header, width, separator } = this.layout;
    if (header && line <= header.line) return false;
    // Nearly every row: as wide as the header, with a geometry.
    if (cells.length === width && cells[this.located[0]]?.endsWith(')') && cells[0] !== header?.cells[0]) {
      this.count++;
      return true;
    }
    // Files that were joined end to end repeat their header.
    if (header?.cells.every((name, index) => name === cells[index])) return false;
    if (cells.length > width && cells.slice(width).some(Boolean)) {
      const advice = `A cell with ${JSON.stringify(separator)} in it needs quotes`;
      throw new NetmendError(`has ${cells.length} cells at line ${line}, but ${width} columns. ${advice}`);
    }
    const isLocated = this.located.some((index) => /\d|empty/i.test(cells[index] ?? ''));
    if (!isLocated && this.hasRemarks && !cells.some(isGeometry) && isRemark(row, width, this.count === 0, isEnded)) {
      this.remarks.push(line);
      return false;
    }
    if (cells.length < this.needed) {
      // Some programs leave out the empty cells at the end of a row.
      if (!isEnded && !this.ragged)
        throw new NetmendError(`is cut off: line ${line} has ${cells.length} of ${width} cells`);
      if (!isLocated && cells.some(isGeometry))
        throw new NetmendError(
          `has a geometry in the wrong column at line ${line}, which has ${cells.length} of ${width} cells`,
        );
      this.ragged = true;
    }
    this.count++;
    return true;
  }
}

export class CsvFile {
  /** A file with a .csvt comes from a GIS, and has only data. */
  hasRemarks = true;

  private constructor(
    private readonly file: InputFile,
    private readonly encoding: string | undefined,
    readonly layout: Layout,
  ) {}

  static async open(file: InputFile, encoding: string | undefined): Promise<CsvFile> {
    try {
      return new CsvFile(file, encoding, await findLayout(texts(file, encoding, false)));
    } catch (error) {
      throw named(error, file);
    }
  }

  /** Only one of the passes `warns`. */
  async *rows(warns: boolean): AsyncGenerator<Row[]> {
    const splitter = new RowSplitter(this.layout.separator);
    const filter = new RowFilter(this.layout, this.hasRemarks);
    let last = '';
    try {
      for await (const text of texts(this.file, this.encoding, warns)) {
        last = text.at(-1) ?? last;
        for (let at = 0; at < text.length; ) {
          // A long row takes ever longer pieces, as each is split from the row's start.
          const piece = text.slice(at, at + Math.max(PIECE_LENGTH, splitter.pending));
          at += piece.length;
          yield splitter.split(piece, false).filter((row) => filter.isData(row, true));
        }
      }
      const unended = splitter.split('', true).filter((row) => filter.isData(row, false));
      // A GIS ends its last line, as a person may not.
      if (warns && !this.hasRemarks && unended.length > 0 && !/[\r\n]$/.test(last))
        this.file.warn(`${this.file.name} may be cut off: line ${unended[0].line} has no end.`);
      yield unended;
    } catch (error) {
      throw named(error, this.file);
    }
    const { remarks } = filter;
    if (!warns || remarks.length === 0) return;
    const lines = `line${remarks.length > 1 ? 's' : ''} ${remarks.slice(0, 5).join(', ')}${remarks.length > 5 ? ' and more' : ''}`;
    this.file.warn(`${this.file.name} has units, a total or a remark at ${lines}. That is left out.`);
  }
}
