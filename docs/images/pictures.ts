// The pictures in the README and the docs. Each is a real repair, drawn by toSVG.

import type { Position } from 'geojson';
import { damage } from '../../benchmarks/networks/damage.js';
import { collectionOf } from '../../benchmarks/networks/lines.js';
import { gridCity } from '../../benchmarks/networks/sound.js';
import {
  closeGaps,
  extendLines,
  fromGeoJSON,
  type Network,
  orientLines,
  type Result,
  removeDuplicates,
  removeFalseNodes,
  repair,
  splitAtJunctions,
  suggestTolerance,
  trimOvershoots,
} from '../../src/index.js';
import type { SVGOptions } from '../../src/view/svg/options.js';
import { toSVG } from '../../src/view/svg/to-svg.js';
import { simplifiedGothenburg } from './gothenburg.js';
import { parseLine, town } from './town.js';

function picture(lines: (string | Position[])[], mend: (network: Network) => Result, options?: SVGOptions): string {
  const geometries = lines.map((line) => ({
    type: 'LineString' as const,
    coordinates: typeof line === 'string' ? parseLine(line) : line,
  }));
  const network = fromGeoJSON(geometries, { space: 'planar' });
  const before = network.copy();
  const { changes } = mend(network);
  return toSVG(network, { before, changes, ...options });
}

function evidence(): string {
  const rows = gridCity(3000, 3).filter((line) => line.every(([, y]) => y < 6_400_700));
  const network = fromGeoJSON(collectionOf(damage(rows, { size: 0.3, share: 0.5 }).lines, 'geographic'));
  return toSVG(network, { suggestion: suggestTolerance(network) });
}

/** For faults so small that an overlay would cover them. */
const WIDE: SVGOptions = { layout: 'side-by-side', width: 880 };
/** For repairs that move no line, where an overlay would show little. */
const PAIRED: SVGOptions = { ...WIDE, colorBy: 'line' };

export const pictures: Record<string, string> = {
  'overview.svg': picture(town, (network) => repair(network, { tolerance: 0.2 }), WIDE),
  'simplify.svg': simplifiedGothenburg(),
  'gaps.svg': picture(
    ['1 0, 2 1', '2.1 1, 3 2', '3.1 2, 4 0', '4.1 0, 5 0', '5.1 0, 6 0'],
    (network) => closeGaps(network, { tolerance: 0.25 }),
    WIDE,
  ),
  'false-nodes.svg': picture(
    ['0 0, 1 0.8', '1 0.8, 2 1', '3 0.5, 2 1', '3 0.5, 4 0.8', '4 0.8, 4.7 1.8', '4 0.8, 5 0'],
    (network) => removeFalseNodes(network),
    PAIRED,
  ),
  'extensions.svg': picture(
    ['0 0, 2 0', '2.1 -1, 2.1 1', '3.1 2, 4 0.1', '3.5 0, 5 0', '2.2 0, 3.5 1'],
    (network) => extendLines(network, { tolerance: 0.2 }),
    WIDE,
  ),
  'overshoots.svg': picture(['0 0, 6 0', '1 1.5, 1.6 -0.3', '3 -1, 3 0.3', '5.2 1.5, 4.4 -0.25'], (network) =>
    trimOvershoots(network, { tolerance: 0.4 }),
  ),
  'junctions.svg': picture(
    ['0 0, 2.5 0, 5 0', '1 1.2, 1 0', '2.2 1.2, 2.5 0, 2.2 -1', '3.7 1.2, 4.2 -1'],
    (network) => splitAtJunctions(network),
    PAIRED,
  ),
  'snap.svg': picture(['0 0, 6 0', '0.5 1.3, 1.5 0.25, 3.5 0.25'], (network) => repair(network, { tolerance: 0.3 })),
  'rough.svg': picture(
    [
      ...['0 0, 2 0', '1.4 1.6, 2 0', '2 0, 2.2 0.05', '2.2 0.05, 2.7 -1.4', '2.2 0.05, 6 0', '6 0, 6.1 -0.25'],
      ...[
        '3.4 1.6, 4.2 0.22, 5 1.6',
        '6 0, 7.5 0, 9 0',
        '6 0, 7.5 0.22, 9 0',
        '9 0, 9 -1.4',
        '9 0, 9 1.35',
        '8.78 1.6, 6.5 1.6',
      ],
    ],
    (network) => repair(network, { tolerance: 0.3, thorough: true }),
    WIDE,
  ),
  'flow.svg': picture(
    ['0 2, 1.4 1.2', '0.2 0, 1.4 1.2', '2.6 1, 1.4 1.2', '2.6 1, 3.3 1.5, 4 1', '2.6 1, 3.3 0.6, 4 1', '4 1, 5.6 0.7'],
    (network) => orientLines(network),
    WIDE,
  ),
  'tolerance.svg': evidence(),
  'duplicates.svg': picture(
    [
      '0 0, 1.5 0.6',
      '0.3 1.6, 1.5 0.6',
      '1.5 0.6, 2.5 1, 3.5 0.6',
      '3.5 0.6, 2.5 1, 1.5 0.6',
      '3.5 0.6, 5 1.4',
      '3.5 0.6, 4.6 0',
    ],
    (network) => removeDuplicates(network),
    PAIRED,
  ),
};
