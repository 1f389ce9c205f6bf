// Styles are attributes and nothing has an id, so that figures inlined in one page cannot affect it or each other.

import type { Position } from 'geojson';
import { NEUTRAL_COLOR } from '../scene/palette.js';
import type { Role } from '../scene/scene.js';
import { escapeMarkup } from '../scene/wording.js';

export type Attributes = Record<string, string | number>;

export function round(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}

export function element(name: string, attributes: Attributes, content?: string | string[]): string {
  const written = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escapeMarkup(value)}"`)
    .join('');
  if (content === undefined) return `<${name}${written}/>`;
  const inner = Array.isArray(content) ? `\n${content.filter(Boolean).join('\n')}\n` : escapeMarkup(content);
  return `<${name}${written}>${inner}</${name}>`;
}

export function text([x, y]: Position, words: string, attributes: Attributes = {}): string {
  return element('text', { x, y, fill: NEUTRAL_COLOR, ...attributes }, words);
}

export function circle([x, y]: Position, r: number): string {
  return element('circle', { cx: round(x), cy: round(y), r });
}

export function square([x, y]: Position, reach: number): string {
  return element('rect', { x: round(x - reach), y: round(y - reach), width: 2 * reach, height: 2 * reach });
}

/** A ring for a change, a diamond for a finding. */
export function markShape(role: Role, [x, y]: Position, radius: number): string {
  if (role === 'change') return circle([x, y], radius);
  const r = round(radius * 1.2);
  return element('path', { d: `M${round(x - r)} ${round(y)}l${r} ${-r} ${r} ${r} ${-r} ${r}z` });
}
