import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { bundleCommandLine } from './cli.mjs';
import { buildViewer } from './viewer.mjs';

rmSync('dist', { recursive: true, force: true });
execSync('tsc', { stdio: 'inherit' });
buildViewer();
await bundleCommandLine();
