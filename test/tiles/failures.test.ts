import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { COMMAND, folderWith } from '../support/command.js';
import { filesUnder, startCommand, town, until } from './town.js';

const TOWN = town(600);
const REPAIR = 'repair in.json -t 1 -o out.json --tile-lines 200 --jobs 1';

/** With an earlier output, and a folder for temporary files. */
function prepared(input = TOWN) {
  const folder = folderWith({ 'in.json': input, 'out.json': 'earlier' });
  const temporary = join(folder.cwd, 'tmp');
  mkdirSync(temporary);
  const expectNoTrace = () => {
    expect(folder.text('out.json')).toBe('earlier');
    expect(filesUnder(folder.cwd).sort()).toEqual(['in.json', 'out.json', 'tmp']);
  };
  return { ...folder, temporary, env: { ...process.env, TMPDIR: temporary }, expectNoTrace };
}

describe('with a work folder', () => {
  test('a run that is killed at each stage in turn goes on where it was, and gives the same bytes', () => {
    const { cwd, netmend, text } = prepared();
    const program = `
      import { repairFile } from ${JSON.stringify(pathToFileURL(resolve('dist/tiles/index.js')))};
      const [fatal, after] = process.argv.slice(1);
      const started = {};
      function onProgress({ stage, done }) {
        started[stage] ??= done;
        if (stage === fatal && done >= after) process.kill(process.pid, 'SIGKILL');
      }
      await repairFile('in.json', { tolerance: 1, output: 'out.json', tileLines: 200, jobs: 1, work: 'work', onProgress });
      console.log(JSON.stringify(started));`;
    const run = (...args) =>
      spawnSync(process.execPath, ['--input-type=module', '-e', program, ...args], { cwd, encoding: 'utf8' });
    for (const moment of ['reading 0', 'sorting 0', 'indexing 2', 'mending 2', 'stitching 0', 'writing 1']) {
      expect(run(...moment.split(' ')).signal).toBe('SIGKILL');
      expect(text('out.json')).toBe('earlier');
    }
    expect(JSON.parse(run().stdout)).toEqual({
      sorting: 1,
      indexing: 4,
      mending: 4,
      stitching: expect.toSatisfy((done) => done > 0),
      writing: 0,
    });
    expect(text('out.json')).toBe(netmend('repair in.json -t 1').stdout);
  });

  test('so does one that is killed while tasks parse the pieces of its input', async () => {
    const { cwd, netmend, text } = prepared(town(5000));
    const words = 'repair in.json -t 1 -o out.json --work work --jobs 1';
    const run = startCommand(words, { cwd });
    const parsed = () => filesUnder(cwd).find((name) => name.endsWith('parsed-1'));
    await until(parsed);
    run.child.kill('SIGKILL');
    await run.ended;
    const { ino } = statSync(join(cwd, parsed()));
    expect(netmend(words).status).toBe(0);
    expect(statSync(join(cwd, parsed())).ino).toBe(ino);
    expect(filesUnder(cwd).filter((name) => /piece-\d+\.json$/.test(name))).toEqual([]);
    expect(text('out.json')).toBe(netmend('repair in.json -t 1', { maxBuffer: 1e8 }).stdout);
  });

  test('work from other options or another input is not used, though the size and the date are the same', () => {
    const { cwd, netmend, text } = prepared();
    const input = join(cwd, 'in.json');
    const expectFresh = (flags) => {
      const { stderr } = netmend(`${REPAIR} --work work ${flags}`);
      expect(text('out.json')).toBe(netmend(`repair in.json -t 1 ${flags}`).stdout);
      return stderr;
    };
    utimesSync(input, 1000, 1000);
    expectFresh('');
    expectFresh('--no-close-gaps');
    writeFileSync(input, text('in.json').replaceAll('residential', 'pedestrians'));
    utimesSync(input, 1000, 1000);
    expect(expectFresh('')).toMatch(/work holds work from another input or other options/);
  });

  test('a damaged file in it is named', () => {
    const { cwd, netmend } = prepared();
    netmend(`${REPAIR} --work work`);
    const path = join(
      cwd,
      filesUnder(cwd).find((name) => name.endsWith('mended-1')),
    );
    truncateSync(path, statSync(path).size - 3);
    expect(netmend(`${REPAIR} --work work`).stderr).toMatch(/^netmend: The work file .*mended-1 is damaged/);
  });
});

describe('earlier outputs stay whole and no temporary folder is left', () => {
  test('after a run that succeeds', () => {
    const { netmend, env, temporary } = prepared();
    expect(netmend(REPAIR, { env }).status).toBe(0);
    expect(readdirSync(temporary)).toEqual([]);
  });

  // A limit on the size of files fails a write just as a full disk does. It counts blocks of 512 bytes.
  test.skipIf(process.platform === 'win32').each([40, 240])('when the disk is full after %i blocks', (blocks) => {
    const { cwd, env, expectNoTrace } = prepared();
    const args = ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, COMMAND, ...REPAIR.split(' ')];
    const { status, stderr } = spawnSync('sh', args, { cwd, env, encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^netmend: The disk is full: .* --work\.\n$/)]);
    expectNoTrace();
  });

  test('when a tile meets a bad value, which it names by its place in the input', () => {
    const input = town(6000);
    input.features[4321].properties.id = 'many';
    const { netmend, env, expectNoTrace } = prepared(input);
    const { status, stderr } = netmend(`${REPAIR} --aggregate id=max`, { env });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/feature 4321 has "many"/)]);
    expectNoTrace();
  });

  test('when a tile runs out of memory', () => {
    const { netmend, env, expectNoTrace } = prepared(town(60_000));
    const { status, stderr } = netmend(`${REPAIR} --tile-lines 100000`, {
      env: { ...env, NODE_OPTIONS: '--max-old-space-size=56' },
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Tile 0 failed: it ran out of memory.*--tile-lines/)]);
    expectNoTrace();
  });

  test.skipIf(process.platform === 'win32')('after Ctrl-C, while the input waits in a pipe', async () => {
    const { cwd, env, temporary, expectNoTrace } = prepared();
    const run = startCommand(REPAIR.replace('in.json', '-'), { cwd, env });
    run.child.stdin.write('{"type":"FeatureCollection","features":[');
    await until(() => filesUnder(temporary).length > 1);
    run.child.kill('SIGINT');
    expect(await run.ended).toBe('SIGINT');
    expectNoTrace();
  });

  test.skipIf(process.platform === 'win32')('after Ctrl-C', async () => {
    const { cwd, env, temporary, expectNoTrace } = prepared(town(8000));
    const run = startCommand(REPAIR, { cwd, env });
    await until(() => filesUnder(temporary).some((name) => name.endsWith('mended-0')));
    run.child.kill('SIGINT');
    expect(await run.ended).toBe('SIGINT');
    expect(run.said).toMatch(/netmend: Interrupted\. No file was replaced\. With --work/);
    expectNoTrace();
  });
});
