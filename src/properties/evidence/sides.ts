// What belongs to one side of a line, or to one direction along it, and the house numbers that run along each side.

import { isHouseNumber } from '../houses.js';
import type { Pair, RoleLists } from '../roles.js';
import { NEARLY_ALL, pairsAmong, plainName, type Sample, valuesOf } from './sample.js';

/** A table join also makes `name_left` and `name_right`, so the rest of the name must be something that has sides. */
const SIDED =
  /^(zip|zipcode|zip5|postal|postcode|postcomm|parity|plus4|tfid|arid|offset|esn|country|state|county|muni|incmuni|city|place|tract|block|ward|sidewalk|curb|kerb|shoulder|parking|cycleway|bikelane|verge|bank)(id|code|fp|width|type)?$/;
const DIRECTED = /^(lanes|speed|maxspeed|speedlimit|spdlim|kph|mph|capacity|cap|aadt|volume|flow|access|toll)$/;

const HOUSE = '(add|addr|address|hn|house|housenumber)';
const HOUSE_RANGE = new RegExp(`^((l|left|r|right)${HOUSE}|${HOUSE}(l|left|r|right)|left|right)$`);

/** TIGER's LFROMADD has its side in front, so it is moved to where NENA's FromAddr_L has it. */
function sideLast(name: string): string {
  return plainName(name).replace(/^(left|right|l|r)(from|fr|f|to|t)(add|addr|address|hn)?$/, '$2$3$1');
}

function holdsHouseNumbers(sample: Sample, name: string): boolean {
  const values = valuesOf(sample, name);
  return values.filter(isHouseNumber).length >= NEARLY_ALL * values.length;
}

/** The ranges of both sides, which are each other's sides too. */
export function recogniseAddresses(sample: Sample): Pick<RoleLists, 'ranges' | 'sides'> {
  const names = new Map(sample.names.map((name) => [sideLast(name), name]));
  const ranges = pairsAmong([...names.keys()], 'from/to fr/to f/t', HOUSE_RANGE);
  const named = (pair: string[]): Pair => [names.get(pair[0]) as string, names.get(pair[1]) as string];
  for (const left of ranges) {
    const mirrored = left[0].replace(/left$/, 'right').replace(/l$/, 'r');
    const right = mirrored === left[0] ? undefined : ranges.find(([start]) => start === mirrored);
    if (!right || ![...named(left), ...named(right)].every((name) => holdsHouseNumbers(sample, name))) continue;
    return { ranges: [named(left), named(right)], sides: [named([left[0], right[0]]), named([left[1], right[1]])] };
  }
  return { ranges: [], sides: [] };
}

export function recogniseSides({ names }: Sample): Pair[] {
  // OpenStreetMap's keys, with colons, turn by a rule of their own.
  const columns = names.filter((name) => !name.includes(':'));
  const isJoined = names.includes('index_right') || names.includes('index_left');
  return [
    ...pairsAmong(columns, isJoined ? 'l/r' : 'left/right l/r', SIDED),
    ...pairsAmong(columns, 'forward/backward fwd/bwd ft/tf ab/ba', DIRECTED),
  ];
}

/** Of the user's ranges, whole numbers that have a side or an address's name are house numbers. */
export function houseNumbersAmong(sample: Sample, { ranges, sides }: RoleLists): string[] {
  const isAddress = (name: string): boolean => /add|house|hn/.test(plainName(name)) || sides.flat().includes(name);
  return ranges.filter((pair) => isAddress(pair[0]) && pair.every((name) => holdsHouseNumbers(sample, name))).flat();
}
