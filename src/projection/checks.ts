/** A short description of a bad argument, for error messages. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value) || value instanceof Float32Array || value instanceof Float64Array) {
    return value.length <= 16 ? `[${Array.from(value, String).join(', ')}]` : `${value.length} values`;
  }
  return typeof value === 'object' && value !== null ? Object.prototype.toString.call(value) : String(value);
}

export function checkFinite(name: string, value: number): void {
  if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number, got ${describe(value)}`);
}

export function checkPositive(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) {
    throw new RangeError(`${name} must be a finite number above 0, got ${describe(value)}`);
  }
}

export function checkNumbers(name: string, values: ArrayLike<number>, count: number): void {
  let valid = values?.length === count;
  for (let i = 0; valid && i < count; i++) valid = Number.isFinite(values[i]);
  if (!valid) throw new TypeError(`${name} must be ${count} finite numbers, got ${describe(values)}`);
}
