import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { collection } from '../support/lines.js';

const STREETS = collection([
  '-50 0, 3000 0',
  ...Array.from({ length: 30 }, (_, i) => `${100 * i} 80, ${100 * i} 0.25`),
]);
const PLANAR = '--space planar';

test('check without a tolerance takes one from the data, and says so', () => {
  const { netmend } = folderWith({ 'in.json': STREETS });
  const { status, stdout } = netmend(`check in.json ${PLANAR}`);
  expect(status).toBe(1);
  expect(stdout).toMatch(/tolerance: +0.25, suggested by the data.*\n +30 of 62 free ends/);
  expect(stdout).toContain('30 undershoot');
  expect(JSON.parse(netmend(`check in.json --json ${PLANAR}`).stdout).suggestion.tolerance).toBe(0.25);
});

test('with too few free ends it says so, and still lists a gap as a near miss', () => {
  const { netmend } = folderWith({ 'in.json': collection(['0 0, 10 0', '10.3 0, 20 0']) });
  const { status, stdout } = netmend(`check in.json ${PLANAR}`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/too few free ends.*1 near miss/s);
});

test('repair takes one only when it is asked to', () => {
  const { netmend, text } = folderWith({ 'in.json': STREETS });
  expect(netmend(`repair in.json ${PLANAR}`).status).toBe(2);
  const { stdout, stderr } = netmend(`repair in.json -t auto --report report.html ${PLANAR}`);
  expect(stderr).toMatch(/tolerance: +0.25, suggested by the data/);
  expect(stdout).toBe(netmend(`repair in.json -t 0.25 ${PLANAR}`).stdout);
  expect(text('report.html')).toContain('"suggestion":{"tolerance":0.25');
});
