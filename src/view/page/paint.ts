// Draws one picture of the map on a plain canvas, so the report needs no WebGL.

import type { Position } from 'geojson';
import { traceArrows } from '../scene/arrows.js';
import { styleOf } from '../scene/kinds.js';
import { nodesOf } from '../scene/nodes.js';
import { BEFORE_COLOR, colorOf, NEUTRAL_COLOR, POINT_COLOR } from '../scene/palette.js';
import type { Role } from '../scene/scene.js';
import { boxInSight, inSight, pixelOf, trace, type Viewport } from '../scene/viewport.js';
import type { Line, Mark, Model, Point } from './model.js';
import { layersOf, type State } from './state.js';

/** Canvases slow down sharply on very long paths. */
const LINES_PER_PATH = 64;
/** The radius of the ring round the selected place, which leaves the fault itself uncovered. */
const SELECTION_RADIUS = 96;

export class Painter {
  private readonly context: CanvasRenderingContext2D;
  private readonly viewport: Viewport;
  private readonly ink: string;
  private readonly paper: string;

  constructor(context: CanvasRenderingContext2D, viewport: Viewport) {
    this.context = context;
    this.viewport = viewport;
    const theme = getComputedStyle(document.documentElement);
    this.ink = theme.getPropertyValue('--line');
    this.paper = theme.getPropertyValue('--map');
  }

  paint(model: Model, state: State): void {
    const { context, viewport } = this;
    const { top, underlay } = layersOf(model, state);
    const box = boxInSight(viewport);
    const lines = top.within(box);
    const earlier = underlay?.within(box) ?? [];
    // Square pixels for each line. Crowded lines are hairlines, which are also far quicker to draw.
    const room = (viewport.width * viewport.height) / Math.max(lines.length, earlier.length, 1);
    const hairline = 1 / devicePixelRatio;
    const weight = room > 12000 ? 3 : room > 2000 ? 2 : room > 500 ? 1.4 : hairline;
    const band = state.colorBy === 'none' ? BEFORE_COLOR : NEUTRAL_COLOR;

    context.fillStyle = this.paper;
    context.fillRect(0, 0, viewport.width, viewport.height);
    context.lineJoin = 'round';
    // A band ends square where its line ended, so that a gap shows at its true width.
    context.lineCap = 'butt';
    this.stroke(earlier, this.tint(band, 50), weight > hairline ? weight * weight * 1.6 : hairline);
    this.stroke(state.lines, this.tint('#2f9bff', 45), state.lines.length > 500 ? 3 : 8);
    if (underlay && state.mark?.group.role === 'change' && styleOf(state.mark.group.kind).removes) {
      context.strokeStyle = this.ink;
      context.lineWidth = 2;
      this.arrows(state.lines, 7);
    }
    const byColor = new Map<string, Line[]>();
    for (const line of lines) {
      const color = colorOf(line, state.colorBy, weight > hairline ? this.ink : this.tint(this.ink, 55));
      if (!byColor.get(color)?.push(line)) byColor.set(color, [line]);
    }
    for (const [color, alike] of byColor) {
      this.stroke(alike, color, weight);
      if (weight > hairline) this.arrows(alike, 3 + 2 * weight);
    }
    if (weight >= 2) {
      for (const { at } of nodesOf(earlier, lines)) this.dot(at, weight * 1.5, band, this.paper);
      for (const { at, degree } of nodesOf(lines)) {
        if (degree === 1) this.dot(at, weight * 1.4, this.paper, this.ink);
        else this.dot(at, weight * 1.6, this.ink, this.paper);
      }
    }
    this.points(model.points, weight > hairline ? 2.2 * weight : 1);
    for (const { role, kind, marks } of state.groups.toReversed()) this.marks(role, styleOf(kind).color, marks);
    if (state.mark && styleOf(state.mark.group.kind).about !== 'area') this.selection(state.mark);
  }

  /** An opaque colour, as translucent lines would darken where they overlap. */
  private tint(color: string, percent: number): string {
    return `color-mix(in srgb, ${color} ${percent}%, ${this.paper})`;
  }

  private stroke(lines: Line[], color: string, width: number): void {
    const { context } = this;
    context.strokeStyle = color;
    context.lineWidth = width;
    for (let start = 0; start < lines.length; start += LINES_PER_PATH) {
      context.beginPath();
      for (const { path } of lines.slice(start, start + LINES_PER_PATH)) trace(this.viewport, path, context);
      context.stroke();
    }
  }

  /** In the style of the last stroke. */
  private arrows(lines: Line[], size: number): void {
    const { context } = this;
    for (const { path, oneway } of lines) {
      if (!oneway) continue;
      context.beginPath();
      traceArrows(this.viewport, path, size, context);
      context.stroke();
    }
  }

  private points(points: Point[], reach: number): void {
    const { context, viewport } = this;
    context.fillStyle = POINT_COLOR;
    for (const { at } of points) {
      const pixel = pixelOf(viewport, at);
      if (inSight(viewport, pixel)) context.fillRect(pixel[0] - reach, pixel[1] - reach, 2 * reach, 2 * reach);
    }
  }

  private dot(at: Position, radius: number, fill: string, outline: string): void {
    const pixel = pixelOf(this.viewport, at);
    if (!inSight(this.viewport, pixel)) return;
    const { context } = this;
    context.fillStyle = fill;
    context.strokeStyle = outline;
    context.lineWidth = 1.5;
    this.outline('change', pixel, radius);
    context.fill();
    context.stroke();
  }

  /** A ring for a change, a diamond for a finding. */
  private outline(role: Role, [x, y]: Position, radius: number): void {
    const { context } = this;
    context.beginPath();
    if (role === 'change') context.arc(x, y, radius, 0, 2 * Math.PI);
    else {
      const reach = radius * 1.25;
      context.moveTo(x - reach, y);
      context.lineTo(x, y - reach);
      context.lineTo(x + reach, y);
      context.lineTo(x, y + reach);
    }
    context.closePath();
  }

  /** The rarer a kind is in view, the larger its marks: one gap in a city stands out, and thousands do not hide it. */
  private marks(role: Role, color: string, marks: Mark[]): void {
    const { context, viewport } = this;
    const pixels: Position[] = [];
    for (const mark of marks) {
      const pixel = pixelOf(viewport, mark.at);
      if (inSight(viewport, pixel)) pixels.push(pixel);
    }
    const room = (viewport.width * viewport.height) / pixels.length;
    const radius = room > 40000 ? 10 : room > 15000 ? 6 : room > 600 ? 2.5 : 1;
    context.fillStyle = context.strokeStyle = color;
    context.lineWidth = 2;
    const taken = new Set<number>();
    for (const pixel of pixels) {
      // Of the marks that would cover one another, one is drawn.
      const cell = Math.round(pixel[0] / (radius + 2)) * 2 ** 14 + Math.round(pixel[1] / (radius + 2));
      if (taken.has(cell)) continue;
      taken.add(cell);
      if (radius === 1) context.fillRect(pixel[0] - 1, pixel[1] - 1, 2, 2);
      else {
        this.outline(role, pixel, radius);
        if (radius > 3) context.stroke();
        else context.fill();
      }
    }
  }

  private selection({ at, group }: Mark): void {
    const { context } = this;
    context.strokeStyle = styleOf(group.kind).color;
    context.lineWidth = 2;
    context.setLineDash([7, 5]);
    this.outline('change', pixelOf(this.viewport, at), SELECTION_RADIUS);
    context.stroke();
    context.setLineDash([]);
  }
}
