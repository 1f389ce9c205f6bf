import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StreamParser } from '../../src/files/geojson/parse-stream.js';
import { toJSONText } from '../../src/files/geojson/serialize.js';
import { NetmendError } from '../../src/support/errors.js';
import { collection, file, line, readPath } from './drivers/files.js';

const seed = 1;
const text = JSON.stringify({ ...collection(line('é\ufeff "q" \\'), line('b', -1e-7)), more: [true, null, {}] });
const unusual = text.replace('"b"', '[NaN,-Infinity,-12345678901234567890]');

function parseInWindows(content: string, size: number): unknown[] {
  const parser = new StreamParser('The text');
  for (let i = 0; i < content.length; i += size) parser.write(content.slice(i, i + size));
  return parser.end();
}

/** The result, or the message of a NetmendError. */
function outcome(content: string, size: number): unknown[] | string {
  try {
    return parseInWindows(content, size);
  } catch (error) {
    if (error instanceof NetmendError) return error.message;
    throw error;
  }
}

test('the borders of the windows change no value', () => {
  const expected = JSON.parse(text);
  expected.features[1].properties.name = [Number.NaN, -Infinity, -12345678901234567890n];
  for (let size = 1; size <= unusual.length; size++) expect(parseInWindows(unusual, size)).toEqual([expected]);
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary', maxDepth: 4 }), fc.integer({ min: 1, max: 40 }), (json, size) => {
      fc.pre(!/\d{16}(?![\d.e])/.test(json.replace(/\.\d+/g, '.')));
      expect(JSON.stringify(parseInWindows(`[${json}]`, size))).toBe(`[[${json}]]`);
    }),
    { seed, numRuns: 1000 },
  );
});

test('every cut is called a cut', () => {
  for (let end = 1; end < unusual.length; end++) {
    expect(outcome(unusual.slice(0, end), 50)).toBe(
      `The text is cut off: the JSON stops unfinished at line 1, column ${end + 1}.`,
    );
  }
});

test('the stream accepts the documents that JSON.parse accepts, and no others', () => {
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(2),
    fc.constantFrom('', ...'[]{}",:\\-.0e \n\x1e\ufeff', '{}', '[1]'),
  );
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), fc.integer({ min: 1, max: 400 }), (edits, size) => {
      const inner = edits.reduce((now, [at, count, insert]) => now.slice(0, at) + insert + now.slice(at + count), text);
      const content = `[${inner}]`;
      const result = outcome(content, size);
      let expected: unknown;
      try {
        expected = JSON.parse(content);
      } catch {
        expect(typeof result === 'string' || result.length > 1).toBe(true);
        return;
      }
      expect(result).toEqual([expected]);
    }),
    { seed, numRuns: 5000 },
  );
});

test('a mutated file gives a value that can be written, or a NetmendError', async () => {
  const samples = [text, unusual, `\x1e${text}\n\x1e${unusual}\n`].flatMap((content) => [
    Buffer.from(content),
    Buffer.from(`\ufeff${content}`, 'utf16le'),
    Buffer.from(content.replace('\ufeff', ''), 'latin1'),
    gzipSync(content),
  ]);
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 2 }));
  const path = file('');
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (sample, edits) => {
        let bytes = sample;
        for (const [place, count, insert] of edits) {
          const at = place % bytes.length;
          bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + count)]);
        }
        writeFileSync(path, bytes);
        try {
          JSON.parse(toJSONText((await readPath(path)).value));
        } catch (error) {
          expect(error).toBeInstanceOf(NetmendError);
        }
      },
    ),
    { seed, numRuns: 1000 },
  );
}, 60_000);
