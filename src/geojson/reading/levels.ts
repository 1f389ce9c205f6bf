// The options that say how high a line is, and the levels that they give it.

import type { EdgeAttributes, Level, LevelRules } from '../../network/types.js';
import { NetmendError } from '../../support/errors.js';
import { aDistance, aFlag, type Rules } from '../../support/options.js';
import type { InputFeature } from '../features.js';
import { levelOf, type Tag } from './tags.js';

export interface LevelOptions {
  /** Lines on different levels, such as a bridge and the road below, are not joined. A list makes one level of several. */
  level?: Tag | readonly Tag[];
  /** With `false`, levels never connect, and each has nodes of its own even in one place. */
  portals?: boolean;
  /** The properties that give the level of a line's first and last end. Ends connect only where these agree. */
  endLevels?: readonly [start: string, end: string];
  /** Lines connect only where their heights are this close. */
  zTolerance?: number;
}

const isTag = (value: unknown): boolean => typeof value === 'string' || typeof value === 'function';

export const LEVEL_RULES: Rules<LevelOptions> = {
  level: {
    expected: 'a property name or a function, or a list of them',
    accepts: (value) => [value].flat().every(isTag),
  },
  portals: aFlag,
  endLevels: {
    expected: 'two property names, for the first end and the last',
    accepts: (value) => Array.isArray(value) && value.length === 2 && value.every((name) => typeof name === 'string'),
  },
  zTolerance: aDistance,
};

function combined(parts: Level[]): Level {
  if (parts.length < 2) return parts[0];
  // Geofabrik writes "F" in `bridge` and `tunnel` for the ground.
  const texts = parts.map((part) => (part === 'F' ? '' : `${part ?? ''}`.replace(/[\\|]/g, '\\$&')));
  return texts.slice(0, texts.findLastIndex(Boolean) + 1).join('|') || undefined;
}

export class LevelReader {
  /** What the graph keeps; undefined where all is as by default. */
  readonly rules: LevelRules | undefined;
  /** Every property and function that is read. */
  readonly tags: Tag[];
  private readonly lineTags: Tag[];
  private readonly endTags: readonly string[] | undefined;

  constructor({ level = [], portals, endLevels, zTolerance }: LevelOptions, sharedVerticesConnect = false) {
    this.lineTags = [level].flat();
    this.endTags = endLevels;
    this.tags = [...this.lineTags, ...(endLevels ?? [])];
    if (endLevels && this.lineTags.length > 0 && portals !== false) {
      throw new NetmendError(
        '`endLevels` gives each line its levels, so `level` has no use beside it, unless it names systems that never connect (`portals: false`).',
      );
    }
    const rules: LevelRules = {
      ...((portals === false || endLevels) && { portals: false }),
      ...(zTolerance !== undefined && { zTolerance }),
      ...(sharedVerticesConnect && { sharedVerticesConnect }),
    };
    this.rules = Object.keys(rules).length > 0 ? rules : undefined;
  }

  /** `endLevels` are as the line is drawn, and only on a ramp. */
  read(feature: InputFeature, index: number): Pick<EdgeAttributes, 'level' | 'endLevels'> | undefined {
    if (this.tags.length === 0) return undefined;
    const parts = this.lineTags.map((tag) => levelOf(tag, feature, index));
    if (!this.endTags) return { level: combined(parts) };
    const [start, end] = this.endTags.map((tag) => combined([...parts, levelOf(tag, feature, index)]));
    if (start === end) return { level: start };
    return { level: [`${start ?? 0}`, `${end ?? 0}`].sort().join(' to '), endLevels: [start ?? null, end ?? null] };
  }
}
