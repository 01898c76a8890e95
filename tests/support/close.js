/** Throws unless the numbers, or all the components, are within `tolerance`. NaN and null are never close. */
export function assertClose(actual, expected, tolerance, what = 'value') {
  const listOf = (value) => (typeof value === 'number' ? [value] : Array.from(value ?? []));
  const [got, wanted] = [listOf(actual), listOf(expected)];
  const close =
    got.length > 0 && got.length === wanted.length && got.every((value, i) => Math.abs(value - wanted[i]) <= tolerance);
  if (!close) throw new Error(`${what}: expected [${wanted}] ± ${tolerance}, got [${got}]`);
}

export const gap = (a, b) => Math.hypot(...Array.from(a, (value, i) => value - b[i]));

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
