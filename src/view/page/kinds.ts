// The changes and findings by kind: at once the legend of the marks and their switches.

import { styleOf } from '../scene/kinds.js';
import type { Group, Role } from '../scene/scene.js';
import { spellCount } from '../scene/wording.js';
import { make } from './dom.js';
import type { Mark, Model } from './model.js';

/** Beyond this many, a routine kind starts switched off. */
const CROWD = 1000;

export function symbolOf({ role, kind }: Group<Mark>): HTMLElement {
  const symbol = make('span', { class: `symbol ${role}` });
  symbol.style.color = styleOf(kind).color;
  return symbol;
}

export function initialKinds({ groups }: Model): Set<Group<Mark>> {
  const sparse = groups.filter(({ kind, marks }) => marks.length <= CROWD || !styleOf(kind).routine);
  return new Set(sparse.length > 0 ? sparse : groups);
}

/** The switches write into `chosen`. */
export function kindSwitches(model: Model, chosen: Set<Group<Mark>>, onChange: () => void): HTMLElement[] {
  const switchOf = (group: Group<Mark>): HTMLElement => {
    const input = make('input', { type: 'checkbox' });
    input.checked = chosen.has(group);
    input.addEventListener('change', () => {
      if (input.checked) chosen.add(group);
      else chosen.delete(group);
      onChange();
    });
    const count = make('span', { class: 'figure' }, spellCount(group.marks.length));
    return make('label', {}, input, symbolOf(group), group.kind, count);
  };
  const { listed } = model.data;
  const headings: Record<Role, string> = { change: 'Changes', finding: listed.change ? 'Remaining' : 'Findings' };
  return (['change', 'finding'] as const)
    .filter((role) => listed[role])
    .map((role) => {
      const groups = model.groups.filter((group) => group.role === role);
      const total = groups.reduce((sum, { marks }) => sum + marks.length, 0);
      const legend = make('legend', {}, headings[role], make('span', { class: 'figure' }, spellCount(total)));
      return make('fieldset', { class: 'kinds' }, legend, ...groups.map(switchOf));
    });
}
