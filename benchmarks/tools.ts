// netmend and its peers, each as the whole process that a user would start.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { local, type Tool } from './measure.js';

const node = process.execPath;
const MAPSHAPER = local('peers/node_modules/mapshaper/bin/mapshaper');

export function netmend(command: string, ...flags: string[]): Tool {
  return {
    name: `netmend ${command}`,
    command: (input, output) => [node, local('../dist/cli/netmend.cjs'), command, input, '-o', output, ...flags],
  };
}

export const repair = netmend('repair', '--tolerance', '1');

export const thorough: Tool = {
  ...netmend('repair', '--tolerance', '1', '--thorough'),
  name: 'netmend repair --thorough',
};

export const floor: Tool = {
  name: 'floor',
  command: (input, output) => [node, local('runners/floor.mjs'), input, output],
};

export const lineMerger: Tool = {
  name: 'JSTS LineMerger',
  command: (input, output) => [node, local('runners/line-merger.mjs'), input, output],
};

export function stages(...steps: string[]): Tool {
  return { name: 'stages', command: (input) => [node, local('runners/stages.mjs'), input, ...steps] };
}

function mapshaperWith(name: string, steps: string): Tool {
  const words = `${steps} -dissolve -clean -explode -o geojson-type=FeatureCollection`.split(' ');
  return { name, command: (input, output) => [node, MAPSHAPER, input, ...words, output] };
}

/** `-snap endpoints` would move fewer vertices, but leaves most undershoots and overshoots. */
export const mapshaper = mapshaperWith('mapshaper', '-snap interval=1 -clean');

/** Slower, but it also snaps the vertices that cleaning has made. */
export const mapshaperTwice = mapshaperWith('mapshaper, snapping twice', '-snap interval=1 -clean -snap interval=1');

const grass: Tool = {
  name: 'GRASS',
  command: (input, output) => [
    'grass',
    '--tmp-location',
    'XY',
    '--exec',
    'sh',
    local('runners/grass.sh'),
    input,
    output,
    '1',
  ],
};

/** The peers that are there. mapshaper is installed on first use, into a folder of its own. */
export function peers(): Tool[] {
  if (!existsSync(MAPSHAPER)) {
    console.log('Installing mapshaper into benchmarks/peers');
    spawnSync('npm ci --ignore-scripts', { cwd: local('peers'), shell: true, stdio: 'ignore' });
  }
  const found = new Map([
    [mapshaper, existsSync(MAPSHAPER)],
    [grass, spawnSync('grass', ['--version']).status === 0],
  ]);
  for (const [tool, isThere] of found) if (!isThere) console.log(`${tool.name} is not installed, and is left out.`);
  return [...found.keys()].filter((tool) => found.get(tool));
}
