// Damages a real network with seeded faults, repairs it, and scores the result.
// usage: npm run bench:accuracy -- [FILE] [--rough] [--thorough] [--only SETTING] [--list N] [--seed N] [--size METRES] [--json FILE]

import { mkdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { fromGeoJSON, repair, suggestTolerance, toGeoJSON } from '../src/index.js';
import { type DamageOptions, damage } from './networks/damage.js';
import { gothenburgPath } from './networks/gothenburg.js';
import { collectionOf, type Line, linesOf, writeLines } from './networks/lines.js';
import { soundLines } from './networks/sound.js';
import { percent, score, spellScore } from './score.js';
import { printTable, saveJSON } from './table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rough: { type: 'boolean', default: false },
    thorough: { type: 'boolean', default: false },
    only: { type: 'string' },
    list: { type: 'string', default: '0' },
    seed: { type: 'string', default: '1' },
    size: { type: 'string', default: '1' },
    json: { type: 'string', default: 'out/accuracy.json' },
  },
});

const SETTINGS: [name: string, damage: DamageOptions, tolerance: number][] = [
  ['no damage', { share: 0 }, 1],
  ['ordinary', {}, 1],
  ['crowded', { share: 0.9, clearance: 0 }, 1],
  ['tolerance x2', {}, 2],
  ['tolerance x5', {}, 5],
];

function repaired(lines: Line[], tolerance: number): Line[] {
  const network = fromGeoJSON(collectionOf(lines), { space: 'planar' });
  repair(network, { tolerance, ...(values.thorough && { thorough: true }) });
  return linesOf(toGeoJSON(network));
}

mkdirSync('out', { recursive: true });
const sound = soundLines(positionals[0] ?? gothenburgPath());
const size = Number(values.size);
const chosen = SETTINGS.filter(([setting]) => setting === (values.only ?? setting));
const results = chosen.map(([setting, options, tolerance]) => {
  const damaged = damage(sound, { ...options, rough: values.rough, size, seed: Number(values.seed) });
  const result = score(repaired(damaged.lines, tolerance * size), damaged);
  const listed = Number(values.list);
  if (listed > 0) console.log(`${setting}: the input is in ${writeLines('out/damaged.geojson', damaged.lines)}`);
  for (const { kind, at } of result.missed.slice(0, listed)) console.log(`  missed ${kind} at ${at}`);
  for (const at of result.harmed.slice(0, listed)) console.log(`  harmed at ${at}`);
  const suggested = suggestTolerance(fromGeoJSON(collectionOf(damaged.lines), { space: 'planar' })).tolerance;
  return { setting, ...result, suggested };
});

console.log(
  `${positionals[0] ?? 'Gothenburg (© OpenStreetMap contributors)'}: ${sound.length} lines, faults of up to ${size}`,
);
printTable(
  'All faults',
  results.map((result) => ({
    Setting: result.setting,
    Faults: result.faults,
    ...spellScore(result),
    'Suggested tolerance': result.suggested,
  })),
);
const damagedResults = results.filter(({ faults }) => faults > 0);
printTable(
  'Mended and drift, by kind',
  Object.keys(damagedResults[0]?.kinds ?? {}).map((kind) => ({
    Kind: kind,
    ...Object.fromEntries(
      damagedResults.map(({ setting, kinds }) => [
        setting,
        kinds[kind] ? `${percent(kinds[kind].mended)}, ${kinds[kind].drift.toFixed(3)}` : '',
      ]),
    ),
  })),
);
saveJSON(values.json, { results });
