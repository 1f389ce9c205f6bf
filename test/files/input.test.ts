import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readDocument } from '../../src/files/read-features.js';
import { NetmendError } from '../../src/support/errors.js';
import { collection, file, folder, line, read, readPath, refusal } from './drivers/files.js';

const [a, b] = [line('Škroupova € 🚲'), line('NaN, "12345678901234567890" ]}\\', 5)];
const streets = collection(a, b);
const text = JSON.stringify(streets);
const pretty = JSON.stringify(streets, null, 2);
const utm = { type: 'name', properties: { name: 'EPSG:32633' } };
const lines = (...records: unknown[]): string => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const utf16 = (content: string): Buffer => Buffer.from(content, 'utf16le');
const latin1 = (content: string): Buffer => Buffer.from(content, 'latin1');
const MIB = 2 ** 20;

describe('forms', () => {
  test.each<[string, string | Buffer, unknown]>([
    ['a collection', text, streets],
    ['members in another order', `{"features":${JSON.stringify([a, b])},"type":"FeatureCollection"}`, streets],
    ['a feature', JSON.stringify(a), a],
    ['a geometry', JSON.stringify(a.geometry), a.geometry],
    ['an array', JSON.stringify([a, b]), [a, b]],
    ['CRLF', pretty.replaceAll('\n', '\r\n'), streets],
    ['one feature a line', lines(a, b), [a, b]],
    ['lines with CRLF and blank lines', lines(a, b).replaceAll('\n', '\r\n\r\n'), [a, b]],
    ['RFC 8142', `\x1e${lines(a)}\x1e${lines(b)}`, [a, b]],
    ['indented features back to back', JSON.stringify(a, null, 2) + JSON.stringify(b, null, 2), [a, b]],
    ['joined files with byte-order marks', `\ufeff${lines(a)}\ufeff${lines(b)}`, [a, b]],
    ['a sequence of geometries', lines(a.geometry, b.geometry), [a, b].map((one) => ({ ...one, properties: {} }))],
    [
      'a sequence of collections',
      lines({ ...collection(a), crs: utm, bbox: [0, 0, 1.5, 1] }, { ...collection(b), crs: utm }),
      { ...streets, crs: utm },
    ],
    [
      'features with a crs',
      lines({ ...a, crs: utm }, b),
      { ...collection(), crs: utm, features: [{ ...a, crs: utm }, b] },
    ],
    ['gzip', gzipSync(text), streets],
    ['gzip of two members', Buffer.concat([gzipSync(lines(a)), gzipSync(lines(b))]), [a, b]],
    ['UTF-8 with a byte-order mark', `\ufeff${text}`, streets],
    ['UTF-16 LE', utf16(text), streets],
    ['UTF-16 LE with a byte-order mark', utf16(`\ufeff${text}`), streets],
    ['UTF-16 BE', utf16(text).swap16(), streets],
    ['UTF-16 BE with a byte-order mark, in gzip', gzipSync(utf16(`\ufeff${text}`).swap16()), streets],
  ])('reads %s', async (_, content, value) => {
    expect(await read(content)).toEqual({ value, warnings: [] });
  });

  test('refuses collections in different systems', async () => {
    expect(await refusal(read(lines({ ...streets, crs: utm }, streets)))).toMatch(/mixes coordinate systems.*32633/);
  });

  test('reads a large file as a stream, with progress, and stops when that throws', { timeout: 60_000 }, async () => {
    const large = collection(...Array.from({ length: 20_000 }, (_, i) => line(`é${'x'.repeat(900)}🚲`, i)));
    const path = file(JSON.stringify(large));
    const messages: string[] = [];
    const value = await readDocument(path, { onWarning: expect.fail, onProgress: (message) => messages.push(message) });
    expect(JSON.stringify(value) === JSON.stringify(large)).toBe(true);
    expect(messages.slice(0, 2)).toEqual(['Reading: 4 MB', 'Reading: 8 MB']);
    const progress = (): never => {
      throw new NetmendError('Out of memory.');
    };
    expect(await refusal(readDocument(path, { onWarning: expect.fail, onProgress: progress }))).toBe('Out of memory.');
  });
});

describe('encodings', () => {
  test('reads Windows-1252 with a warning that shows the result', async () => {
    const { value, warnings } = await read(latin1('{"name":"Stra\xdfe \x80 \x93\x8a\x9f\x94"}'));
    expect(value).toEqual({ name: 'Straße € “ŠŸ”' });
    expect(warnings).toEqual([expect.stringMatching(/Windows-1252.*"Straße € “ŠŸ”"/)]);
  });

  test.each([
    ['a stray byte after UTF-8', '["\xc3\xa9","\xe9"]', /partly UTF-8, but byte 8 \(0xe9\)/],
    ['a stray byte before UTF-8', '["\xe9","\xc3\xa9"]', /partly UTF-8, but byte 3 /],
    ['a stray byte far from UTF-8', `["\xe9",${' '.repeat(17 * MIB)}"\xc3\xa9"]`, /partly UTF-8, but byte 3 /],
    ['a stray byte after a byte-order mark', '\xef\xbb\xbf["\xe9"]', /partly UTF-8, but byte 6 /],
    ['a byte that Windows-1252 lacks', '["\x81"]', /neither UTF-8 nor Windows-1252: see byte 3/],
    ['half a UTF-16 pair', '[\0"\0\0\xd8"\0]\0', /not valid UTF-16/],
    ['UTF-32', '\xff\xfe\0\0[\0\0\0', /UTF-32/],
  ])('refuses %s', async (_, bytes, message) => {
    expect(await refusal(read(latin1(bytes)))).toMatch(message);
  });

  test.each([1, 2, 3])('joins a character that has %i bytes in one chunk and the rest in the next', async (count) => {
    const content = `["${'x'.repeat(MIB - 2 - count)}🚲"]`;
    const { value } = await read(gzipSync(content, { level: 0 }));
    expect((value as string[])[0].slice(-3)).toBe('x🚲');
    const large = await read(content + ' '.repeat(16 * MIB));
    expect((large.value as string[])[0].slice(-3)).toBe('x🚲');
  });
});

describe('numbers and keys', () => {
  test('keeps integers beyond 2^53, except in coordinates', async () => {
    const { value } = await read(`{"id":9007199254740993,"geometry":{"coordinates":[[9007199254740993,0]]},
      "properties":{"safe":9007199254740991,"coordinates":[{"a":-18446744073709551617}],"text":"9007199254740993",
      "floats":[0.12345678901234567,12345678901234567.5,12345678901234567e2,1e21]}}`);
    expect(value).toEqual({
      id: 9007199254740993n,
      geometry: { coordinates: [[2 ** 53, 0]] },
      properties: {
        safe: 9007199254740991,
        coordinates: [{ a: -18446744073709551617n }],
        text: '9007199254740993',
        floats: ['0.12345678901234567', '12345678901234567.5', '12345678901234567e2', '1e21'].map(Number),
      },
    });
  });

  test('turns NaN and Infinity into null with a warning, except in coordinates', async () => {
    const { value, warnings } = await read(
      '{"properties":{"width":NaN,"range":[-Infinity,1e999],"name":"NaN"},"geometry":{"coordinates":[[NaN,-Infinity]]}}',
    );
    expect(value).toEqual({
      properties: { width: null, range: [null, null], name: 'NaN' },
      geometry: { coordinates: [[Number.NaN, -Infinity]] },
    });
    expect(warnings).toEqual([expect.stringMatching(/3 values .* first in "width"/)]);
  });

  test.each([
    ['whole', '{"__proto__":{"a":1}}', { a: 1 }],
    ['with a big integer', '{"__proto__":9007199254740993}', 9007199254740993n],
    ['with NaN', '{"__proto__":NaN}', null],
    ['across windows', `\x1e{"__proto__":{"a":1},${' '.repeat(MIB)}"b":2}`, { a: 1 }],
  ])('keeps __proto__ as a key: %s', async (_, content, expected) => {
    const { value } = await read(content);
    expect(Object.getOwnPropertyDescriptor(value, '__proto__')?.value).toEqual(expected);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });
});

describe('refusals', () => {
  test.each<[string | Buffer, string]>([
    ['', 'is empty'],
    ['\ufeff \r\n', 'is empty'],
    [gzipSync(''), 'is empty'],
    ['{"a":[1,\n2', 'cut off: the JSON stops unfinished at line 2, column 2'],
    ['{"a":"unfini', 'cut off: the JSON stops unfinished at line 1, column 13'],
    ['{"a":Infin', 'cut off'],
    [Buffer.from('{"a":"é').subarray(0, -1), 'cut off'],
    [`${lines(a)}{"type"`, 'cut off: the JSON stops unfinished at line 2, column 8'],
    [gzipSync(text).subarray(0, -12), 'is cut off: its gzip data'],
    [gzipSync(text).fill(255, 10, 20), 'is damaged'],
    ['{"é🚲\\n":1,\n  "b":[1,]}', 'at line 2, column 10: unexpected text ]}'],
    ['{"é":1 "b":2}', 'at line 1, column 8: unexpected text "b"'],
    ["{'a':1}", 'at line 1, column 2'],
    ['{"a":None}', 'at line 1, column 6: unexpected text None'],
    ['{NaN:1}', 'at line 1, column 2'],
    ['{"a":1NaN}', 'at line 1, column 7'],
    ['{"a":012345678901234567}', 'at line 1, column 7'],
    ['{"a":"\x1b[2J"}', 'column 7: unexpected text \\u{1b}'],
    ['{"a":1},{"a":2}', 'at line 1, column 8'],
    ['{"a":1}}', 'at line 1, column 8'],
    ['<!DOCTYPE html><html>', 'is HTML or XML'],
    ['{"version":0.6,"elements":[]}', 'is Overpass JSON'],
  ])('case %#', async (content, message) => {
    expect(await refusal(read(content))).toContain(message);
  });

  test('names a missing file and a folder', async () => {
    expect(await refusal(readPath('no-such.geojson'))).toBe('no-such.geojson cannot be read: there is no such file.');
    expect(await refusal(readPath(folder()))).toContain('it is a folder');
  });
});
