/** A repeatable `between(low, high)`, from a linear congruential generator. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + (state / 2 ** 32) * (high - low);
  };
}
