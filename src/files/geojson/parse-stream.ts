// Parses JSON of any length, window by window: one value or a sequence of them, with Python's NaN and with exact
// integers. The streaming parser holds the document together and finds faults. Blocks that lie whole within a window
// (see scan.ts), which is nearly every feature, reach it ready-made from JSON.parse, which is several times faster.

import { Tokenizer, TokenParser, TokenType } from '@streamparser/json';
import { NetmendError } from '../../support/errors.js';
import { MAX_ITEMS, MAX_TOKEN_LENGTH, MIB } from '../input/limits.js';
import { literalValue, parseBlock } from './parse-block.js';
import { closingQuote, Scanner, type Span } from './scan.js';
import { SharedEnds } from './shared-ends.js';

/** The separator of RFC 8142, and the byte-order marks of files that were joined with cat. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the separator is a control character
const BETWEEN_RECORDS = /[\x1e\ufeff]/g;

/** The list of features lies within the collection. */
const FEATURES_DEPTH = 2;

export class StreamParser {
  sawLiterals = false;
  private readonly scanner: Scanner;
  private readonly tokenizer = new Tokenizer();
  private readonly parser: TokenParser;
  /** The record that is being parsed, once it has a member or an item. */
  private open: unknown;
  private readonly records: unknown[] = [];
  private readonly sharedEnds: SharedEnds | undefined;
  /** The text that is not parsed yet, and where it starts. */
  private window = '';
  private line = 1;
  private column = 1;
  /** The text that follows the window. */
  private waiting: string[] = [];
  private waitingLength = 0;
  /** The arrays and objects that the parser has open. */
  private depth = 0;
  private bytesTokenized = 0;
  /** The tokenizer's offset of a token that the parser has refused. */
  private refusedAt: number | undefined;

  /** A parser that is `drained` holds on to nothing that it has handed over. */
  constructor(
    private readonly name: string,
    drained = false,
  ) {
    this.scanner = new Scanner(drained ? FEATURES_DEPTH : undefined);
    this.sharedEnds = drained ? undefined : new SharedEnds();
    this.parser = new TokenParser({ paths: drained ? ['$', '$.*', '$.features.*'] : ['$'], separator: '' });
    this.parser.onValue = ({ value, parent, stack }) => {
      if (stack.length === 0) this.records.push(value);
      this.open = stack.length > 1 ? stack[1].value : parent;
    };
    this.tokenizer.onToken = (info) => {
      this.refusedAt = info.offset;
      this.parser.write(info);
      this.refusedAt = undefined;
      if (info.token === TokenType.LEFT_BRACE || info.token === TokenType.LEFT_BRACKET) this.depth++;
      if (info.token === TokenType.RIGHT_BRACE || info.token === TokenType.RIGHT_BRACKET) this.depth--;
    };
    // Until its first value the tokenizer skips a byte-order mark, even inside an array. So give it one to throw away.
    this.feed('null', 0);
    this.records.pop();
  }

  write(text: string): void {
    this.waiting.push(text);
    this.waitingLength += text.length;
    // A long token stays in the window. Waiting until that doubles keeps it from being scanned over and over.
    const { length } = this.window;
    if (this.waitingLength >= Math.min(length, MAX_TOKEN_LENGTH - length)) this.advance();
  }

  private advance(): void {
    // Joining gives a flat string, which is faster to scan than what `+` gives.
    this.window = [this.window, ...this.waiting].join('');
    this.waiting = [];
    this.waitingLength = 0;
    const { blocks, literals, rest, excess } = this.scanner.scan(this.window);
    this.sawLiterals ||= literals.length > 0;
    let next = 0;
    const literalsBefore = (end: number): Span[] => {
      const first = next;
      while (next < literals.length && literals[next].end <= end) next++;
      return literals.slice(first, next);
    };
    let from = 0;
    for (const block of blocks) {
      // The comma between two features is not worth a call of the tokenizer.
      const afterComma = from > 0 && block.start === from + 1 && this.window[from] === ',';
      if (afterComma) this.pass({ token: TokenType.COMMA, value: ',' }, from);
      else this.tokenizeAround(literalsBefore(block.start), from, block.start);
      const inside = literalsBefore(block.end);
      const value = parseBlock(this.window, block, inside);
      if (value) this.sharedEnds?.share(value);
      if (value) this.insert(value, block.start);
      else this.tokenizeAround(inside, block.start, block.end);
      from = block.end;
    }
    this.tokenizeAround(literalsBefore(rest), from, rest);
    if (excess) throw this.pastLimit(excess, rest);
    if (this.records.length > MAX_ITEMS) throw this.pastLimit(`a sequence has more than ${MAX_ITEMS} records`, rest);
    if (this.window.length - rest > MAX_TOKEN_LENGTH) {
      throw this.pastLimit(`a single value is longer than ${MAX_TOKEN_LENGTH / MIB} MiB`, rest);
    }
    [this.line, this.column] = this.locate(rest);
    this.window = this.window.slice(rest);
  }

  /** Hands over the finished records, and a copy of the open one with the features that it has finished. */
  drain(): [finished: unknown[], open?: unknown] {
    const finished = this.records.splice(0);
    const open = this.open as Record<string, unknown> | undefined;
    const list = Array.isArray(open)
      ? open
      : (open?.type ?? 'FeatureCollection') === 'FeatureCollection' && open?.features;
    if (!Array.isArray(list) || list.length < 2) return [finished];
    // The last may be half parsed.
    const features = list.splice(0, list.length - 1);
    return [finished, list === this.open ? features : { ...open, features }];
  }

  /** The values at the top level: one for a document, several for a sequence. */
  end(): unknown[] {
    this.advance();
    const { length } = this.window;
    // A NaN or an Infinity that the cut has left unfinished is no fault of its own.
    const half = /-?(?:Na?N?|I[a-z]*)$/.exec(this.window.slice(-10))?.[0].length ?? 0;
    this.tokenize(0, this.depth > 0 ? length - half : length);
    let complete = this.depth === 0;
    try {
      if (complete) this.tokenizer.end();
    } catch {
      complete = false;
    }
    if (complete) return this.records;
    throw new NetmendError(`${this.name} is cut off: the JSON stops unfinished at ${this.describe(length)}.`);
  }

  private tokenizeAround(literals: Span[], start: number, end: number): void {
    let from = start;
    for (const literal of literals) {
      this.tokenize(from, literal.start);
      this.insert(literalValue(this.window.slice(literal.start, literal.end)), literal.start);
      from = literal.end;
    }
    this.tokenize(from, end);
  }

  /** Strings go to JSON.parse, as the tokenizer drops any U+FEFF in them. It gets them only to find their fault. */
  private tokenize(start: number, end: number): void {
    const text = this.window.slice(start, end);
    for (let from = 0; from < text.length; ) {
      const open = text.indexOf('"', from);
      const between = text.slice(from, open < 0 ? undefined : open);
      // What comes before a separator may close a record that an earlier window opened.
      const cut = Math.max(between.search(BETWEEN_RECORDS), 0);
      if (cut > 0) this.feed(between.slice(0, cut), start + from);
      const after = between.slice(cut);
      this.feed(this.depth === 0 ? after.replace(BETWEEN_RECORDS, ' ') : after, start + from + cut);
      if (open < 0) return;
      from = closingQuote(text, open) + 1 || text.length;
      const value = parseBlock(text, { start: open, end: from }, []);
      if (typeof value === 'string') this.insert(value, start + open);
      else this.feed(text.slice(open, from), start + open);
    }
  }

  /** Gives the tokenizer a text that stands at `start` in the window. */
  private feed(text: string, start: number): void {
    const bytes = Buffer.from(text);
    try {
      this.tokenizer.write(bytes);
    } catch (error) {
      const offset =
        this.refusedAt === undefined
          ? Number(/chunk position "(\d+)"/.exec((error as Error).message)?.[1] ?? 0)
          : this.refusedAt - this.bytesTokenized;
      throw this.invalid(start + bytes.toString('utf8', 0, Math.max(0, offset)).length);
    }
    this.bytesTokenized += bytes.length;
  }

  /** Gives the parser a finished value. All but strings pose as numbers, so that they are refused where a key belongs. */
  private insert(value: unknown, start: number): void {
    // A token that touches the value is still unfinished in the tokenizer, and a space makes it show itself.
    if (start > 0 && !',:[ \n'.includes(this.window[start - 1])) this.feed(' ', start);
    this.pass(
      { token: typeof value === 'string' ? TokenType.STRING : TokenType.NUMBER, value: value as number },
      start,
    );
  }

  private pass(token: Parameters<TokenParser['write']>[0], start: number): void {
    try {
      this.parser.write(token);
    } catch {
      throw this.invalid(start);
    }
  }

  private locate(index: number): [line: number, column: number] {
    let { line } = this;
    let lineStart = 1 - this.column;
    for (let at = this.window.indexOf('\n'); at >= 0 && at < index; at = this.window.indexOf('\n', at + 1)) {
      line++;
      lineStart = at + 1;
    }
    return [line, index - lineStart + 1];
  }

  private describe(index: number): string {
    const [line, column] = this.locate(index);
    return `line ${line}, column ${column}`;
  }

  private invalid(index: number): NetmendError {
    const found = this.window.slice(index, index + 24).replace(/[\r\n].*/s, '');
    const shown = found.replace(/\p{C}/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
    return new NetmendError(
      `${this.name} is not valid JSON at ${this.describe(index)}: unexpected ${shown ? `text ${shown}` : 'end of line'}`,
    );
  }

  private pastLimit(excess: string, index: number): NetmendError {
    return new NetmendError(`${this.name} is past a limit at ${this.describe(index)}: ${excess}.`);
  }
}
