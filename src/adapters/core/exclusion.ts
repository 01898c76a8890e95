/** How an engine's objects hang together. */
export interface Hierarchy {
  /** What `exclude` takes, for the error that it gives anything else. */
  takes: string;
  isObject(value: unknown): boolean;
  parentOf(object: object): object | null | undefined;
}

/** The user's list of objects to leave out. The list may be changed in place, so it is read again before each render. */
export class Exclusion {
  list: readonly object[] = [];
  readonly #hierarchy: Hierarchy;
  readonly #onError: (error: Error) => void;
  #read: object[] = [];
  #members = new Set<object>();

  constructor(hierarchy: Hierarchy, onError: (error: Error) => void) {
    this.#hierarchy = hierarchy;
    this.#onError = onError;
  }

  get isEmpty(): boolean {
    return this.#members.size === 0;
  }

  set(list: readonly object[]): void {
    if (!Array.isArray(list)) throw new TypeError(`exclude must be an array, got ${String(list)}`);
    const error = this.#errorIn(list);
    if (error) throw error;
    this.list = list;
  }

  /** Whether the last frame has gone by a list with other entries. */
  get hasChanged(): boolean {
    const [list, read] = [this.list, this.#read];
    for (let i = 0; i < list.length; i++) if (list[i] !== read[i]) return true;
    return list.length !== read.length;
  }

  refresh(): void {
    if (!this.hasChanged) return;
    this.#read = [...this.list];
    this.#members = new Set(this.list.filter(Boolean));
    const error = this.#errorIn(this.list);
    if (error) this.#onError(error);
  }

  /** Whether it is listed, or descends from an object that is. */
  has(object: object | null | undefined): boolean {
    if (this.isEmpty) return false;
    while (object && !this.#members.has(object)) object = this.#hierarchy.parentOf(object);
    return Boolean(object);
  }

  /** Whether it or any of its descendants is excluded. */
  reachesInto(group: object): boolean {
    const isInGroup = (object: object | null | undefined): boolean =>
      object === group || (object != null && isInGroup(this.#hierarchy.parentOf(object)));
    return this.has(group) || this.#read.some(isInGroup);
  }

  /** A gap is no error: a list such as [selected] has one while nothing is. */
  #errorIn(list: readonly object[]): Error | undefined {
    const { takes, isObject } = this.#hierarchy;
    const at = list.findIndex((entry) => entry != null && !isObject(entry));
    return at < 0 ? undefined : new TypeError(`exclude[${at}] must be ${takes}, got ${String(list[at])}`);
  }
}

/**
 * What a draw is to the order of a list. A `solid` one tests depth and writes it, and a `tested` one only tests it. Moving
 * anything past a `fixed` one would change the picture: it blends, uses the stencil, has no depth test or has no colour.
 */
export type Solidity = 'solid' | 'tested' | 'fixed';

export const solidityOf = (isPlain: boolean, writesDepth: boolean): Solidity =>
  !isPlain ? 'fixed' : writesDepth ? 'solid' : 'tested';

/**
 * Moves each solid excluded draw to just after the last surface that it can pass. The depth test gives solid draws the
 * same picture in any order, and the depth then holds, for a moment, all the surfaces and none of the excluded.
 */
export function putExcludedLast<Draw>(
  draws: Draw[],
  solidityOf: (draw: Draw) => Solidity,
  isExcluded: (draw: Draw) => boolean,
): void {
  // After a depth pre-pass, no draw need write depth.
  const solid = draws.some((draw) => solidityOf(draw) === 'solid') ? 'solid' : 'tested';
  const held: Draw[] = [];
  // Each stretch runs from a fixed draw, or the start, to the last surface before the next.
  for (let last = draws.length - 1; last > 0; last--) {
    if (solidityOf(draws[last]) !== solid || isExcluded(draws[last])) continue;
    let first = last;
    while (first > 0 && solidityOf(draws[first - 1]) !== 'fixed') first--;
    let to = first;
    for (let from = first; from <= last; from++) {
      if (isExcluded(draws[from]) && solidityOf(draws[from]) === solid) held.push(draws[from]);
      else draws[to++] = draws[from];
    }
    for (let i = 0; i < held.length; i++) draws[to + i] = held[i];
    held.length = 0;
    last = first;
  }
}
