// A seeded tangle of avenues, streets, rings and slip lanes, much denser than a town.

import { seeded } from '../../benchmarks/networks/random.js';
import { arc, noded, polar } from './places.js';

const CLASSES = [
  'motorway',
  'primary',
  'secondary',
  'residential',
  'residential',
  'service',
  'primary_link',
  'footway',
];

export function randomTown(seed) {
  const random = seeded(seed);
  const between = (low, high) => low + random() * (high - low);
  const hasClasses = seed % 2 === 0;
  const lines = [];
  for (let count = 3 + Math.floor(random() * 8); count > 0; count--) {
    const [centre, bearing, reach] = [[between(-150, 150), between(-150, 150)], between(0, 360), between(60, 300)];
    const properties = {
      cost: 100,
      ...(hasClasses && { highway: CLASSES[Math.floor(random() * CLASSES.length)] }),
      ...(random() < 0.2 && { layer: 1 }),
    };
    const oneWay = { ...properties, oneway: 'yes' };
    const at = (along, aside) => polar(aside, bearing + 90, polar(along, bearing, centre));
    const shape = random();
    if (shape < 0.45) {
      const [half, bow] = [between(3, 16), between(-25, 25)];
      const side = (sign) => [
        at(-reach, 0),
        at(20 - reach, sign * half),
        at(0, sign * half + bow),
        at(reach - 20, sign * half),
        at(reach, 0),
      ];
      lines.push(
        [side(-1), oneWay],
        [side(1).reverse(), oneWay],
        [[at(reach, 0), at(reach + 70, 0)], { ...properties, layer: 0 }],
      );
    } else if (shape < 0.75) {
      lines.push([[at(-reach, 0), at(0, between(-20, 20)), at(reach, 0)], random() < 0.3 ? oneWay : properties]);
    } else {
      lines.push([arc(between(8, 45), 0, shape < 0.9 ? 360 : 200, centre), oneWay]);
    }
  }
  return noded(lines, { crossings: true }, { level: 'layer' });
}
