/** Holds one value, and makes it anew only when one of the things it was made from is another than last time. */
export class Memo<Value> {
  readonly #dispose: ((value: Value) => void) | undefined;
  #held: { inputs: readonly unknown[]; value: Value } | null = null;

  constructor(dispose?: (value: Value) => void) {
    this.#dispose = dispose;
  }

  get(inputs: readonly unknown[], make: () => Value): Value {
    const held = this.#held;
    if (held && inputs.every((input, i) => Object.is(input, held.inputs[i]))) return held.value;
    this.clear();
    const value = make();
    this.#held = { inputs, value };
    return value;
  }

  clear(): void {
    if (this.#held) this.#dispose?.(this.#held.value);
    this.#held = null;
  }
}

/** A memo for GPU resources, which are destroyed when replaced. */
export const resourceMemo = <Value extends { destroy(): void }>(): Memo<Value> => new Memo((value) => value.destroy());

/**
 * A memo that finds out by itself what it depends on: it notes each member of the state, and each setting, that is
 * read while the value is made.
 */
export class StateMemo<State extends { settings: object }, Value> {
  #held: { checks: ((state: State) => boolean)[]; inputs: readonly unknown[]; value: Value } | null = null;

  /** `inputs` are what `make` uses from outside the state. */
  get(state: State, inputs: readonly unknown[], make: (state: State) => Value): Value {
    if (!this.#held || !this.#isCurrent(state, inputs)) this.#held = { ...watched(state, make), inputs };
    return this.#held.value;
  }

  #isCurrent(state: State, inputs: readonly unknown[]): boolean {
    const held = this.#held;
    return (
      !!held?.checks.every((check) => check(state)) && inputs.every((input, i) => Object.is(input, held?.inputs[i]))
    );
  }
}

/** Each check says whether one thing that `make` read is still the same. */
function watched<State extends { settings: object }, Value>(
  state: State,
  make: (state: State) => Value,
): { checks: ((state: State) => boolean)[]; value: Value } {
  const checks = new Map<string, (state: State) => boolean>();
  const noting = <Part extends object>(prefix: string, part: Part, partOf: (state: State) => object): Part =>
    new Proxy(part, {
      get(_, key) {
        const value: unknown = Reflect.get(part, key);
        if (prefix === '' && key === 'settings') return settings;
        checks.set(prefix + String(key), (later) => Object.is(Reflect.get(partOf(later), key), value));
        return value;
      },
    });
  const settings: object = noting('settings.', state.settings, (later) => later.settings);
  const value = make(noting('', { ...state }, (later) => later));
  // A copy, since the value may keep hold of the state and go on reading it.
  return { checks: [...checks.values()], value };
}
