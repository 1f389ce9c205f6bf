import { IntList } from './int-list.js';

/**
 * Maps graphology's keys to numbers. netmend's own keys are small whole numbers, which index an array several times
 * faster than a Map finds them; whatever else a user has chosen goes in a Map.
 */
export class KeyTable {
  /** Higher than every whole number that is, or was, a key. */
  private next = 0;
  private readonly slots = new IntList();
  private readonly others = new Map<string, number>();
  private readonly densest: number;

  constructor(expected: number) {
    this.densest = 2 ** 20 + 16 * expected;
    this.slots.reserve(Math.ceil(1.25 * expected));
  }

  /** For a key that the table does not have yet. */
  add(key: string, value: number): void {
    const number = +key;
    if (number >= this.next && number < 2 ** 48) this.next = Math.floor(number) + 1;
    if (number >>> 0 === number && number < this.densest) {
      if (number >= this.slots.items.length) this.slots.reserve(number + 1);
      // "1" and "01" are two keys, but one number.
      if (this.slots.items[number] === 0) {
        this.slots.items[number] = value + 1;
        return;
      }
    }
    this.others.set(key, value);
  }

  replace(key: string, value: number): void {
    if (this.others.has(key)) this.others.set(key, value);
    else this.slots.items[+key] = value + 1;
  }

  /** For a key that the table has. */
  get(key: string): number {
    return (this.others.size > 0 ? this.others.get(key) : undefined) ?? this.slots.items[+key] - 1;
  }

  unusedKey(): string {
    return String(this.next);
  }
}
