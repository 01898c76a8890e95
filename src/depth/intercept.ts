import { sharedByCopies } from './shared.js';

type Method = (...args: never[]) => unknown;

/** `after` is called even if the method throws. */
export interface Listener<Args extends unknown[]> {
  before?(...args: Args): void;
  after?(...args: Args): void;
}

interface Wrapping {
  /** Replaced and never changed, so that one may leave in the middle of a call. */
  listeners: readonly Listener<never[]>[];
  restore(): void;
}

const wrappings = (): WeakMap<Method, Wrapping> => sharedByCopies('wrappings', () => new WeakMap());

/**
 * Tells a listener of each call of one object's method, until the function returned is called. The prototype is left
 * alone. Any number may share a method and leave in any order.
 */
export function intercept<Name extends string, Host extends Record<Name, Method>>(
  host: Host,
  name: Name,
  listener: Listener<Parameters<Host[Name]>>,
): () => void {
  const wrapping = wrappings().get(host[name]) ?? wrap(host, name);
  const own = { ...listener } as Listener<never[]>;
  wrapping.listeners = [...wrapping.listeners, own];
  return () => {
    wrapping.listeners = wrapping.listeners.filter((other) => other !== own);
    if (wrapping.listeners.length === 0) wrapping.restore();
  };
}

function wrap(host: Record<string, Method>, name: string): Wrapping {
  const original = host[name];
  const wasOwn = Object.hasOwn(host, name);
  const wrapper: Method = (...args) => {
    const { listeners } = wrapping;
    for (const listener of listeners) listener.before?.(...args);
    try {
      return original.apply(host, args);
    } finally {
      for (const listener of listeners) listener.after?.(...args);
    }
  };
  const wrapping: Wrapping = {
    listeners: [],
    restore() {
      // Someone else has wrapped it since. Ours stays, and only passes calls on.
      if (host[name] !== wrapper) return;
      if (wasOwn) host[name] = original;
      else delete host[name];
    },
  };
  host[name] = wrapper;
  wrappings().set(wrapper, wrapping);
  return wrapping;
}
