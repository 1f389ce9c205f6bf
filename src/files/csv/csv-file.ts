// The rows below the header, which can be gone through more than once.

import { NetmendError } from '../../support/errors.js';
import { decode } from '../input/decode.js';
import type { InputFile } from '../input/input-file.js';
import { findLayout, type Layout } from './layout.js';
import { type Row, RowSplitter } from './rows.js';

/** Rows are split off in pieces of text this long, so that they die young. */
const PIECE_LENGTH = 2 ** 15;

async function* texts(file: InputFile, encoding: string | undefined, warns: boolean): AsyncGenerator<string> {
  const head = file.read(0, Math.min(file.size, 1024));
  const events = warns ? file : { warn() {}, progress() {} };
  for await (const text of decode(file.chunks(), head, file.path, events, encoding)) {
    if (text.includes('\0')) throw new NetmendError(`${file.name} is damaged: it has zero bytes, which no text has.`);
    // DOS ends a file with Ctrl-Z.
    yield text.endsWith('\x1a') ? text.slice(0, -1) : text;
  }
}

/** Puts the file's name in front of an error that is a clause. */
function named(error: unknown, file: InputFile): unknown {
  const isClause = error instanceof NetmendError && /^(?:has|is) /.test(error.message);
  return isClause && !error.message.startsWith(file.name) ? new NetmendError(`${file.name} ${error.message}.`) : error;
}

export class CsvFile {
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

  /** Refuses a row with cells beyond the header's. Files that were joined end to end repeat their header. */
  private isData({ line, cells }: Row): boolean {
    const { header, width, separator } = this.layout;
    if (header && (line <= header.line || header.cells.every((name, index) => name === cells[index]))) return false;
    if (cells.length <= width || !cells.slice(width).some(Boolean)) return true;
    throw new NetmendError(
      `has ${cells.length} cells at line ${line}, but ${width} columns. A cell with ${JSON.stringify(separator)} in it needs quotes`,
    );
  }

  async *rows(warns: boolean): AsyncGenerator<Row[]> {
    const { separator, width, header } = this.layout;
    const splitter = new RowSplitter(separator);
    const needed = header ? header.cells.findLastIndex((name) => name !== null) + 1 : width;
    let ragged = false;
    try {
      for await (const text of texts(this.file, this.encoding, warns)) {
        for (let at = 0; at < text.length; ) {
          // A long row takes ever longer pieces, as each is split from the row's start.
          const piece = text.slice(at, at + Math.max(PIECE_LENGTH, splitter.pending));
          at += piece.length;
          const rows = splitter.split(piece, false).filter((row) => this.isData(row));
          ragged ||= rows.some(({ cells }) => cells.length < needed);
          yield rows;
        }
      }
      // Some programs leave out the empty cells at the end of a row. Only the last row, with no line end, is a cut.
      const last = splitter.split('', true).filter((row) => this.isData(row));
      const short = ragged ? undefined : last.find(({ cells }) => cells.length < needed);
      if (short) throw new NetmendError(`is cut off: line ${short.line} has ${short.cells.length} of ${width} cells`);
      yield last;
    } catch (error) {
      throw named(error, this.file);
    }
  }
}
