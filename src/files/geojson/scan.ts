// Looks over one window of a JSON text, without parsing it. A *block* is an outermost array or object that opens and
// closes within the window, so JSON.parse can take it. A *literal* is a number that JSON.parse cannot take: NaN,
// Infinity, or an integer that a double may not hold.
//
//   ,7]]}},{"id":NaN,"geometry":{...}},{"properties":{"a":1},"geom
//          |---------- block --------|               |block| |rest
//                literal

import { MAX_DEPTH, MAX_DIGITS, MAX_ITEMS } from '../input/limits.js';

export interface Span {
  start: number;
  end: number;
}

export interface Scan {
  blocks: Span[];
  literals: Span[];
  /** The window from here on may be half a token, and belongs to the next one. */
  rest: number;
  /** A limit that the text passes at `rest`. */
  excess?: string;
}

const [QUOTE, BACKSLASH, COMMA, MINUS, DOT, ZERO, NINE] = [34, 92, 44, 45, 46, 48, 57];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT, SPACE, CAPITAL_I, CAPITAL_N] = [
  91, 93, 123, 125, 32, 73, 78,
];

/** 2^53 has this many digits. */
const UNSAFE_DIGITS = 16;

/** The index of the quote that closes the string opened at `start`, or -1. */
export function closingQuote(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((end - before) % 2 === 1) return end;
  }
  return -1;
}

/** Whether a run of digits is a whole number, and not a part of 1.5e-7 or the like. */
function isInteger(text: string, start: number, end: number): boolean {
  if (text.charCodeAt(start - 1) === DOT || text[start] === '0') return false;
  return !/[eE][+-]?$|\+$/.test(text.slice(Math.max(0, start - 2), start)) && !/[.eE]/.test(text.charAt(end));
}

function signed(text: string, start: number, end: number): Span {
  return { start: text.charCodeAt(start - 1) === MINUS ? start - 1 : start, end };
}

export class Scanner {
  /** The arrays and objects that are open where the last window stopped. */
  depth = 0;
  /** The commas so far in each of them. */
  private readonly commas = new Int32Array(MAX_DEPTH + 1);

  /** Down to this depth, items are taken away as they come, and so may be any number. */
  constructor(private readonly drainedDepth = -1) {}

  /** `text` is the rest of the last window and what follows it. */
  scan(text: string): Scan {
    const blocks: Span[] = [];
    const literals: Span[] = [];
    const { commas } = this;
    const openedAt = new Int32Array(MAX_DEPTH + 1).fill(-1);
    const blocksBefore = new Int32Array(MAX_DEPTH + 1);
    let { depth } = this;
    let rest = 0;
    let excess: string | undefined;
    for (let i = 0; i < text.length && excess === undefined; i++) {
      let code = text.charCodeAt(i);
      if (code >= ZERO && code <= NINE) {
        const start = i;
        while (i + 1 < text.length) {
          code = text.charCodeAt(i + 1);
          if (code < ZERO || code > NINE) break;
          i++;
        }
        if (i + 1 - start < UNSAFE_DIGITS) continue;
        if (i + 1 - start > MAX_DIGITS) excess = `a number has more than ${MAX_DIGITS} digits`;
        else if (isInteger(text, start, i + 1)) literals.push(signed(text, start, i + 1));
      } else if (code === COMMA) {
        rest = i + 1;
        if (++commas[depth] === MAX_ITEMS && depth > this.drainedDepth)
          excess = `an array or object has more than ${MAX_ITEMS} items`;
      } else if (code === QUOTE) {
        i = closingQuote(text, i);
        if (i < 0) break;
      } else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
        if (depth === MAX_DEPTH) {
          rest = i;
          excess = `arrays and objects nest more than ${MAX_DEPTH} deep`;
          break;
        }
        rest = i + 1;
        openedAt[++depth] = i;
        blocksBefore[depth] = blocks.length;
        commas[depth] = 0;
      } else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) {
        rest = i + 1;
        if (openedAt[depth] >= 0) {
          while (blocks.length > blocksBefore[depth]) blocks.pop();
          blocks.push({ start: openedAt[depth], end: rest });
        }
        if (depth > 0) depth--;
      } else if (code <= SPACE) {
        rest = i + 1;
      } else if (code === CAPITAL_N || code === CAPITAL_I) {
        const word = code === CAPITAL_N ? 'NaN' : 'Infinity';
        if (!text.startsWith(word, i)) continue;
        literals.push(signed(text, i, i + word.length));
        i += word.length - 1;
      }
    }
    this.depth = depth;
    return { blocks, literals, rest, excess };
  }
}
