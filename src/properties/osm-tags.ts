// What OpenStreetMap's keys say about themselves. A key is words with colons between them, as in `lanes:forward`.

import { oppositeWay } from './oneway.js';

const bothWays = (...pairs: [string, string][]): Map<string, string> =>
  new Map(pairs.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]));
const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const OPPOSITES = bothWays(['forward', 'backward'], ['left', 'right']);
const SLOPES = bothWays(['up', 'down']);

/** Keys whose value is a side or a direction of the way. Not `turn`, whose left is the driver's. */
const DIRECTED_VALUES = words(`sidewalk footway cycleway busway shoulder verge handrail kerb embankment cutting side
  direction conveying overtaking priority`);

const ACCESS = `access vehicle motor_vehicle motorcar motorcycle moped mofa bicycle foot horse hgv goods psv bus taxi
  agricultural forestry emergency hazmat wheelchair`;

const STRETCHES = words(`${ACCESS} bridge tunnel layer level covered indoor ford culvert embankment cutting location
  oneway junction roundabout toll motorroad construction barrier crossing conveying step_count ferry
  maxheight maxweight maxwidth maxlength maxaxleload`);

const ROUTE = words(`highway railway waterway aerialway route fclass service footway cycleway busway sidewalk segregated
  area maxspeed minspeed lanes turn change destination overtaking priority direction surface smoothness tracktype
  sac_scale mtb trail_visibility incline width lit traffic_calming opening_hours seasonal duration
  gauge electrified usage boat ship canoe`);

/** What directions to a traveller are made of. Translations of them stop no merge. */
const SIGNS = words('name ref int_ref');

const stemOf = (key: string): string => key.toLowerCase().split(':')[0];

/** `lanes:backward` for `lanes:forward`. Other keys stay. */
export function oppositeKey(key: string): string {
  return key.replace(/(?<=:)(forward|backward|left|right)(?=:|$)/g, (word) => OPPOSITES.get(word) as string);
}

function oppositeSlope(value: unknown): unknown {
  if (typeof value === 'number') return 0 - value;
  if (typeof value !== 'string') return value;
  const [, sign, amount] = /^([+-]?)(\d*[.,]?\d+ ?[%°]?)$/.exec(value) ?? [];
  if (amount === undefined) return SLOPES.get(value) ?? value;
  return !/[1-9]/.test(amount) ? value : sign === '-' ? amount : `-${amount}`;
}

const oppositeSide = (value: unknown): unknown => OPPOSITES.get(value as string) ?? value;

/** As in `yes @ (07:00-09:00); -1 @ (16:00-18:00)`. */
function oppositeConditions(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return value.replace(/(?<=^|; ?)(yes|-1)(?= ?@)/g, (word) => oppositeWay(word) as string);
}

/** What turning a way round does to the values of a key, if anything. The plain `oneway` is not judged here. */
export function valueTurner(key: string): ((value: unknown) => unknown) | undefined {
  const parts = key.split(':');
  if (parts[0] === 'source' || parts[0] === 'note') return undefined;
  if (parts.length > 1 && parts.includes('oneway'))
    return parts.includes('conditional') ? oppositeConditions : (value) => oppositeWay(value);
  if (parts.at(-1) === 'incline') return oppositeSlope;
  return DIRECTED_VALUES.has(parts[0]) || parts.at(-1) === 'direction' ? oppositeSide : undefined;
}

/** Whether a tag's absence says something too: that this stretch is no bridge, or is open to all. */
export function marksStretch(key: string): boolean {
  return STRETCHES.has(stemOf(key));
}

export function mattersToRoute(key: string): boolean {
  return SIGNS.has(key.toLowerCase()) || ROUTE.has(stemOf(key)) || marksStretch(key);
}
