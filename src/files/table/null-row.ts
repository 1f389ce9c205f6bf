/**
 * The properties of a row of nulls, to be copied with `{ ...row }` and filled in. An object that gets its names one at
 * a time turns into a hash table after about twenty, which is several times as slow and as large.
 */
export function nullRow(columns: { name: string }[]): Record<string, unknown> {
  return Object.fromEntries(columns.map(({ name }) => [name, null]));
}
