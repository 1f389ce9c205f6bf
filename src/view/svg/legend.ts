import type { Position } from 'geojson';
import { styleOf } from '../scene/kinds.js';
import { type ColorBy, LINE_COLORS, NEUTRAL_COLOR, POINT_COLOR } from '../scene/palette.js';
import type { Group } from '../scene/scene.js';
import { spellCount } from '../scene/wording.js';
import { type Attributes, element, markShape, round, square, text } from './markup.js';
import { bandStyle } from './panel.js';

export interface Key {
  label: string;
  symbol(at: Position): string;
}

export const ROW_HEIGHT = 22;
/** Text cannot be measured without a renderer. This is generous for the common sans-serif fonts. */
const LETTER_WIDTH = 7.2;

function lineKey(label: string, style: Attributes): Key {
  return { label, symbol: ([x, y]) => element('path', { ...style, d: `M${round(x - 9)} ${round(y)}h18` }) };
}

export function overlayKeys(colorBy: ColorBy): Key[] {
  return [
    lineKey('before', { ...bandStyle(colorBy), 'stroke-width': 10 }),
    lineKey('after', { stroke: LINE_COLORS[0], 'stroke-width': 2.5 }),
  ];
}

export function pointKey(count: number): Key {
  return {
    label: `node of a point (${spellCount(count)})`,
    symbol: (at) => element('g', { fill: POINT_COLOR }, [square(at, 4.5)]),
  };
}

export function groupKey({ role, kind, marks }: Group): Key {
  return {
    label: `${kind} (${spellCount(marks.length)})`,
    symbol: (at) => element('g', { stroke: styleOf(kind).color, 'stroke-width': 1.5 }, [markShape(role, at, 6)]),
  };
}

/** The keys in rows from the origin, and the height that they take. */
export function drawLegend(keys: Key[], width: number): { parts: string[]; height: number } {
  let x = 0;
  let y = ROW_HEIGHT / 2;
  const parts = keys.flatMap(({ label, symbol }) => {
    const needed = 24 + label.length * LETTER_WIDTH;
    if (x > 0 && x + needed > width) [x, y] = [0, y + ROW_HEIGHT];
    const drawn = [symbol([x + 9, y]), text([x + 24, y + 4.5], label)];
    x += needed + 16;
    return drawn;
  });
  return { parts, height: keys.length ? y + ROW_HEIGHT / 2 : 0 };
}

export function drawScaleBar({ pixels, label }: { pixels: number; label: string }, [right, y]: Position): string {
  return element('g', { class: 'scale' }, [
    element('path', { stroke: NEUTRAL_COLOR, d: `M${round(right)} ${round(y - 3)}v6h${round(-pixels)}v-6` }),
    text([right - pixels - 6, y + 4.5], label, { 'text-anchor': 'end' }),
  ]);
}
