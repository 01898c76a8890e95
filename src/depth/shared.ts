/**
 * One value for all copies of this library on a page, as after a hot reload. They wrap the same engine, so they must
 * know of each other. Give it a new name when its shape changes.
 */
export function sharedByCopies<Value>(name: string, create: () => Value): Value {
  const page = globalThis as Record<symbol, Value | undefined>;
  return (page[Symbol.for(`depthpick ${name}`)] ??= create());
}

export interface Loan<Value> {
  value: Value;
  giveBack(): void;
}

/** One value for each owner, which all its borrowers in any copy share. The last to give it back destroys it. */
export function borrowShared<Value extends { destroy(): void }>(
  name: string,
  owner: object,
  create: () => Value,
): Loan<Value> {
  const lent = sharedByCopies(name, () => new WeakMap<object, { value: Value; borrowers: number }>());
  const entry = lent.get(owner) ?? { value: create(), borrowers: 0 };
  lent.set(owner, entry);
  entry.borrowers++;
  return {
    value: entry.value,
    giveBack() {
      if (--entry.borrowers > 0) return;
      lent.delete(owner);
      entry.value.destroy();
    },
  };
}
