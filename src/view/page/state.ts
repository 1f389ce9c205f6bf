import type { ColorBy } from '../scene/palette.js';
import type { Group } from '../scene/scene.js';
import type { Layer, Line, Mark, Model } from './model.js';

/** What the reader has chosen to see. */
export interface State {
  show: 'before' | 'both' | 'after';
  colorBy: ColorBy;
  /** The kinds that are switched on, each with the marks that pass the search. */
  groups: Group<Mark>[];
  mark?: Mark;
  /** The lines that are highlighted. */
  lines: Line[];
}

export function layersOf({ before, after }: Model, { show }: State): { top: Layer; underlay?: Layer } {
  return { top: (show === 'before' && before) || after, underlay: show === 'both' ? before : undefined };
}
