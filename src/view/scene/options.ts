import type { Finding } from '../../analysis/finding.js';
import type { ToleranceSuggestion } from '../../analysis/tolerance/suggest-tolerance.js';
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
  /** What `suggestTolerance` returned. Its histogram is drawn. */
  suggestion?: ToleranceSuggestion;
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

function isSuggestion(value: unknown): boolean {
  if (!isObject(value) || !Number.isFinite(value.tolerance) || !Array.isArray(value.histogram)) return false;
  const isBin = (bin: unknown): boolean =>
    isObject(bin) && [bin.from, bin.to, bin.count, bin.background].every(Number.isFinite);
  return typeof value.reason === 'string' && value.histogram.length > 1 && value.histogram.every(isBin);
}

export const SCENE_RULES: Rules<SceneOptions> = {
  before: { expected: 'a network', accepts: (value) => isObject(value) && typeof value.getAttribute === 'function' },
  changes: someMarks,
  findings: someMarks,
  suggestion: { expected: 'what suggestTolerance returned', accepts: isSuggestion },
  title: someText,
};
