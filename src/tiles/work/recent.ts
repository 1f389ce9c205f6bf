/** Keeps the few things that were last asked for. */
export class Recent<Key, Value> {
  private readonly values = new Map<Key, Value>();
  private readonly capacity: number;
  private readonly make: (key: Key) => Value;

  constructor(capacity: number, make: (key: Key) => Value) {
    this.capacity = capacity;
    this.make = make;
  }

  get(key: Key): Value {
    const { values } = this;
    const value = values.get(key) ?? this.make(key);
    values.delete(key);
    values.set(key, value);
    if (values.size > this.capacity) values.delete(values.keys().next().value as Key);
    return value;
  }
}
