// The flags of the repairs and the analyses.

import { type Declaration, distance, distanceOrAuto, UNIT } from './declaration.js';

export interface RepairFlags {
  tolerance?: number | 'auto';
  target?: string;
  barrier?: string;
  limit?: string;
  points?: string;
  outlets?: string;
  exclude?: string;
}

export const REPAIR_FLAGS = {
  tolerance: ['-t, --tolerance <distance>', `the largest fault: ${UNIT}`, distance],
  toleranceOrAuto: [
    '-t, --tolerance <distance>',
    `the largest fault: ${UNIT}; "auto" takes it from the data`,
    distanceOrAuto,
  ],
  optionalTolerance: [
    '-t, --tolerance <distance>',
    `the largest fault: ${UNIT}; "auto" takes it from the data`,
    distanceOrAuto,
  ],
  onLine: [
    '-t, --tolerance <distance>',
    `how far from a line an end may be: ${UNIT} (default: rounding error)`,
    distance,
  ],
  beside: ['-t, --tolerance <distance>', `also keep once what runs this close together: ${UNIT}`, distance],
  maxLength: ['--max-length <distance>', `the longest dead end to drop: ${UNIT}`, distance],
  thorough: [
    '--thorough',
    'also merge near nodes and near duplicates, close corners and drop spurs (default with a profile)',
  ],
  notThorough: ['--no-thorough', 'mend only what is exact or has a free end, also with a profile'],
  maxAngle: ['--max-angle <degrees>', 'join two free ends only if their courses are this nearly in line', distance],
  barrier: ['--barrier <file>', 'lines and polygons that no join may cross or enter'],
  target: ['--target <file>', 'lines and polygon outlines to extend to'],
  extension: ['--extension <distance>', 'go on this far past a hit', distance],
  split: ['--no-split', 'give the line that is hit a vertex, but do not split it'],
  crossings: ['--crossings', 'also split lines that cross without a shared vertex, though they may be bridges'],
  minLength: ['--min-length <distance>', 'drop the components that are shorter than this', distance],
  keepLargest: ['--keep-largest', 'drop every component but the longest'],
  strong: ['--strong', 'with --keep-largest or --min-length: also drop what one-ways cut off'],
  outlets: ['--outlets <file>', 'points where the water leaves (default: the free end that needs the least turning)'],
  removeDuplicates: ['--no-remove-duplicates', 'leave duplicates and overlaps'],
  splitAtJunctions: ['--no-split-at-junctions', 'leave unsplit junctions'],
  closeGaps: ['--no-close-gaps', 'leave gaps'],
  trimOvershoots: ['--no-trim-overshoots', 'leave overshoots'],
  extendLines: ['--no-extend-lines', 'leave undershoots'],
  snapEnds: ['--no-snap-ends', 'leave ends that are near a line but do not point at it'],
  snapEndsAnyway: ['--snap-ends', 'snap them, also with the profile "pipes"'],
  mergeNodes: ['--no-merge-nodes', 'leave near nodes, also with --thorough'],
  removeSpurs: ['--no-remove-spurs', 'leave spurs, also with --thorough'],
  removeFalseNodes: ['--no-remove-false-nodes', 'leave false nodes'],
  nearMiss: ['--near-miss <distance>', 'list dead ends this close to a line (default: 3 tolerances)', distance],
  exclude: ['--exclude <file>', 'buildings: a face that touches one is a real block, however small'],
  maxWidth: ['--max-width <distance>', `the widest median or island: ${UNIT} (default: 30 m)`, distance],
  roadClass: ['--road-class <property>', 'the property with the road class (default: highway, fclass or class)'],
  noRoadClass: ['--no-road-class', 'go by shape alone'],
  longestLink: ['-t, --tolerance <distance>', `the longest link within a junction: ${UNIT}`, distance],
  limit: ['--limit <file>', 'a boundary polygon that closes the outer blocks'],
} satisfies Record<string, Declaration>;
