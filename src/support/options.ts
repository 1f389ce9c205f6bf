import { NetmendError, quote, suggest } from './errors.js';

export interface Rule {
  /** What a good value is, as it reads after "must be". */
  expected: string;
  accepts(value: unknown): boolean;
  required?: boolean;
}

export type Rules<Options> = Record<keyof Options, Rule>;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPosition(value: unknown): boolean {
  return Array.isArray(value) && Number.isFinite(value[0]) && Number.isFinite(value[1]);
}

export const aFlag: Rule = { expected: 'true or false', accepts: (value) => typeof value === 'boolean' };

export const aDistance: Rule = {
  expected: 'a finite number, zero or more',
  accepts: (value) => Number.isFinite(value) && (value as number) >= 0,
};

export const aTolerance: Rule = { ...aDistance, required: true };

export const someNames: Rule = {
  expected: 'a name or a list of names',
  accepts: (value) => [value].flat().every((name) => typeof name === 'string'),
};

export const someGeoJSON: Rule = {
  expected: 'GeoJSON',
  accepts: (value) => typeof value === 'object' && value !== null,
};

/** Throws on an unknown, missing or bad option. An option that is `undefined` counts as absent. */
export function checkOptions<Options>(caller: string, options: Options | undefined, rules: Rules<Options>): void {
  if (options !== undefined && !isObject(options)) {
    throw new NetmendError(`The options of ${caller} must be an object, not ${quote(options)}.`);
  }
  const given: Record<string, unknown> = options ?? {};
  const known = Object.keys(rules);
  for (const name of Object.keys(given)) {
    if (known.includes(name) || given[name] === undefined) continue;
    const help = suggest(name, known) || ` It takes: ${known.join(', ') || 'none'}.`;
    throw new NetmendError(`${caller} has no option ${quote(name)}.${help}`);
  }
  for (const [name, rule] of Object.entries<Rule>(rules)) {
    const value = given[name];
    if (value === undefined && rule.required) throw new NetmendError(`${caller} needs \`${name}\`: ${rule.expected}.`);
    if (value !== undefined && !rule.accepts(value)) {
      throw new NetmendError(`\`${name}\` must be ${rule.expected}, not ${quote(value)}.`);
    }
  }
}
