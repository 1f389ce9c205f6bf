// Damages a real network with seeded faults, repairs it, and scores the result.
// usage: npm run bench:accuracy -- [FILE] [--only WORDS] [--list N] [--seed N] [--size METRES] [--json FILE]

import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { fromGeoJSON, type Network, repair, suggestTolerance, toGeoJSON } from '../src/index.js';
import { type DamageOptions, damage } from './networks/damage.js';
import { gothenburgPath } from './networks/gothenburg.js';
import { collectionOf, type Line, linesOf, writeLines } from './networks/lines.js';
import { soundLines } from './networks/sound.js';
import { percent, type Score, score, spellScore } from './score.js';
import { printTable, type Row, saveJSON } from './table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    list: { type: 'string', default: '0' },
    seed: { type: 'string', default: '1' },
    size: { type: 'string', default: '1' },
    json: { type: 'string', default: 'out/accuracy.json' },
  },
});
const file = positionals[0] && resolve(process.env.INIT_CWD ?? '.', positionals[0]);
const [size, seed, listed] = [values.size, values.seed, values.list].map(Number);

interface Setting extends DamageOptions {
  name: string;
  thorough?: boolean;
  /** In sizes of the damage. */
  tolerance?: number;
}

const CROWDED = { share: 0.9, clearance: 0 };
const SETTINGS: Setting[] = [
  { name: 'no faults, plain', share: 0 },
  { name: 'tidy, plain' },
  { name: 'tidy and crowded, plain', ...CROWDED },
  { name: 'tidy, plain, tolerance x2', tolerance: 2 },
  { name: 'tidy, plain, tolerance x5', tolerance: 5 },
  { name: 'rough, plain', rough: true },
  { name: 'no faults, thorough', share: 0, thorough: true },
  { name: 'tidy, thorough', thorough: true },
  { name: 'rough, thorough', rough: true, thorough: true },
  { name: 'rough and crowded, thorough', rough: true, thorough: true, ...CROWDED },
];
const SUGGESTIONS = 'suggested tolerance';
const SUGGESTION_SIZES = [0.02, 0.3, 2];

const networkOf = (lines: Line[]): Network => fromGeoJSON(collectionOf(lines), { space: 'planar' });

function judge(sound: Line[], { name, thorough = false, tolerance = 1, ...options }: Setting): Score & Setting {
  const damaged = damage(sound, { ...options, size, seed });
  const network = networkOf(damaged.lines);
  repair(network, { tolerance: tolerance * size, thorough });
  const result = score(linesOf(toGeoJSON(network)), damaged);
  if (listed > 0) {
    const input = writeLines(`out/${name.replace(/\W+/g, '-')}.geojson`, damaged.lines);
    console.log(`${name}: the input is in ${input}`);
    for (const { kind, at } of result.missed.slice(0, listed)) console.log(`  missed ${kind} at ${at}`);
    for (const at of result.harmed.slice(0, listed)) console.log(`  harmed at ${at}`);
  }
  return { name, ...result };
}

function byKind(results: (Score & Setting)[]): Row[] {
  return Object.keys(results[0].kinds).map((kind) => ({
    Kind: kind,
    ...Object.fromEntries(
      results.map(({ name, kinds }) => [
        name,
        kinds[kind] ? `${percent(kinds[kind].mended)}, ${kinds[kind].drift.toFixed(3)}` : '',
      ]),
    ),
  }));
}

function suggestionsFor(sound: Line[]): Row[] {
  const suggest = (lines: Line[]): number => suggestTolerance(networkOf(lines)).tolerance;
  return [
    { 'Faults of up to': 0, Tidy: suggest(sound) },
    ...SUGGESTION_SIZES.map((size) => ({
      'Faults of up to': size,
      Tidy: suggest(damage(sound, { size, seed }).lines),
      Rough: suggest(damage(sound, { size, seed, rough: true }).lines),
    })),
  ];
}

const chosen = SETTINGS.filter(({ name }) => name.includes(values.only));
const suggests = SUGGESTIONS.includes(values.only);
if (chosen.length === 0 && !suggests) throw new Error(`No setting has "${values.only}" in its name.`);
mkdirSync('out', { recursive: true });
const sound = soundLines(file ?? gothenburgPath());
console.log(`${file ?? 'Gothenburg (© OpenStreetMap contributors)'}: ${sound.length} lines, faults of up to ${size}`);

const results = chosen.map((setting) => judge(sound, setting));
const rows = results.map((result) => ({ Setting: result.name, Faults: result.faults, ...spellScore(result) }));
if (rows.length > 0) printTable('All faults', rows);
for (const family of ['tidy', 'rough']) {
  const alike = results.filter(({ name }) => name.startsWith(family));
  if (alike.length > 0) printTable(`Mended and drift, by kind of ${family} fault`, byKind(alike));
}
const suggestions = suggests ? suggestionsFor(sound) : [];
if (suggests) printTable('The suggested tolerance', suggestions);
saveJSON(values.json, { results, suggestions });
