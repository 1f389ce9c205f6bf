// Real networks that are not part of the project. Tests on them run where the folder is there.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(process.env.NETMEND_SHARED ?? '../shared', 'data');

export const hasSharedData = existsSync(folder);
if (!hasSharedData) console.warn(`The tests on real networks are skipped: ${folder} is absent.`);
export const SKIP_NOTE = hasSharedData ? '' : ` (skipped: ${folder} is absent)`;
export const sharedData = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
