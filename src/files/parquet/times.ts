// Parquet counts days since 1970, and ticks since 1970 or since midnight. A property holds ISO 8601 text, since a Date
// would cut microseconds and could not tell a local time from one in UTC.

import { isDate } from '../table/columns.js';

const DAY_SECONDS = 86_400;
/** The days that a Date reaches. Databases put their 'infinity' beyond them. */
const MAX_DAYS = 1e8;
const CLOCK = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?(?:(Z)|([+-])(\d\d):?(\d\d)?)?$/;

/** Decimal places of a second. */
export const PLACES = { MILLIS: 3, MICROS: 6, NANOS: 9 };

export function dateText(days: number): string {
  if (Math.abs(days) > MAX_DAYS) return days < 0 ? '-infinity' : 'infinity';
  return new Date(days * DAY_SECONDS * 1000).toISOString().slice(0, -'T00:00:00.000Z'.length);
}

export function daysOf(text: string): number | undefined {
  return isDate(text) ? Date.parse(text) / (DAY_SECONDS * 1000) : undefined;
}

/** The fraction has three, six or nine digits, or none. */
export function timeText(ticks: number, places: number): string {
  const seconds = Math.floor(ticks / 10 ** places);
  const fraction = String(ticks % 10 ** places)
    .padStart(places, '0')
    .replace(/(?:000)+$/, '');
  const clock = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
    String(Math.floor(part)).padStart(2, '0'),
  );
  return clock.join(':') + (fraction && `.${fraction}`);
}

export function timestampText(ticks: bigint, places: number, utc: boolean): string {
  const perDay = BigInt(DAY_SECONDS * 10 ** places);
  const sinceMidnight = ((ticks % perDay) + perDay) % perDay;
  const days = Number((ticks - sinceMidnight) / perDay);
  if (Math.abs(days) > MAX_DAYS) return dateText(days);
  return `${dateText(days)}T${timeText(Number(sinceMidnight), places)}${utc ? 'Z' : ''}`;
}

/** Since midnight, in UTC if `utc`. Undefined if the text has a zone where none belongs, lacks one, or is too fine. */
export function timeTicks(text: string, places: number, utc: boolean): bigint | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = 0, fraction = '', z, sign, zoneHours = 0, zoneMinutes = 0] = match;
  if (utc !== Boolean(z || sign) || /[1-9]/.test(fraction.slice(places))) return undefined;
  const offset = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const whole = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds) - offset;
  return BigInt(whole * 10 ** places + Number(fraction.slice(0, places).padEnd(places, '0')));
}

export function timestampTicks(text: string, places: number, utc: boolean): bigint | undefined {
  const days = text[10] === 'T' ? daysOf(text.slice(0, 10)) : undefined;
  const time = timeTicks(text.slice(11), places, utc);
  if (days === undefined || time === undefined) return undefined;
  const ticks = BigInt(days) * BigInt(DAY_SECONDS * 10 ** places) + time;
  return BigInt.asIntN(64, ticks) === ticks ? ticks : undefined;
}
