// One map within a figure.

import type { Position } from 'geojson';
import { traceArrows } from '../scene/arrows.js';
import { type Frame, project } from '../scene/frame.js';
import { styleOf } from '../scene/kinds.js';
import { type Dot, nodesOf } from '../scene/nodes.js';
import { BEFORE_COLOR, type ColorBy, colorOf, LINE_COLORS, NEUTRAL_COLOR, POINT_COLOR } from '../scene/palette.js';
import type { Group, Line, Point } from '../scene/scene.js';
import { inSight, type Pen, pixelOf, trace, type Viewport } from '../scene/viewport.js';
import { type Attributes, circle, element, markShape, round, square } from './markup.js';

export interface Panel {
  lines: Line[];
  /** The earlier lines, as a band beneath. */
  underlay?: Line[];
  points?: Point[];
  groups: Group[];
}

export interface Look {
  frame: Frame;
  viewport: Viewport;
  colorBy: ColorBy;
  nodes: boolean | undefined;
  arrows: boolean | undefined;
  /** The lines in sight in the fullest panel, so that all panels of a figure are drawn alike. */
  inView: number;
}

/** With fewer square pixels than this for each line or mark, they are drawn finer. */
const ROOMY = 1500;

/** Beside coloured lines, an amber band would read as one more colour. */
export function bandStyle(colorBy: ColorBy): Attributes {
  return { stroke: colorBy === 'none' ? BEFORE_COLOR : NEUTRAL_COLOR, 'stroke-opacity': 0.45 };
}

function dataOf(draw: (pen: Pen) => void): string {
  let data = '';
  draw({
    moveTo: (x, y) => {
      data += `M${round(x)} ${round(y)}`;
    },
    lineTo: (x, y) => {
      data += `L${round(x)} ${round(y)}`;
    },
  });
  return data;
}

function pathData(viewport: Viewport, { path }: Line): string {
  return dataOf((pen) => trace(viewport, path, pen));
}

function group(attributes: Attributes, children: string[]): string {
  return children.some(Boolean) ? element('g', attributes, children) : '';
}

export function linesInView(viewport: Viewport, { lines }: Panel): number {
  return lines.filter(({ path }) => {
    let isDrawn = false;
    const note = (): void => {
      isDrawn = true;
    };
    trace(viewport, path, { moveTo: note, lineTo: note });
    return isDrawn;
  }).length;
}

export function drawPanel(
  { lines, underlay = [], points = [], groups }: Panel,
  { frame, viewport, colorBy, nodes, arrows, inView }: Look,
): string[] {
  const pixelsOf = (places: Position[]): Position[] =>
    places.map((at) => pixelOf(viewport, at)).filter((pixel) => inSight(viewport, pixel));
  const isRoomy = (count: number): boolean => count * ROOMY <= viewport.width * viewport.height;
  // A dot on a dead end would hide the gap beside it.
  const dots = (found: Dot[], radius: number): string[] =>
    pixelsOf(found.filter(({ degree }) => degree > 1).map(({ at }) => at)).map((pixel) => circle(pixel, radius));

  const dataByColor = new Map<string, string>();
  for (const line of lines) {
    const data = pathData(viewport, line);
    if (!data) continue;
    const color = colorOf(line, colorBy, LINE_COLORS[0]);
    dataByColor.set(color, (dataByColor.get(color) ?? '') + data);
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
  if (arrows ?? isRoomy(inView / 10)) {
    const heads = lines.map((line) => {
      const d = line.oneway && dataOf((pen) => traceArrows(viewport, line.path, 3 + 2 * weight, pen));
      return d ? element('path', { stroke: colorOf(line, colorBy, LINE_COLORS[0]), d }) : '';
    });
    drawn.push(group({ class: 'arrows', 'stroke-width': 0.8 * weight, 'stroke-linecap': 'round' }, heads));
  }
  if (nodes ?? isRoomy(inView)) {
    const fill = colorBy === 'none' ? LINE_COLORS[0] : NEUTRAL_COLOR;
    drawn.push(
      group({ class: 'former-nodes', fill: bandStyle(colorBy).stroke }, dots(nodesOf(underlay, lines), weight * 1.7)),
      group({ class: 'nodes', fill }, dots(nodesOf(lines), weight * 1.5)),
    );
  }
  const squares = pixelsOf(points.map(({ at }) => at)).map((pixel) => square(pixel, 1.8 * weight));
  drawn.push(group({ class: 'points', fill: POINT_COLOR }, squares));
  for (const { role, kind, marks } of groups.toReversed()) {
    const pixels = pixelsOf(marks.map(({ at }) => project(frame, at)));
    const roomy = isRoomy(Math.max(inView, pixels.length));
    const shapes = pixels.map((pixel) => markShape(role, pixel, roomy ? 14 : 3));
    drawn.push(group({ class: role, stroke: styleOf(kind).color, 'stroke-width': roomy ? 1.5 : 1 }, shapes));
  }
  return drawn;
}
