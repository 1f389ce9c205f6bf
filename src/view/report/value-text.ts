function nestedText(value: unknown, parents: unknown[]): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return value.toJSON() ?? String(value);
  if (parents.includes(value)) return '(circular)';
  const inner = (item: unknown): string => nestedText(item, [...parents, value]);
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`;
  const members = Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}: ${inner(item)}`);
  return `{${members.join(', ')}}`;
}

/** A property's value as it is shown. JSON would refuse a bigint and turn NaN into null. */
export function valueText(value: unknown): string {
  return typeof value === 'string' ? value : nestedText(value, []);
}
