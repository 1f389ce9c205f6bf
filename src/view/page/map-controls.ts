import { BEFORE_COLOR, NEUTRAL_COLOR, POINT_COLOR } from '../scene/palette.js';
import { choice, make } from './dom.js';
import type { Model } from './model.js';
import type { State } from './state.js';

/** The switches that write `show` and `colorBy` into the state, and the key to the lines, which follows them. */
export function mapControls(model: Model, state: State, onChange: () => void): HTMLElement[] {
  const entry = (look: string, label: string): HTMLElement => make('span', {}, make('i', { class: look }), label);
  const key = make('div', { id: 'key' });
  const present = [
    ...([model.before, model.after].some((layer) => layer?.lines.some(({ oneway }) => oneway))
      ? [entry('arrow', 'one way')]
      : []),
    ...(model.points.length > 0 ? [entry('point', 'point')] : []),
  ];
  key.style.setProperty('--point', POINT_COLOR);
  const update = (changed: Partial<State>): void => {
    const { show, colorBy } = Object.assign(state, changed);
    const compared =
      show === 'both' ? [entry('band', 'before'), entry('line', 'after'), entry('former', 'former node')] : [];
    key.replaceChildren(...compared, entry('node', 'node'), entry('end', 'dead end'), ...present);
    key.style.setProperty('--band', colorBy === 'none' ? BEFORE_COLOR : NEUTRAL_COLOR);
    onChange();
  };
  update({});
  const eras = { before: 'Before', both: 'Both', after: 'After' };
  const colorings = { none: 'Plain', line: 'By line', component: 'By component' };
  const switches = make(
    'div',
    { id: 'switches' },
    model.before ? choice('Lines shown', eras, state.show, (show) => update({ show })) : '',
    choice('Colours', colorings, state.colorBy, (colorBy) => update({ colorBy })),
  );
  return [switches, key];
}
