import { constants } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { appendFileSync, statSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { toJSONText } from '../../src/files/geojson/serialize.js';
import { buildCopy, file, line, read, refusal } from './drivers/files.js';

const MIB = 2 ** 20;
const copy = buildCopy();
const nested = (depth: number): string => '['.repeat(depth) + ']'.repeat(depth);
const bomb = (unit: string): Buffer =>
  Buffer.concat([gzipSync('['), ...Array(4096).fill(gzipSync(Buffer.alloc(3 * MIB, unit)))]);

function sparse(size: number): string {
  const path = file('{');
  truncateSync(path, size);
  return path;
}

test.each<[string, () => string, string]>([
  ['12 GiB of spaces in gzip', () => file(bomb(' ')), 'more than 500 times its size'],
  ['12 GiB of objects in gzip', () => file(bomb('{},')), 'more than 500 times its size'],
  ['eight million nested arrays', () => file(nested(8e6)), 'nest more than 256 deep'],
  ['six million nested objects', () => file('{"a":'.repeat(6e6)), 'nest more than 256 deep'],
  ['a number of ten million digits', () => file(`[${'1'.repeat(1e7)}]`), 'more than 1000 digits'],
  ['a string without end', () => file(`["${'x'.repeat(70 * MIB)}`), 'longer than 64 MiB'],
  ['a file of 9 GiB', () => sparse(9 * 1024 * MIB), 'limit of 8 GiB'],
])('refuses %s under a cap on memory and time', { timeout: 60_000 }, (_, make, message) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--max-old-space-size=256', copy, make()], {
    encoding: 'utf8',
    timeout: 30_000,
    env: { ...process.env, PEAK: '1' },
  });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
  expect(Number(stdout)).toBeLessThan(500);
});

test('a file that no string can hold is read and written again', { timeout: 120_000 }, () => {
  const feature = JSON.stringify(line('x'.repeat(1e4)));
  const path = file(`{"type":"FeatureCollection","features":[${feature}`);
  const more = Buffer.from(`,${feature}`.repeat(1000));
  while (statSync(path).size <= constants.MAX_STRING_LENGTH) appendFileSync(path, more);
  appendFileSync(path, ']}\n');
  expect(spawnSync(process.execPath, [copy, path, `${path}.out`], { encoding: 'utf8' }).stderr).toBe('');
  expect(spawnSync('cmp', [path, `${path}.out`]).status).toBe(0);
});

test('an array of more items than a graph can hold is refused', { timeout: 60_000 }, async () => {
  expect(await refusal(read(`[${'0,'.repeat(2 ** 24)}0]`))).toContain('more than 16777216 items');
});

test('the deepest value that is read can be written', async () => {
  expect(toJSONText((await read(nested(256))).value)).toBe(nested(256));
  expect(await refusal(read(nested(257)))).toContain('line 1, column 257');
});

test('deep coordinates are found wherever they lie in a file', async () => {
  const content = `{"name":"${'x'.repeat(1e5)}","type":"LineString","coordinates":${nested(256)}}`;
  expect(await refusal(read(content))).toContain('nest more than 256 deep');
});
