import { sharedByCopies } from './shared.js';

type Method = (...args: never[]) => unknown;

/** `after` is called even if the method throws. With `onError`, what the two throw goes there and not to the caller. */
export interface Listener<Args extends unknown[]> {
  before?(...args: Args): void;
  after?(...args: Args): void;
  onError?(error: unknown): void;
}

interface Wrapping {
  /** Replaced and never changed, so that one may leave in the middle of a call. */
  listeners: readonly Listener<never[]>[];
  restore(): void;
}

const wrappings = (): WeakMap<Method, Wrapping> => sharedByCopies('guarded wrappings', () => new WeakMap());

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
  const own = { before: listener.before, after: listener.after, onError: listener.onError } as Listener<never[]>;
  wrapping.listeners = [...wrapping.listeners, own];
  return () => {
    wrapping.listeners = wrapping.listeners.filter((other) => other !== own);
    if (wrapping.listeners.length === 0) wrapping.restore();
  };
}

function handle({ onError }: Listener<never[]>, error: unknown): void {
  if (!onError) throw error;
  onError(error);
}

function wrap(host: Record<string, Method>, name: string): Wrapping {
  const original = host[name];
  const wasOwn = Object.hasOwn(host, name);
  // Some methods are called for each of thousands of draws. The arguments are only passed on, so that no list is made.
  const wrapper: Method = (...args) => {
    const { listeners } = wrapping;
    for (let i = 0; i < listeners.length; i++) {
      try {
        listeners[i].before?.(...args);
      } catch (error) {
        handle(listeners[i], error);
      }
    }
    try {
      return original.call(host, ...args);
    } finally {
      for (let i = 0; i < listeners.length; i++) {
        try {
          listeners[i].after?.(...args);
        } catch (error) {
          handle(listeners[i], error);
        }
      }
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
  // After a dozen plain assignments V8 would make the host a dictionary, which slows every call on it.
  Object.defineProperty(host, name, { value: wrapper, writable: true, enumerable: true, configurable: true });
  wrappings().set(wrapper, wrapping);
  return wrapping;
}
