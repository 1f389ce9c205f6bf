// The map. OpenLayers supplies the view and the gestures; its coordinates are those of the sheet.

import type { Position } from 'geojson';
import { defaults } from 'ol/interaction/defaults.js';
import type Layer from 'ol/layer/Layer.js';
import OpenLayersMap from 'ol/Map.js';
import Projection from 'ol/proj/Projection.js';
import View from 'ol/View.js';
import type { Box } from '../../geometry/box.js';
import { middleOf } from '../scene/frame.js';
import { scaleBarOf } from '../scene/scale-bar.js';
import { canvasLayer } from './canvas-layer.js';
import { button, make } from './dom.js';
import type { Model } from './model.js';
import { Painter } from './paint.js';
import type { State } from './state.js';

export class MapView {
  readonly element: HTMLElement;
  private readonly map: OpenLayersMap;
  private readonly view: View;
  private readonly layer: Layer;

  constructor(model: Model, state: State, onPick: (at: Position, resolution: number) => void) {
    const { frame, box, grid } = model.data;
    const label = 'Map. Arrow keys pan, plus and minus zoom, Enter selects what is in the middle.';
    const target = make('div', { id: 'map', tabindex: '0', role: 'application', 'aria-label': label });
    const scale = make('div', { id: 'scale' });
    const zoom = make(
      'div',
      { id: 'zoom' },
      button('+', 'Zoom in', () => this.zoomBy(2)),
      button('−', 'Zoom out', () => this.zoomBy(1 / 2)),
      button('All', 'Show the whole network', () => this.fit(box)),
    );
    this.element = make('div', { id: 'stage' }, target, zoom, scale);

    this.view = new View({
      projection: new Projection({ code: 'sheet', units: 'pixels' }),
      center: middleOf(box),
      resolution: 1,
      minResolution: grid,
      maxResolution: Math.max(box[2] - box[0], box[3] - box[1]) / 100,
      enableRotation: false,
    });
    this.layer = canvasLayer((context, viewport) => {
      new Painter(context, viewport).paint(model, state);
      const bar = scaleBarOf(frame, viewport);
      scale.textContent = bar.label;
      scale.style.setProperty('--length', `${bar.pixels}px`);
    });
    // By default a map that can take the focus ignores the mouse until it has it.
    const interactions = defaults({ onFocusOnly: false, altShiftDragRotate: false, pinchRotate: false });
    this.map = new OpenLayersMap({ target, view: this.view, layers: [this.layer], controls: [], interactions });
    const pick = (at: Position): void => onPick(at, this.view.getResolution() as number);
    this.map.on('singleclick', ({ coordinate }) => pick(coordinate));
    target.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter') pick(this.view.getCenter() as Position);
    });
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.redraw());
  }

  redraw(): void {
    this.layer.changed();
  }

  fit(box: Box): void {
    this.map.updateSize();
    this.view.fit(box, { padding: [56, 32, 40, 32] });
  }

  /** It jumps: a flight from a city to a hand's breadth would only be a blur. */
  jumpTo(center: Position, resolution: number): void {
    this.view.cancelAnimations();
    this.view.setResolution(resolution);
    this.view.setCenter(center);
  }

  private zoomBy(factor: number): void {
    const resolution = this.view.getConstrainedResolution((this.view.getResolution() as number) / factor);
    this.view.animate({ resolution, duration: 200 });
  }
}
