// Repairs a collection whole and in tiles, and gives the files of both. The tasks run in this thread, from the source.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { withNodesInOrder } from '../../src/cli/large/node-order.js';
import { inBatches } from '../../src/files/batches.js';
import { writeFeatures } from '../../src/files/index.js';
import { writeOutputs } from '../../src/files/output/write.js';
import { changesToGeoJSON, diagnose, fromGeoJSON, nodesToGeoJSON, repair, toGeoJSON } from '../../src/index.js';
import attempt from '../../src/tiles/engines/perform.js';
import { withTiles } from '../../src/tiles/input.js';
import { diagnoseInTiles } from '../../src/tiles/results/diagnosis.js';
import { TiledRepair } from '../../src/tiles/results/repair.js';

export const inThisThread = async (work) => ({
  async run(tasks, onDone) {
    for (const task of tasks) {
      const failure = await attempt({ work, task });
      if (failure) throw new Error(failure);
      onDone();
    }
  },
  async close() {},
});

export function inTiles({ features, ...members }, { read = {}, tileLines = 200, ...listeners }, use) {
  const size = tileLines === 'auto' ? {} : { tileLines };
  const source = { path: '-', options: {}, reading: read, stream: { members, batches: inBatches(features) } };
  return withTiles(source, { ...size, ...listeners }, use, inThisThread);
}

/** A failure shows the first feature that differs, not two long texts. */
export function expectSameText(actual, expected, name) {
  if (actual === expected) return;
  const [got, wanted] = [actual, expected].map((text) => text.split('{"type":"Feature"'));
  const first = wanted.findIndex((feature, n) => feature !== got[n]);
  expect(got.slice(first, first + 2).join('\n'), `${name}, at feature ${first - 1}`).toBe(
    wanted.slice(first, first + 2).join('\n'),
  );
  expect(actual, name).toBe(expected);
}

/** Returns what the tiles had to do, so that a test can show that it was a hard case. */
export async function expectSameRepair(
  collection,
  options,
  { read = {}, write = {}, tileLines = 200, mayGroup = false } = {},
) {
  const folder = mkdtempSync(join(tmpdir(), 'netmend-test-'));
  try {
    const network = fromGeoJSON(collection, read);
    const { changes, dropped } = repair(network, options);
    const ordered = withNodesInOrder(network);
    const layers = {
      output: toGeoJSON(ordered, write),
      changes: changesToGeoJSON(changes, network),
      nodes: nodesToGeoJSON(ordered, { nodeId: write.nodeId }),
      ...(dropped && { dropped }),
    };
    const paths = Object.fromEntries(Object.keys(layers).map((name) => [name, join(folder, `${name}.json`)]));
    const effort = { tiles: 0, patches: 0, rounds: 0, changes: changes.length };
    const onProgress = ({ stage, done, total }) => {
      if (stage === 'mending') effort.tiles = total;
      if (stage === 'stitching') effort[done === 0 ? 'rounds' : 'patches']++;
    };
    const onWarning = (message) => expect(message).not.toMatch(/do not fit/);
    await inTiles(collection, { read, tileLines, onProgress, onWarning }, async (input) => {
      if (mayGroup) input.plan.isSizeGiven = false;
      const tiled = await TiledRepair.of(input, options, { ...paths, ...write });
      await writeOutputs(tiled.outputs());
      expect([tiled.tally.after.edges, tiled.tally.after.nodes]).toEqual([network.size, network.order]);
    });
    for (const [name, layer] of Object.entries(layers)) {
      await writeFeatures(join(folder, 'whole.json'), layer);
      expectSameText(readFileSync(paths[name], 'utf8'), readFileSync(join(folder, 'whole.json'), 'utf8'), name);
    }
    return effort;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function expectSameDiagnosis(collection, options, { read = {}, tileLines = 200 } = {}) {
  const whole = diagnose(fromGeoJSON(collection, read), options);
  const tiled = await inTiles(collection, { read, tileLines }, async (input) => {
    const { counts, findings } = await diagnoseInTiles(input, options);
    return { counts, findings: [...findings()] };
  });
  const text = ({ counts, findings }) => JSON.stringify([counts, changesToGeoJSON(findings)]);
  expectSameText(text(tiled), text(whole), 'findings');
  return whole.findings;
}
