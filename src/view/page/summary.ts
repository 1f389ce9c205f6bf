import { nodesOf } from '../scene/nodes.js';
import { spellCount, spellDistance } from '../scene/wording.js';
import { make } from './dom.js';
import type { Layer, Model } from './model.js';

function countsOf({ data }: Model, { lines }: Layer): Record<string, string> {
  const nodes = nodesOf(lines);
  const length = lines.reduce((sum, line) => sum + line.length, 0);
  return {
    Lines: spellCount(lines.length),
    Nodes: spellCount(nodes.length),
    'Dead ends': spellCount(nodes.filter(({ degree }) => degree === 1).length),
    Components: spellCount(lines.reduce((most, { component }) => Math.max(most, component + 1), 0)),
    Length: spellDistance(data.frame.space, length, 6).replace(/ units?$/, ''),
  };
}

export function summaryOf(model: Model): HTMLElement {
  const columns = (model.before ? [model.before, model.after] : [model.after]).map((layer) => countsOf(model, layer));
  const rows = Object.keys(columns[0]).map((name) =>
    make('tr', {}, make('th', { scope: 'row' }, name), ...columns.map((counts) => make('td', {}, counts[name]))),
  );
  if (model.before) {
    const heads = ['Before', 'After'].map((name) => make('th', { scope: 'col' }, name));
    rows.unshift(make('tr', {}, make('td'), ...heads));
  }
  return make('table', { id: 'summary' }, ...rows);
}
