import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** tsc declares every module. Those that no entry of the package leads to would only take room on the user's disk. */
export function pruneDeclarations() {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const reached = new Set(Object.values(exports).flatMap(({ types }) => (types ? join(types) : [])));
  for (const path of reached) {
    for (const [, name] of readFileSync(path, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
      reached.add(join(dirname(path), `${name}.d.ts`));
    }
  }
  for (const name of readdirSync('dist', { recursive: true })) {
    if (name.endsWith('.d.ts') && !reached.has(join('dist', name))) rmSync(join('dist', name));
  }
}
