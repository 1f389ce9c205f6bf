import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const COMMAND = resolve('dist/cli/netmend.cjs');

/** A folder with the given files, in which to run the built command. It is removed after the test. */
export function folderWith(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'netmend-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      join(cwd, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  const text = (name) => readFileSync(join(cwd, name), 'utf8');
  return {
    cwd,
    text,
    json: (name) => JSON.parse(text(name)),
    netmend: (words, options = {}) =>
      spawnSync(process.execPath, [COMMAND, ...words.split(' ').filter(Boolean)], {
        cwd,
        encoding: 'utf8',
        ...options,
      }),
  };
}
