import type { Finding } from '../../analysis/finding.js';
import type { Network } from '../../network/types.js';
import type { Change } from '../../repairs/change.js';
import { isObject, isPosition, type Rule, type Rules } from '../../support/options.js';

export interface SceneOptions {
  /** The network as it was: a `copy()` taken before the repair. */
  before?: Network;
  /** What a repair returned. */
  changes?: readonly Change[];
  /** What `diagnose` returned. */
  findings?: readonly Finding[];
  title?: string;
}

export const someText: Rule = { expected: 'text', accepts: (value) => typeof value === 'string' };

function isMark(value: unknown): boolean {
  return isObject(value) && typeof value.kind === 'string' && isPosition(value.at) && Array.isArray(value.sources);
}

const someMarks: Rule = {
  expected: 'a list whose items have a "kind", a position "at" and "sources"',
  accepts: (value) => Array.isArray(value) && value.every(isMark),
};

export const SCENE_RULES: Rules<SceneOptions> = {
  before: { expected: 'a network', accepts: (value) => isObject(value) && typeof value.getAttribute === 'function' },
  changes: someMarks,
  findings: someMarks,
  title: someText,
};
