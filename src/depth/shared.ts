/**
 * One value for all copies of this library on a page, as after a hot reload. They wrap the same engine, so they must
 * know of each other. Give it a new name when its shape changes.
 */
export function sharedByCopies<Value>(name: string, create: () => Value): Value {
  const page = globalThis as Record<symbol, Value | undefined>;
  return (page[Symbol.for(`depthpick ${name}`)] ??= create());
}
