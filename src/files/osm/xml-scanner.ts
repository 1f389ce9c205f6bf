// The part of XML that maps use: elements and their attributes, with comments and declarations skipped. Entities that a
// file defines are never expanded. A general parser (saxes) makes an object of every element, and takes three times as
// long for a city as the GeoJSON reader does. Here an attribute becomes a string only when it is asked for.

import { quote } from '../../support/errors.js';
import { MAX_DEPTH, MAX_TOKEN_LENGTH } from '../input/limits.js';

export interface XmlListener {
  /** The scanner's `depth` counts this element, and its `attribute` gives this element's. */
  open(name: string): void;
  close(): void;
  /** Only text that is not all white space. */
  text(text: string): void;
}

/** A fault in the XML, or in what it says. */
export class XmlFault extends Error {}

const [SPACE, LESS, GREATER, SLASH, EQUALS, DOUBLE, SINGLE, BANG, QUESTION] = [...' <>/="\'!?'].map((character) =>
  character.charCodeAt(0),
);
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" };
const SKIPPED = [
  ['<!--', '-->'],
  ['<?', '?>'],
  ['<![CDATA[', ']]>'],
  ['<!DOCTYPE', '>'],
];
const MAX_ATTRIBUTES = 1000;
/** Returned for a comment that the text so far does not complete. */
const UNFINISHED = -1;

/** A letter, a digit, one of `_:-.`, or beyond ASCII. */
const isNameCharacter = (code: number): boolean =>
  ((code | 32) >= 97 && (code | 32) <= 122) ||
  (code >= 45 && code <= 58 && code !== SLASH) ||
  code === 95 ||
  code > 127;

function expand(found: string): string {
  if (found[0] !== '&') return ' ';
  const code = /^&#(?:\d+|x[\da-f]+);$/i.test(found) ? Number(`0${found.slice(2, -1)}`) : NaN;
  if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
  if (found in ENTITIES) return ENTITIES[found];
  throw new XmlFault(`${quote(found)} is no known entity`);
}

export class XmlScanner {
  private text = '';
  private at = 0;
  private linesBefore = 0;
  private readonly opened: string[] = [];
  private rootSeen = false;
  /** For each attribute, where its name starts and ends, and where its value does. */
  private readonly spans = new Int32Array(4 * MAX_ATTRIBUTES);
  private spanCount = 0;

  constructor(private readonly listener: XmlListener) {}

  get depth(): number {
    return this.opened.length;
  }

  get line(): number {
    let line = this.linesBefore + 1;
    for (let at = this.text.indexOf('\n'); at >= 0 && at < this.at; at = this.text.indexOf('\n', at + 1)) line++;
    return line;
  }

  /** The length of the markup that has been begun. */
  get pending(): number {
    return this.text.length - this.at;
  }

  attribute(name: string): string | undefined {
    const { text, spans } = this;
    for (let i = 0; i < this.spanCount; i += 4) {
      if (spans[i + 1] - spans[i] !== name.length || !this.isAt(name, spans[i])) continue;
      const value = text.slice(spans[i + 2], spans[i + 3]);
      for (let at = spans[i + 2]; at < spans[i + 3]; at++) {
        const code = text.charCodeAt(at);
        if (code === 38 || code < SPACE) return value.replace(/&#?\w{0,20};?|\r\n|[\t\n\r]/g, expand);
      }
      return value;
    }
    return undefined;
  }

  write(chunk: string): void {
    this.linesBefore = this.line - 1;
    this.text = [this.text.slice(this.at), chunk].join('');
    this.at = 0;
    // No tag holds a `<`, so those before the last one are complete, and every loop stops there at the latest.
    const last = this.text.lastIndexOf('<');
    while (this.at < last) {
      this.at = this.afterSpace(this.at);
      const end = this.at < last ? this.next() : UNFINISHED;
      if (end === UNFINISHED) break;
      this.at = end;
    }
    if (this.pending > MAX_TOKEN_LENGTH) throw new XmlFault('a text or an element is longer than 64 MiB');
  }

  end(): void {
    this.write('<');
    if (this.depth > 0) throw new XmlFault(`it ends within <${this.opened.at(-1)}>`);
    if (!this.rootSeen || this.pending > 1) throw new XmlFault('it ends within a comment or a declaration');
  }

  private isAt(word: string, start: number): boolean {
    for (let i = 0; i < word.length; i++) if (this.text.charCodeAt(start + i) !== word.charCodeAt(i)) return false;
    return true;
  }

  private afterSpace(start: number): number {
    let at = start;
    for (let code = this.text.charCodeAt(at); code <= SPACE && code > 8; ) code = this.text.charCodeAt(++at);
    return at;
  }

  private afterName(start: number): number {
    let at = start;
    while (isNameCharacter(this.text.charCodeAt(at))) at++;
    return at;
  }

  /** For a character that does not belong. */
  private stop(at: number): never {
    throw new XmlFault(`${quote(this.text.slice(this.at, Math.min(at, this.at + 200)))} is no whole tag`);
  }

  /** Scans one tag or text, and returns where it ends. */
  private next(): number {
    const { text } = this;
    const start = this.at;
    if (text.charCodeAt(start) !== LESS) {
      const end = text.indexOf('<', start);
      this.listener.text(text.slice(start, end));
      return end;
    }
    const second = text.charCodeAt(start + 1);
    if (second === BANG || second === QUESTION) return this.skipped(start);
    return second === SLASH ? this.closingTag(start + 2) : this.openingTag(start + 1);
  }

  private skipped(start: number): number {
    const marks = SKIPPED.find(([opening]) => this.text.startsWith(opening, start));
    if (!marks) this.stop(start + 2);
    const end = this.text.indexOf(marks[1], start + marks[0].length);
    if (end < 0) return UNFINISHED;
    if (marks[1] === '>' && this.text.slice(start, end).includes('['))
      throw new XmlFault('it defines entities of its own');
    return end + marks[1].length;
  }

  private closingTag(start: number): number {
    const nameEnd = this.afterName(start);
    const end = this.afterSpace(nameEnd);
    if (this.text.charCodeAt(end) !== GREATER) this.stop(end);
    const name = this.opened.at(-1);
    if (name?.length !== nameEnd - start || !this.isAt(name, start))
      throw new XmlFault(`${quote(this.text.slice(start - 2, end + 1))} closes ${name ? `<${name}>` : 'nothing'}`);
    this.close();
    return end + 1;
  }

  private close(): void {
    this.listener.close();
    this.opened.pop();
  }

  private openingTag(start: number): number {
    const { text, spans } = this;
    const nameEnd = this.afterName(start);
    if (nameEnd === start) this.stop(start);
    let count = 0;
    let at = this.afterSpace(nameEnd);
    while (isNameCharacter(text.charCodeAt(at))) {
      if (count === spans.length) throw new XmlFault(`an element has more than ${MAX_ATTRIBUTES} attributes`);
      spans[count++] = at;
      at = this.afterName(at);
      spans[count++] = at;
      at = this.afterSpace(at);
      if (text.charCodeAt(at) !== EQUALS) this.stop(at);
      at = this.afterSpace(at + 1);
      const mark = text.charCodeAt(at);
      if (mark !== DOUBLE && mark !== SINGLE) this.stop(at);
      spans[count++] = ++at;
      for (let code = text.charCodeAt(at); code !== mark; code = text.charCodeAt(++at))
        if (code === LESS || code < 9) this.stop(at);
      spans[count++] = at;
      at = this.afterSpace(at + 1);
    }
    const isEmpty = text.charCodeAt(at) === SLASH;
    if (isEmpty) at++;
    if (text.charCodeAt(at) !== GREATER) this.stop(at);
    if (this.depth === 0 && this.rootSeen) throw new XmlFault('a second document follows the first');
    if (this.depth === MAX_DEPTH) throw new XmlFault(`its elements nest more than ${MAX_DEPTH} deep`);
    this.rootSeen = true;
    this.spanCount = count;
    const name = text.slice(start, nameEnd);
    this.opened.push(name);
    this.listener.open(name);
    if (isEmpty) this.close();
    return at + 1;
  }
}
