// The list of places. Only the rows in view exist, so its length costs nothing.

import { spellDistance } from '../scene/wording.js';
import { make } from './dom.js';
import { symbolOf } from './kinds.js';
import type { Mark, Model } from './model.js';

const ROW_HEIGHT = 28;
/** Browsers limit an element's height. A longer list scrolls more than one row for each row's height. */
const MOST_HEIGHT = 8e6;

export class PlaceList {
  readonly element = make('div', { id: 'list', role: 'listbox', tabindex: '0', 'aria-label': 'Places' });
  private readonly track = make('div');
  private readonly model: Model;
  private readonly onSelect: (mark: Mark) => void;
  private marks: Mark[] = [];
  private selected = -1;

  constructor(model: Model, onSelect: (mark: Mark) => void) {
    this.model = model;
    this.onSelect = onSelect;
    this.element.append(this.track);
    this.element.addEventListener('scroll', () => this.render());
    this.element.addEventListener('keydown', (event) => this.onKey(event));
    new ResizeObserver(() => this.render()).observe(this.element);
  }

  show(marks: Mark[]): void {
    this.marks = marks;
    this.selected = -1;
    this.track.style.height = `${Math.min(marks.length * ROW_HEIGHT, MOST_HEIGHT)}px`;
    this.element.scrollTop = 0;
    this.render();
  }

  /** Highlights the row of `mark`, if it has one, and scrolls it into view. */
  reveal(mark?: Mark): void {
    this.selected = mark ? this.marks.indexOf(mark) : -1;
    if (this.selected >= 0) {
      const top = this.selected * ROW_HEIGHT;
      const lowest = top + ROW_HEIGHT - this.element.clientHeight;
      const pace = this.pace();
      this.element.scrollTop = Math.min(top, Math.max(lowest, this.element.scrollTop * pace)) / pace;
    }
    this.render();
  }

  /** Pixels of rows for each pixel scrolled. */
  private pace(): number {
    const full = this.marks.length * ROW_HEIGHT;
    const { clientHeight } = this.element;
    return full > MOST_HEIGHT ? (full - clientHeight) / (MOST_HEIGHT - clientHeight) : 1;
  }

  private onKey(event: KeyboardEvent): void {
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT);
    const steps: Record<string, number | undefined> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
      Enter: 0,
    };
    const step = steps[event.key];
    if (step === undefined || this.marks.length === 0) return;
    event.preventDefault();
    this.onSelect(this.marks[Math.max(0, Math.min(this.marks.length - 1, this.selected + step))]);
  }

  private render(): void {
    const { scrollTop, clientHeight } = this.element;
    const offset = scrollTop * this.pace();
    const first = Math.floor(offset / ROW_HEIGHT);
    const rows = this.marks.slice(first, Math.ceil((offset + clientHeight) / ROW_HEIGHT) + 1).map((mark, n) => {
      const row = this.rowOf(mark, first + n);
      row.style.top = `${scrollTop - offset + (first + n) * ROW_HEIGHT}px`;
      return row;
    });
    this.track.replaceChildren(...rows);
    this.element.setAttribute('aria-activedescendant', this.selected < 0 ? '' : `row-${this.selected}`);
  }

  private rowOf(mark: Mark, index: number): HTMLElement {
    const { model } = this;
    const sources = mark.sources.slice(0, 6);
    const names = model.linesOf(sources).flatMap((line) => {
      return model
        .propertiesOf(line)
        .flatMap(([name, value]) => (/^name$/i.test(name) && value !== 'null' ? value : []));
    });
    const about = [...new Set(names)].join(', ') || sources.map((source) => `#${source}`).join(' ');
    const row = make(
      'div',
      {
        id: `row-${index}`,
        role: 'option',
        'aria-selected': String(index === this.selected),
        'aria-posinset': String(index + 1),
        'aria-setsize': String(this.marks.length),
      },
      symbolOf(mark.group),
      make('span', {}, mark.group.kind),
      make('span', { class: 'about' }, about),
      make('span', { class: 'figure' }, mark.distance ? spellDistance(model.data.frame.space, mark.distance) : ''),
    );
    row.addEventListener('click', () => this.onSelect(mark));
    return row;
  }
}
