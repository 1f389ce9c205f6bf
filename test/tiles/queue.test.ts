// The queue, on a real Redis that each test starts on loopback.

import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Folder, ownVersion } from '../../src/tiles/work/folder.js';
import { folderWith } from '../support/command.js';
import { filesUnder, start, startCommand, town, until } from './town.js';

const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
if (!hasRedis) console.warn('The tests of the queue are skipped: redis-server is not installed.');

const PASSWORD = 'open-sesame';
const REPAIR = 'repair in.json -t 1 -o out.json --tile-lines 200 --work work';
const urlFor = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

/** A server that takes connections and says nothing. */
async function listen() {
  const server = createServer((socket) => socket.on('error', () => {}));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return server;
}

async function freePort() {
  const server = await listen();
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** It keeps nothing on disk, so a restart loses every job. */
async function startRedis(port, cwd) {
  const redis = start(
    'redis-server',
    ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--requirepass', PASSWORD],
    { cwd },
  );
  await until(() => redis.said.includes('Ready to accept'));
  return redis;
}

async function prepared(size = 300) {
  const folder = folderWith({ 'in.json': town(size), 'out.json': 'earlier' });
  const port = await freePort();
  const command = (words) => startCommand(`${words} --queue ${urlFor(port)}`, { cwd: folder.cwd });
  return { ...folder, port, command, redis: await startRedis(port, folder.cwd) };
}

describe.skipIf(!hasRedis)('the queue', () => {
  test('gives the same bytes with three workers, one killed in mid-task, and Redis restarted', async () => {
    const { cwd, port, redis, command, netmend, text } = await prepared(10_000);
    const workers = ['--work work', '--work work', ''].map((flags) => command(`worker --jobs 1 ${flags}`.trim()));
    await until(() => workers.every(({ said }) => said.includes('Waiting')));
    const run = command(REPAIR);
    const mended = () => filesUnder(join(cwd, 'work')).filter((name) => /mended-\d+$/.test(name));
    await until(() => workers[0].said.includes('mended'));
    redis.child.kill('SIGKILL');
    await redis.ended;
    expect(mended().length).toBeLessThan(30);
    await startRedis(port, cwd);

    // Now that Redis stays, the task must come back by the expiry of its lock.
    workers[0].said = '';
    workers[0].child.stderr.on('data', () => workers[0].said.includes('mended') && workers[0].child.kill('SIGKILL'));
    expect(await workers[0].ended).toBe('SIGKILL');
    expect(await run.ended, run.said).toBe(0);
    expect(text('out.json')).toBe(netmend('repair in.json -t 1', { maxBuffer: 1e8 }).stdout);
    for (const worker of workers.slice(1)) {
      expect(worker.said).toMatch(/Making mended/);
      worker.child.kill('SIGTERM');
      expect(await worker.ended).toBe(0);
    }
    expect([run, ...workers].map(({ said }) => said).join()).not.toContain(PASSWORD);
  }, 240_000);

  test('says that no worker takes the tasks, since one of another folder does not, and resumes with one', async () => {
    const { command, netmend, text } = await prepared();
    const stranger = command('worker --jobs 1 --work elsewhere');
    await until(() => stranger.said.includes('Waiting'));
    const run = command(`${REPAIR} --patience 1`);
    expect([await run.ended, text('out.json')]).toEqual([2, 'earlier']);
    expect(run.said).toMatch(/No worker takes the tasks\. Start one .* gave up after 1 s/);
    command('worker --jobs 1 --work work');
    expect(await command(REPAIR).ended).toBe(0);
    expect(text('out.json')).toBe(netmend('repair in.json -t 1').stdout);
    expect(stranger.said).not.toMatch(/Making/);
  });

  test('says so when Redis goes for good', async () => {
    const { cwd, redis, command } = await prepared();
    const run = command(`${REPAIR} --patience 8`);
    await until(() => filesUnder(cwd).some((name) => name.endsWith('queue')));
    redis.child.kill('SIGKILL');
    expect(await run.ended).toBe(2);
    expect(run.said).toMatch(/netmend: Redis at 127\.0\.0\.1:\d+ cannot be used: .* gave up/);
  });

  test("passes on a task's failure", async () => {
    const { command } = await prepared();
    command('worker --jobs 1 --work work');
    const run = command(`${REPAIR} --totals highway`);
    expect(await run.ended).toBe(2);
    expect(run.said).toMatch(/Feature 0 has "residential"/);
  });

  test('has a worker refuse jobs that lead out of its folder', async () => {
    const { cwd, port, command } = await prepared();
    const path = join(cwd, 'work', `netmend-${'0'.repeat(24)}`);
    mkdirSync(path, { recursive: true });
    new Folder(path, true).write('queue', { name: 'forged', version: ownVersion() });
    const connection = new Redis(urlFor(port), { maxRetriesPerRequest: null });
    const queue = new Queue('forged', { connection });
    onTestFinished(() => queue.close().then(() => connection.disconnect()));
    const task = { kind: 'sorted', number: 0, input: basename(path) };
    const jobs = [{ input: '../other' }, { pass: '../..' }, { number: '0/../../x' }, { kind: '../plan' }];
    await queue.addBulk(jobs.map((bad) => ({ name: 'sorted', data: { ...task, ...bad } })));
    const before = filesUnder(cwd);
    command('worker --jobs 1 --work work');
    await expect.poll(() => queue.getFailedCount(), { timeout: 60_000 }).toBe(jobs.length);
    for (const { failedReason } of await queue.getFailed()) expect(failedReason).toMatch(/no task of its work folder/);
    expect(filesUnder(cwd)).toEqual(before);
  });

  test('never shows the password, whatever is wrong', async () => {
    const { cwd, port } = await prepared();
    const silent = await listen();
    onTestFinished(() => void silent.close());
    const cases = [
      [urlFor(await freePort(), 'secret'), /nothing listens there/],
      [urlFor(silent.address().port, 'secret'), /does not answer/],
      [urlFor(port, 'secret'), /refuses the password/],
      [urlFor(port, 'secret/word'), /must be a URL/],
      [urlFor(port, 'secret').replace('redis', 'http'), /must be a URL/],
    ];
    for (const [n, [url, message]] of cases.entries()) {
      const run = startCommand(`${n === 2 ? 'worker' : REPAIR} --queue ${url}`, { cwd });
      expect(await run.ended).toBe(2);
      expect(run.said).toMatch(message);
      expect(run.said).not.toContain('secret');
    }
  });
});
