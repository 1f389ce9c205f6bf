// A stored length has a name that says so, and is proportional to the geometry.

import type { Position } from 'geojson';
import { lengthOf } from '../../geometry/positions.js';
import { type Space, spaces } from '../../geometry/space.js';
import { numberIn, own } from '../values.js';
import { MOST_CASES, median, NEARLY_ALL, plainName, type Sample } from './sample.js';

const NAME =
  /leng|^len|len(m|km|ft|mi)?$|^shapele|l(ae|ä|a)ngd?e?$|longueur|longitud$|lunghezza|dlugosc|delka|^dist(ance)?(m|km|ft|mi)?$|^(kilo)?(metres|meters)$|^(km|miles|feet|mileage)$/;
const LIMIT = /^(max|min)|(max|min)$/;
/** Metres, kilometres, feet and miles to the metre, and metres and miles to the foot. */
const UNITS = [1, 0.001, 3.28084, 1 / 1609.344, 0.3048, 1 / 5280];
/** Covers another ellipsoid or projection, and a line that was edited a little since it was measured. */
const SLACK = 0.03;
const MERCATOR_RADIUS = 6_378_137;

type Measure = (line: Position[]) => number;

/** A length is often measured in another system than the file's: in degrees, in Web Mercator, or on the ground. */
function measuresIn(space: Space): Measure[] {
  const direct: Measure = (line) => lengthOf(space, line);
  if (space.name === 'planar') return [direct, (line) => direct(line) / Math.cosh(line[0][1] / MERCATOR_RADIUS)];
  return [
    direct,
    (line) => lengthOf(spaces.planar, line),
    (line) => (direct(line) * space.scaleY) / space.scaleX(line[0][1]),
  ];
}

/** Half a unit of the last decimal place that the column uses. */
function roundingOf(values: number[]): number {
  const fits = (scale: number): boolean =>
    values.every((value) => Math.abs(value * scale - Math.round(value * scale)) < 1e-3);
  return 0.5 / ([1, 10, 100, 1000, 10_000].find(fits) ?? Infinity);
}

function isProportional(stored: number[], measured: number[]): boolean {
  // The longer lines suffer least from rounding.
  const middle = median(measured);
  const ratio = median(stored.flatMap((value, i) => (measured[i] >= middle ? value / measured[i] : [])));
  const isUnit = UNITS.some((unit) => Math.abs(ratio / unit - 1) < SLACK);
  const rounding = roundingOf(stored);
  const fitting = stored.filter((value, i) => Math.abs(value - ratio * measured[i]) <= SLACK * value + rounding);
  if (!(ratio > 0) || fitting.length < NEARLY_ALL * stored.length) return false;
  // Lines of one length are proportional to any constant.
  const [least, most] = [Math.min(...fitting), Math.max(...fitting)];
  return isUnit || most - least > 0.2 * least + 4 * rounding;
}

export function recogniseLengths({ names, lines, space }: Sample): string[] {
  return names.filter((name) => {
    if (!NAME.test(plainName(name)) || LIMIT.test(plainName(name))) return false;
    const having = lines.filter(({ properties }) => numberIn(own(properties, name)) > 0).slice(0, MOST_CASES);
    const stored = having.map(({ properties }) => numberIn(own(properties, name)));
    return measuresIn(space).some((measure) =>
      isProportional(
        stored,
        having.map(({ parts }) => parts.reduce((sum, part) => sum + measure(part), 0)),
      ),
    );
  });
}

/** OSMnx's `travel_time` is its `length` at its `speed_kph`, so it too grows and shrinks with the line. */
export function recogniseTravelTime({ names, lines }: Sample, lengths: string[]): string[] {
  if (!names.includes('travel_time') || !lengths.includes('length')) return [];
  const fitting = lines.filter(({ properties: { travel_time: time, length, speed_kph: speed } }) => {
    return Math.abs(numberIn(time) - (3.6 * numberIn(length)) / numberIn(speed)) <= SLACK * numberIn(time) + 0.05;
  });
  return fitting.length >= NEARLY_ALL * lines.length ? ['travel_time'] : [];
}
