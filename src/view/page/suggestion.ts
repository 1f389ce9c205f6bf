// The section on a tolerance that the data suggested.

import { spellDistance } from '../scene/wording.js';
import { drawHistogram, HISTOGRAM_HEIGHT } from '../svg/histogram.js';
import { element } from '../svg/markup.js';
import { make } from './dom.js';
import type { Model } from './model.js';

const WIDTH = 310;

export function suggestionOf({ data: { suggestion, frame } }: Model): HTMLElement[] {
  if (!suggestion) return [];
  const page = {
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    'aria-label': 'A histogram of the free ends by their distance from the nearest line',
    viewBox: `0 0 ${WIDTH} ${HISTOGRAM_HEIGHT}`,
  };
  const figure = element('svg', page, drawHistogram(suggestion, frame.space, WIDTH));
  const tolerance = make('span', { class: 'figure' }, spellDistance(frame.space, suggestion.tolerance));
  return [
    make(
      'details',
      { id: 'suggestion', open: '' },
      make('summary', {}, 'Suggested tolerance', tolerance),
      new DOMParser().parseFromString(figure, 'image/svg+xml').documentElement,
      make('p', { class: 'note' }, suggestion.reason),
    ),
  ];
}
