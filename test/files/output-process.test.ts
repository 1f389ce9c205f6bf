// Pipes, signals and full disks, which take a real process.

import { type SpawnSyncReturns, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFeatures } from '../../src/files/index.js';
import { buildCopy, collection, file, folder, line } from './drivers/files.js';

const copy = buildCopy();
const text = `${JSON.stringify(collection(...Array.from({ length: 3000 }, (_, i) => line('é', i))))}\n`;

/** Runs a script beside `path`, with `copy` as a command. */
function shell(script: string, path = file(text)): SpawnSyncReturns<string> {
  const preamble = 'set -eo pipefail; copy() { "$NODE" "$COPY" "$@"; };';
  const env = { ...process.env, NODE: process.execPath, COPY: copy };
  return spawnSync('bash', ['-c', preamble + script], { cwd: dirname(path), encoding: 'utf8', env, timeout: 30_000 });
}

function expectUntouched(path: string, content: string): void {
  expect(readFileSync(path, 'utf8') === content).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(['in.geojson']);
}

test.each([
  'copy - - < in.geojson',
  'gzip < in.geojson | copy /dev/stdin /dev/stdout',
  'copy <(cat in.geojson) >(cat) | cat',
  'copy in.geojson /dev/null -',
  'mkfifo pipe; cat pipe & copy in.geojson pipe; wait; test -p pipe',
  'copy in.geojson in.geojson; cat in.geojson',
  'echo first > log; copy in.geojson /dev/stdout >> log; tail -n +2 log',
])('%s', (script) => {
  const { status, stdout, stderr } = shell(script);
  expect({ status, stderr, same: stdout === text }).toEqual({ status: 0, stderr: '', same: true });
});

test('a closed pipe ends quietly, and the other outputs are still written', () => {
  const { status, stdout, stderr } = shell('copy in.geojson - out.json | head -c 7; cmp in.geojson out.json');
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '{"type"', stderr: '' });
});

test('a write that fails halfway leaves the input whole', () => {
  const path = file(text);
  const { status, stderr } = shell('ulimit -f 64; copy in.geojson in.geojson', path);
  expect(stderr).toBe('in.geojson cannot be written: the file would be larger than the system allows.\n');
  expect(status).toBe(2);
  expectUntouched(path, text);
});

test.runIf(process.platform === 'linux')('a full disk is named', () => {
  const { status, stderr } = shell('copy in.geojson - > /dev/full');
  expect({ status, stderr }).toEqual({ status: 2, stderr: 'Standard output cannot be written: the disk is full.\n' });
});

test.each<NodeJS.Signals>(['SIGINT', 'SIGTERM', 'SIGHUP'])(
  '%s leaves the input whole and no temporary',
  async (signal) => {
    const path = file(text);
    const child = spawn(process.execPath, [copy, path, path], { env: { ...process.env, REPEATS: '2000' } });
    await once(child.stderr, 'data');
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expectUntouched(path, text);
  },
);

test.for(['gpkg', 'shp', 'zip', 'parquet', 'csv'])('a .%s that is interrupted halfway stays as it was', async (end) => {
  const output = join(folder(), `out.${end}`);
  await writeFeatures(output, collection(line('earlier')));
  const paths = () => readdirSync(dirname(output)).map((name) => join(dirname(output), name));
  const contents = () => paths().map((path) => [path, readFileSync(path)]);
  const before = contents();
  const child = spawn(process.execPath, [copy, file(text), output], { env: { ...process.env, REPEATS: '100' } });
  const exit = once(child, 'exit');
  // The first pass surveys the features, and the second writes them.
  let passes = 0;
  child.stderr.on('data', () => ++passes === 2 && child.kill('SIGINT'));
  expect(await exit).toEqual([null, 'SIGINT']);
  expect(contents()).toEqual(before);
});
