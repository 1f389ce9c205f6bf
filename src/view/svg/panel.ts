// One map within a figure.

import type { Position } from 'geojson';
import { type Frame, project } from '../scene/frame.js';
import { type Dot, nodesOf } from '../scene/nodes.js';
import { BEFORE_COLOR, type ColorBy, colorOf, kindColor, LINE_COLORS, NEUTRAL_COLOR } from '../scene/palette.js';
import type { Group, Line } from '../scene/scene.js';
import { inSight, pixelOf, trace, type Viewport } from '../scene/viewport.js';
import { type Attributes, circle, element, markShape, round } from './markup.js';

export interface Panel {
  lines: Line[];
  /** The earlier lines, as a band beneath. */
  underlay?: Line[];
  groups: Group[];
}

export interface Look {
  frame: Frame;
  viewport: Viewport;
  colorBy: ColorBy;
  nodes: boolean | undefined;
}

/** With fewer square pixels than this for each line or mark, they are drawn finer. */
const ROOMY = 1500;

/** Beside coloured lines, an amber band would read as one more colour. */
export function bandStyle(colorBy: ColorBy): Attributes {
  return { stroke: colorBy === 'none' ? BEFORE_COLOR : NEUTRAL_COLOR, 'stroke-opacity': 0.45 };
}

function pathData(viewport: Viewport, { path }: Line): string {
  let data = '';
  trace(viewport, path, {
    moveTo: (x, y) => {
      data += `M${round(x)} ${round(y)}`;
    },
    lineTo: (x, y) => {
      data += `L${round(x)} ${round(y)}`;
    },
  });
  return data;
}

function group(attributes: Attributes, children: string[]): string {
  return children.some(Boolean) ? element('g', attributes, children) : '';
}

export function drawPanel(
  { lines, underlay = [], groups }: Panel,
  { frame, viewport, colorBy, nodes }: Look,
): string[] {
  const pixelsOf = (places: Position[]): Position[] =>
    places.map((at) => pixelOf(viewport, at)).filter((pixel) => inSight(viewport, pixel));
  const isRoomy = (count: number): boolean => count * ROOMY <= viewport.width * viewport.height;
  // A dot on a dead end would hide the gap beside it.
  const dots = (found: Dot[], radius: number): string[] =>
    pixelsOf(found.filter(({ degree }) => degree > 1).map(({ at }) => at)).map((pixel) => circle(pixel, radius));

  const dataByColor = new Map<string, string>();
  let inView = 0;
  for (const line of lines) {
    const data = pathData(viewport, line);
    if (!data) continue;
    const color = colorOf(line, colorBy, LINE_COLORS[0]);
    dataByColor.set(color, (dataByColor.get(color) ?? '') + data);
    inView++;
  }
  const weight = isRoomy(inView) ? 2.5 : isRoomy(inView / 10) ? 1.2 : 0.6;
  const band = underlay.map((line) => pathData(viewport, line)).join('');
  const drawn = [
    band && element('path', { class: 'before', ...bandStyle(colorBy), 'stroke-width': weight * 4, d: band }),
    group(
      { class: 'lines', 'stroke-width': weight, 'stroke-linecap': 'round' },
      [...dataByColor].map(([stroke, d]) => element('path', { stroke, d })),
    ),
  ];
  if (nodes ?? isRoomy(inView)) {
    const fill = colorBy === 'none' ? LINE_COLORS[0] : NEUTRAL_COLOR;
    drawn.push(
      group({ class: 'former-nodes', fill: bandStyle(colorBy).stroke }, dots(nodesOf(underlay, lines), weight * 1.7)),
      group({ class: 'nodes', fill }, dots(nodesOf(lines), weight * 1.5)),
    );
  }
  for (const { role, kind, marks } of groups.toReversed()) {
    const pixels = pixelsOf(marks.map(({ at }) => project(frame, at)));
    const roomy = isRoomy(Math.max(inView, pixels.length));
    const shapes = pixels.map((pixel) => markShape(role, pixel, roomy ? 14 : 3));
    drawn.push(group({ class: role, stroke: kindColor(kind), 'stroke-width': roomy ? 1.5 : 1 }, shapes));
  }
  return drawn;
}
