// The panel that describes the selected place or line.

import { styleOf } from '../scene/kinds.js';
import { spellCount, spellDistance } from '../scene/wording.js';
import { make } from './dom.js';
import { symbolOf } from './kinds.js';
import { distanceTo, type Line, type Mark, type Model, type Point } from './model.js';

const MOST_FEATURES = 20;

function featureNames(sources: number[]): string {
  const named = sources.slice(0, 8).map((source) => `#${source}`);
  const rest = sources.length > named.length ? ` and ${spellCount(sources.length - named.length)} more` : '';
  return `${sources.length === 1 ? 'Feature' : 'Features'} ${named.join(', ')}${rest}`;
}

function cardOf(
  model: Model,
  line: Line | Point,
  heading = 'sources' in line ? featureNames(line.sources) : 'Point',
): HTMLElement {
  const id = model.idOf(line);
  const rows = model
    .propertiesOf(line)
    .map(([name, value]) => make('tr', {}, make('th', { scope: 'row' }, name), make('td', {}, value)));
  return make(
    'section',
    {},
    make('h3', {}, heading, make('span', { class: 'note' }, id && ` id ${id}`)),
    rows.length > 0 ? make('table', {}, ...rows) : make('p', { class: 'note' }, 'No properties'),
  );
}

/** The parts of one feature get one card. */
function cardsOf(model: Model, lines: Line[]): HTMLElement[] {
  const distinct = [...new Map(lines.map((line) => [`${line.table} ${line.sources}`, line])).values()];
  const cards = distinct.slice(0, MOST_FEATURES).map((line) => cardOf(model, line));
  const rest = distinct.length - cards.length;
  return rest > 0 ? [...cards, make('p', { class: 'note' }, `and ${spellCount(rest)} more`)] : cards;
}

export function describeMark(model: Model, mark: Mark): HTMLElement[] {
  const { group, position, remark } = mark;
  const distance = spellDistance(model.data.frame.space, mark.distance ?? 0);
  const done = (group.role === 'change' && styleOf(group.kind).done?.(distance)) || '';
  // A finding on a merged line names all of its features; those at the place matter most.
  const lines = model
    .linesOf(mark.sources)
    .map((line) => ({ line, away: distanceTo(line, mark.at) }))
    .sort((a, b) => Math.round((a.away - b.away) / model.data.grid / 4))
    .map(({ line }) => line);
  const points = model.points.filter(({ at }) => at[0] === mark.at[0] && at[1] === mark.at[1]);
  return [
    make('h2', {}, symbolOf(group), group.kind),
    make('p', {}, `${done} ${remark}`.trim()),
    make('p', { class: 'note' }, `At ${position.map((value) => Number(value.toPrecision(12))).join(', ')}`),
    ...points.map((point) => cardOf(model, point)),
    ...cardsOf(model, lines),
  ];
}

export function describePoint(model: Model, point: Point): HTMLElement[] {
  return [make('h2', {}, 'Node'), make('p', {}, 'It stands for a point, and stays where it is.'), cardOf(model, point)];
}

export function describeLine(model: Model, line: Line): HTMLElement[] {
  const length = spellDistance(model.data.frame.space, line.length, 4);
  const component = line.component ? `component ${spellCount(line.component + 1)} by length` : 'the longest component';
  const head = [
    make('h2', {}, model.before ? `Line, ${line.era}` : 'Line'),
    make('p', {}, `${length} long, ${line.oneway ? 'one way, ' : ''}in ${component}.`),
  ];
  if (!model.before || line.era === 'before' || line.sources.length === 1) return [...head, cardOf(model, line)];
  const merged = cardOf(model, line, `Made of ${spellCount(line.sources.length)} features`);
  return [...head, merged, ...cardsOf(model, model.linesOf(line.sources))];
}
