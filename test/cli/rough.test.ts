import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { collection } from '../support/lines.js';

const SPUR = ['0 0, 50 0', '50 0, 90 0', '50 0, 50 0.6'];

test.each([
  ['merge-nodes -t 1', ['-9 0, 0 0', '0 0, 0.2 0', '0.2 0, 9 0'], '1 near nodes'],
  ['remove-spurs --max-length 1', SPUR, '1 spur'],
  ['remove-duplicates -t 1', ['0 0, 20 0, 40 5', '0 0, 20 0.3, 40 5'], '1 near duplicate'],
  ['repair -t 1 --thorough', SPUR, '1 spur, 1 false node'],
  ['repair -t 1 --profile streets', SPUR, '1 spur, 1 false node'],
  ['repair -t 1 --profile streets --no-thorough', SPUR, 'none'],
  ['close-gaps -t 1 --max-angle 30', ['0 0, 9.8 0', '10 0.2, 10 9'], 'none'],
  ['orient-lines --oneway', ['0 0, 10 0', '20 0, 10 0', '20 0, 30 0'], '1 reversed'],
])('%s', (command, lines, changes) => {
  const { netmend } = folderWith({ 'in.json': collection(lines) });
  const { status, stderr } = netmend(`${command.replace(' ', ' in.json ')} -o out.json --space planar`);
  expect(stderr).toContain(`changes:     ${changes}\n`);
  expect(status).toBe(0);
});

test('check passes on a spur, and lists it; with --thorough it fails', () => {
  const { netmend } = folderWith({ 'in.json': collection(SPUR) });
  const [plain, thorough] = ['', ' --thorough'].map((flag) => netmend(`check in.json -t 1 --space planar${flag}`));
  expect([plain.status, thorough.status]).toEqual([0, 1]);
  expect(plain.stdout + plain.stderr).toContain('1 spur');
});
