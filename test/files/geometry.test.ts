import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GeometryNotes } from '../../src/files/geometry/notes.js';
import { readWkb } from '../../src/files/geometry/read-wkb.js';
import { readWkt } from '../../src/files/geometry/read-wkt.js';
import { writeWkb } from '../../src/files/geometry/write-wkb.js';
import { writeWkt } from '../../src/files/geometry/write-wkt.js';

const wkt = (text, notes = new GeometryNotes()) => readWkt(text, notes);
const wkb = (hex, notes = new GeometryNotes()) => readWkb(Buffer.from(hex.replaceAll(' ', ''), 'hex'), notes);
const lengthOf = (line) =>
  line.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - line[i][0], y - line[i][1]), 0);

describe('WKT and WKB', () => {
  test.each([
    'POINT (1 2)',
    'POINT EMPTY',
    'LINESTRING Z (1 2 3,4 5 6)',
    'LINESTRING M (1 2 3,4 5 6)',
    'LINESTRING ZM (1 2 3 4,5 6 7 NaN)',
    'LINESTRING ZM EMPTY',
    'POLYGON ((0 0,1 0,1 1,0 0),(0.1 0.1,0.2 0.1,0.2 0.2,0.1 0.1))',
    'MULTIPOINT ((1 2),(3 4))',
    'MULTILINESTRING ((1e+21 -1e-7,0.30000000000000004 2),EMPTY)',
    'MULTIPOLYGON Z (((0 0 1,1 0 1,1 1 1,0 0 1)))',
    'GEOMETRYCOLLECTION M (POINT M (1 2 3),GEOMETRYCOLLECTION M EMPTY)',
  ])('%s comes back by way of WKB', (text) => {
    const [first, second] = [new GeometryNotes(), new GeometryNotes()];
    expect(writeWkt(readWkb(writeWkb(wkt(text, first), first, 3), second, 3), second)).toBe(text);
  });

  test('a measure is never held as a height', () => {
    const notes = new GeometryNotes();
    expect(wkt('SRID=3006;linestringm(1 2 3, 4 5 6)', notes).coordinates).toEqual([
      [1, 2, 0, 3],
      [4, 5, 0, 6],
    ]);
    expect(notes).toMatchObject({ z: false, m: true, srids: new Set([3006]) });
  });

  test('big-endian EWKB gives its Z and its SRID', () => {
    const notes = new GeometryNotes();
    const point = wkb('00 a0000001 000010e6 3ff0000000000000 4000000000000000 4008000000000000', notes);
    expect(point).toEqual({ type: 'Point', coordinates: [1, 2, 3] });
    expect(notes).toMatchObject({ z: true, m: false, srids: new Set([4326]) });
  });

  test.each([
    ['01 02000000 ffffffff', /cut off/],
    ['01 07000000 ffffff7f', /cut off/],
    ['01 02000000 00000000 01', /after its end/],
    ['01 63000000', /type 99/],
    ['01 05000000 01000000 01 03000000 00000000', /Polygon inside a MULTILINESTRING/],
    ['01 07000000 01000000'.repeat(5000), /nested/],
  ])('bad WKB %# is refused', (hex, message) => expect(() => wkb(hex)).toThrow(message));

  test.each([
    ['LINESTRING (1 2, 3', /cut off/],
    ['LINESTRING (1,5 2,5, 3,5 4,5)', /where a number/],
    ['LINESTRING (0x10 2, 3 4)', /where a number/],
    ['LINESTRING Z (1 2, 3 4)', /where a number/],
    ['LINESTRING (1 2, 3 4) 5', /where the end/],
    ['CIRCULARSTRING (0 0, 1 1)', /2 positions/],
    ['GEOMETRYCOLLECTION ('.repeat(5000), /nested/],
  ])('bad WKT %# is refused', (text, message) => expect(() => wkt(text)).toThrow(message));
});

describe('curves', () => {
  test('become lines through their own positions, with a warning', () => {
    const notes = new GeometryNotes();
    const [line] = wkt(
      'MULTICURVE Z (COMPOUNDCURVE ((-5 0 0, 0 0 0), CIRCULARSTRING (0 0 0, 1 1 5, 2 0 10)))',
      notes,
    ).coordinates;
    expect(lengthOf(line)).toBeCloseTo(5 + Math.PI, 3);
    expect([line[1], line[46], line.at(-1)]).toEqual([
      [0, 0, 0],
      [1, 1, 5],
      [2, 0, 10],
    ]);
    expect(line[10][2]).toBeCloseTo(1);
    expect(notes.warnings()).toEqual([expect.stringMatching(/1 curve/)]);
  });

  test('may be whole circles, or straight', () => {
    expect(lengthOf(wkt('CIRCULARSTRING (0 0, 2 0, 0 0)').coordinates)).toBeCloseTo(2 * Math.PI, 2);
    expect(wkt('CIRCULARSTRING (0 0, 1 1, 3 3)').coordinates).toHaveLength(3);
  });

  test('have the length of their arc, and the same vertices in both directions', () => {
    const angle = (min, max) => fc.double({ min, max, noNaN: true });
    const arcs = fc.property(angle(0, 7), angle(0.01, 3), angle(0.01, 3), (start, first, second) => {
      const controls = [start, start + first, start + first + second].map(
        (at) => `${5e5 + 40 * Math.cos(at)} ${6e6 + 40 * Math.sin(at)}`,
      );
      const line = wkt(`CIRCULARSTRING (${controls})`).coordinates;
      expect(lengthOf(line) / (40 * (first + second))).toBeCloseTo(1, 3);
      expect(wkt(`CIRCULARSTRING (${controls.toReversed()})`).coordinates.reverse()).toEqual(line);
    });
    fc.assert(arcs, { seed: 1 });
  });
});
