import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pictures } from '../../docs/images/pictures.js';

test.each(Object.keys(pictures))('%s is what `npm run pictures` draws', (name) => {
  const committed = readFileSync(new URL(`../../docs/images/${name}`, import.meta.url), 'utf8');
  expect(committed.replaceAll('\r\n', '\n')).toBe(pictures[name]);
});
