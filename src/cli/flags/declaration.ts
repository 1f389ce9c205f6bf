import { InvalidArgumentError } from 'commander';

export type Declaration = [spelling: string, help: string, parse?: (text: string, earlier: never) => unknown];

export const UNIT = 'metres on longitude and latitude, otherwise the unit of the file';

export const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** `parseFloat` would read "0,5" as 0 and "1km" as 1. */
export function distance(text: string): number {
  if (NUMBER.test(text) && Number(text) >= 0 && Number.isFinite(Number(text))) return Number(text);
  const help = /^\d*,\d+$/.test(text) ? ' Use a decimal point, and no thousands separator.' : '';
  throw new InvalidArgumentError(`It must be a number, zero or more, without a unit.${help}`);
}

export function distanceOrAuto(text: string): number | 'auto' {
  return text === 'auto' ? text : distance(text);
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}
