// Well-known text, in ISO's form (LINESTRING ZM (...)) and PostGIS's (SRID=4326;LINESTRINGM(...), Z left unsaid).

import type { Geometry, Position } from 'geojson';
import { NetmendError, quote } from '../../support/errors.js';
import { Arcs } from './arcs.js';
import { positionOf } from './dimensions.js';
import type { GeometryNotes } from './notes.js';
import { assemble, CIRCULAR, GEOMETRY_TYPES, type GeometryType, LINE, MAX_NESTING, POINT, POLYGON } from './types.js';

/** The dimensions that a geometry names, or '' where the count of numbers must tell. */
type Tag = '' | 'Z' | 'M' | 'ZM';

const TAGS: Tag[] = ['', 'Z', 'M', 'ZM'];
const BY_NAME = new Map(GEOMETRY_TYPES.flatMap((type) => TAGS.map((tag) => [type.name + tag, { type, tag }] as const)));
const UNNAMED_MEMBERS = { Point: POINT, LineString: LINE, Polygon: POLYGON, any: undefined };
const [SPACE, OPEN, CLOSE, COMMA, MINUS, DOT, ZERO] = [...' (),-.0'].map((character) => character.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const END = -1;
const NO_BREAK_SPACE = 0xa0;
const SRID = /^\s*SRID\s*=\s*(-?\d{1,9})\s*;/i;
const START = new RegExp(
  `^\\s*(SRID\\s*=\\s*-?\\d+\\s*;\\s*)?(${GEOMETRY_TYPES.map(({ name }) => name).join('|')})\\s*(Z?M?\\s*)(\\(|EMPTY\\s*$)`,
  'i',
);

const isSpace = (code: number): boolean => code <= SPACE || code === NO_BREAK_SPACE;
const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;

class WktReader {
  arcs: Arcs | undefined;

  constructor(
    private readonly text: string,
    private at: number,
    private readonly notes: GeometryNotes,
  ) {}

  private fault(expected: string): NetmendError {
    if (this.at >= this.text.length) return new NetmendError(`has WKT that is cut off after ${this.at} characters`);
    const found = quote(this.text.slice(this.at, this.at + 20));
    return new NetmendError(`has WKT with ${found} at character ${this.at + 1}, where ${expected} belongs`);
  }

  /** The next character that is not a space, or END. */
  private peek(): number {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (!isSpace(code)) return code;
    }
    return END;
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  private expect(code: number): void {
    if (!this.take(code)) throw this.fault(code === CLOSE ? '"," or ")"' : '"("');
  }

  private peekWord(): string {
    if (!isLetter(this.peek())) return '';
    let end = this.at;
    while (isLetter(this.text.charCodeAt(end))) end++;
    return this.text.slice(this.at, end).toUpperCase();
  }

  /**
   * Digits below 2^53 and a power of ten are both exact, so their quotient is the nearest double. That covers most
   * coordinates, at a third of the cost of Number(). Anything else gives NaN, and is not consumed.
   */
  private plainNumber(): number {
    const { text } = this;
    const negative = text.charCodeAt(this.at) === MINUS;
    const start = negative ? this.at + 1 : this.at;
    let digits = 0;
    let point = -1;
    let end = start;
    let code = text.charCodeAt(end);
    for (; (code >= ZERO && code <= ZERO + 9) || (code === DOT && point < 0); code = text.charCodeAt(++end)) {
      if (code === DOT) point = end;
      else digits = digits * 10 + (code - ZERO);
    }
    const places = point < 0 ? 0 : end - point - 1;
    const ends = code === SPACE || code === COMMA || code === CLOSE;
    if (!ends || end === start || point === start || digits >= 2 ** 53 || places >= POWERS_OF_TEN.length) return NaN;
    this.at = end;
    return (negative ? -digits : digits) / POWERS_OF_TEN[places];
  }

  private number(): number {
    const { text } = this;
    let code = this.peek();
    const plain = this.plainNumber();
    if (!Number.isNaN(plain)) return plain;
    let end = this.at;
    while (code > CLOSE && code !== COMMA && code !== NO_BREAK_SPACE) code = text.charCodeAt(++end);
    const token = text.slice(this.at, end);
    const value = Number(token);
    // Number() also takes 0x1f and the like, which have a letter in second place.
    const odd = Number.isNaN(value) || !token || (token[0] === '0' && /^0[box]/i.test(token));
    if (odd && !/^-?(nan|null)$/i.test(token)) throw this.fault('a number');
    this.at = end;
    return value;
  }

  private position(tag: Tag): Position {
    const x = this.number();
    const y = this.number();
    const next = this.peek();
    if (tag === '' && (next === COMMA || next === CLOSE)) return [x, y];
    const third = this.number();
    const hasFourth = tag === 'ZM' || (tag === '' && this.peek() !== COMMA && this.peek() !== CLOSE);
    this.notes.see(tag !== 'M', tag === 'M' || hasFourth);
    return tag === 'M' ? positionOf(x, y, NaN, third) : positionOf(x, y, third, hasFourth ? this.number() : NaN);
  }

  private body(type: GeometryType, tag: Tag, depth: number): Geometry {
    if (this.peekWord() === 'EMPTY') {
      this.at += 'EMPTY'.length;
      return type.member ? assemble(type, []) : ({ type: type.becomes, coordinates: [] } as Geometry);
    }
    this.expect(OPEN);
    if (type.member) {
      const members: Geometry[] = [];
      do members.push(this.member(UNNAMED_MEMBERS[type.member], tag, depth + 1));
      while (this.take(COMMA));
      this.expect(CLOSE);
      return assemble(type, members);
    }
    const positions = [this.position(tag)];
    while (type !== POINT && this.take(COMMA)) positions.push(this.position(tag));
    this.expect(CLOSE);
    if (type === POINT) return { type: 'Point', coordinates: positions[0] };
    if (type !== CIRCULAR) return { type: 'LineString', coordinates: positions.slice() };
    this.arcs ??= new Arcs();
    return { type: 'LineString', coordinates: this.arcs.toLine(positions) };
  }

  private member(unnamed: GeometryType | undefined, tag: Tag, depth: number): Geometry {
    const word = this.peekWord();
    if (!unnamed || (word && word !== 'EMPTY')) return this.geometry(tag, depth);
    // MULTIPOINT (1 2, 3 4) is as common as MULTIPOINT ((1 2), (3 4)).
    if (unnamed === POINT && !word && this.peek() !== OPEN) return { type: 'Point', coordinates: this.position(tag) };
    return this.body(unnamed, tag, depth);
  }

  geometry(inherited: Tag, depth: number): Geometry {
    if (depth > MAX_NESTING) throw new NetmendError(`has geometries nested more than ${MAX_NESTING} deep`);
    if (this.text.startsWith('LINESTRING (', this.at)) {
      this.at += 'LINESTRING '.length;
      return this.body(LINE, inherited, depth);
    }
    const word = this.peekWord();
    const named = BY_NAME.get(word);
    if (!named) throw this.fault('a geometry type');
    this.at += word.length;
    const next = this.peekWord() as Tag;
    const apart = TAGS.includes(next) ? next : '';
    this.at += apart.length;
    const tag = apart || named.tag || inherited;
    if (tag) this.notes.see(tag !== 'M', tag !== 'Z');
    return this.body(named.type, tag, depth);
  }

  finish(): void {
    if (this.peek() !== END) throw this.fault('the end');
  }
}

/** Whether text opens as WKT does. */
export function looksLikeWkt(text: string): boolean {
  return START.test(text.slice(0, 100));
}

/** An error's message is a clause to follow the feature's name. */
export function readWkt(text: string, notes: GeometryNotes): Geometry {
  const srid = text[0] === 'L' ? null : SRID.exec(text);
  if (srid && Number(srid[1]) > 0) notes.srids.add(Number(srid[1]));
  const reader = new WktReader(text, srid?.[0].length ?? 0, notes);
  const geometry = reader.geometry('', 0);
  reader.finish();
  if (reader.arcs?.vertices) notes.curves++;
  return geometry;
}
