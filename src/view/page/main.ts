// The code that runs in the report. It puts the page together, and passes the reader's choices between its parts.

import type { Position } from 'geojson';
import { styleOf } from '../scene/kinds.js';
import { spellCount } from '../scene/wording.js';
import { describeLine, describeMark, describePoint } from './details.js';
import { button, make } from './dom.js';
import { initialKinds, kindSwitches } from './kinds.js';
import { PlaceList } from './list.js';
import { MapView } from './map.js';
import { mapControls } from './map-controls.js';
import { type Line, type Mark, Model } from './model.js';
import { boxOfLines, lineAt, markAt, pointAt, resolutionFor } from './places.js';
import type { State } from './state.js';
import { suggestionOf } from './suggestion.js';
import { summaryOf } from './summary.js';

const model = new Model(JSON.parse(document.getElementById('data')?.textContent ?? ''));
const state: State = { show: model.before ? 'both' : 'after', colorBy: 'none', groups: [], lines: [] };
const kinds = initialKinds(model);

const map = new MapView(model, state, pick);
const list = new PlaceList(model, visit);
const details = make('aside', { id: 'details', tabindex: '0', 'aria-label': 'Selection', 'aria-live': 'polite' });
const searchLabel = 'Search properties or #index';
const search = make('input', { type: 'search', placeholder: searchLabel, 'aria-label': searchLabel });
const tally = make('span', { class: 'figure', role: 'status' });

function select(description: HTMLElement[], lines: Line[] = [], mark?: Mark): void {
  Object.assign(state, { lines, mark });
  details.hidden = description.length === 0;
  details.replaceChildren(
    button('×', 'Close', () => select([])),
    ...description,
  );
  details.scrollTop = 0;
  list.reveal(mark);
  map.redraw();
}

function visit(mark: Mark): void {
  const lines = model.linesOf(mark.sources);
  const { about } = styleOf(mark.group.kind);
  select(describeMark(model, mark), about ? lines : [], mark);
  if (about === 'lines' && lines.length > 0) map.fit(boxOfLines(lines));
  else map.jumpTo(mark.at, resolutionFor(model, mark, lines));
}

function pick(at: Position, resolution: number): void {
  const mark = markAt(state, at, resolution);
  const point = pointAt(model, at, resolution);
  const line = lineAt(model, state, at, resolution);
  if (mark) visit(mark);
  else if (point) select(describePoint(model, point));
  else if (line) select(describeLine(model, line), [line]);
  else select([]);
}

function filter(): void {
  const matches = model.matcher(search.value);
  state.groups = model.groups
    .filter((group) => kinds.has(group))
    .map((group) => ({ ...group, marks: group.marks.filter(matches) }));
  const marks = state.groups.flatMap((group) => group.marks);
  tally.textContent = `${spellCount(marks.length)} ${marks.length === 1 ? 'place' : 'places'}`;
  list.show(marks);
  map.redraw();
}

const places = model.groups.length > 0 ? [make('div', { id: 'search' }, search, tally), list.element] : [];
const overview = make(
  'div',
  { id: 'overview' },
  make('h1', {}, document.title),
  summaryOf(model),
  ...suggestionOf(model),
  ...kindSwitches(model, kinds, filter),
);
map.element.append(...mapControls(model, state, () => map.redraw()));
document.body.append(make('nav', {}, overview, ...places), make('main', {}, map.element, details));
search.addEventListener('input', filter);
document.addEventListener('keydown', ({ key }) => {
  if (key === 'Escape') select([]);
});
filter();
select([]);
map.fit(model.data.box);
