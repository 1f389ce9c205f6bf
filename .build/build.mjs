import { execSync } from 'node:child_process';
import { copyFileSync, rmSync } from 'node:fs';
import { bundleCommandLine } from './cli.mjs';
import { pruneDeclarations } from './declarations.mjs';
import { buildViewer } from './viewer.mjs';

rmSync('dist', { recursive: true, force: true });
execSync('tsc', { stdio: 'inherit' });
for (const name of ['systems.tsv.br', 'systems.LICENSE.txt'])
  copyFileSync(`src/files/crs/${name}`, `dist/files/crs/${name}`);
pruneDeclarations();
buildViewer();
await bundleCommandLine();
