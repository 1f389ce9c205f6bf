// A map layer that paints on its own canvas. While the view moves, a picture that was slow to paint is only shifted and
// scaled, and is painted afresh when the view rests. A quick one is painted on every frame.

import Layer from 'ol/layer/Layer.js';
import type { FrameState } from 'ol/Map.js';
import ViewHint from 'ol/ViewHint.js';
import { pixelOf, type Viewport } from '../scene/viewport.js';
import { make } from './dom.js';

/** Milliseconds of painting that fit in a frame. The browser needs a few times more to put it on screen. */
const QUICK = 4;
/** Pixels painted beyond each side, which come into view while a picture is shifted. */
const SPARE = 200;

export function canvasLayer(paint: (context: CanvasRenderingContext2D, viewport: Viewport) => void): Layer {
  const canvas = make('canvas');
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  let painted: Viewport | undefined;
  let cost = 0;

  function repaint(viewport: Viewport, pixelRatio: number): Viewport {
    const started = performance.now();
    const [width, height] = [viewport.width + 2 * SPARE, viewport.height + 2 * SPARE];
    const size = [Math.round(width * pixelRatio), Math.round(height * pixelRatio)];
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
    const widened = { ...viewport, width, height };
    paint(context, widened);
    cost = performance.now() - started;
    return widened;
  }

  function render({ viewState: { center, resolution }, size, viewHints, pixelRatio }: FrameState): HTMLElement {
    const viewport = { center: [...center], resolution, width: size[0], height: size[1] };
    const moving = viewHints[ViewHint.ANIMATING] > 0 || viewHints[ViewHint.INTERACTING] > 0;
    if (!painted || !moving || cost < QUICK) painted = repaint(viewport, pixelRatio);
    const [x, y] = pixelOf(viewport, painted.center);
    const scale = painted.resolution / resolution;
    canvas.style.transform = `translate(${x - painted.width / 2}px, ${y - painted.height / 2}px) scale(${scale})`;
    return canvas;
  }

  return new Layer({ render });
}
