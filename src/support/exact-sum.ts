/**
 * A sum that is rounded once, at the end, so the order of its terms does not show. Each addition's rounding error is
 * kept as a further part (Shewchuk's expansions).
 */
export class ExactSum {
  /** They add up to the sum exactly. The smallest is first, and no two have a binary digit in common. */
  readonly parts: number[] = [];

  add(term: number): this {
    const { parts } = this;
    let carry = term;
    let kept = 0;
    for (let i = 0; i < parts.length; i++) {
      const sum = carry + parts[i];
      const share = sum - carry;
      const error = carry - (sum - share) + (parts[i] - share);
      // Past the range of a double there is no error to keep.
      if (error !== 0 && Number.isFinite(sum)) parts[kept++] = error;
      carry = sum;
    }
    parts[kept] = carry;
    if (parts.length > kept + 1) parts.length = kept + 1;
    return this;
  }

  get value(): number {
    const { parts } = this;
    let sum = parts.at(-1) ?? 0;
    for (let i = parts.length - 2; i >= 0; i--) {
      const rounded = sum + parts[i];
      const error = parts[i] - (rounded - sum);
      sum = rounded;
      if (error === 0) continue;
      // Halfway between two doubles, the smaller parts decide.
      const leansAway = i > 0 && Math.sign(parts[i - 1]) === Math.sign(error);
      return leansAway && sum + 2 * error - sum === 2 * error ? sum + 2 * error : sum;
    }
    return sum;
  }
}
