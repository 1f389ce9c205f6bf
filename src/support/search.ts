/** The index of the last of the ascending numbers that is no greater than `value`, or -1. */
export function lastAtMost(ascending: number[], value: number): number {
  let [low, high] = [-1, ascending.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
