import { sharedByCopies } from './shared.js';

type Method = (...args: never[]) => unknown;

/** `after` is called even if the method throws. With `onError`, what the two throw goes there and not to the caller. */
export interface Listener<Args extends unknown[]> {
  before?(...args: Args): void;
  after?(...args: Args): void;
  onError?(error: unknown): void;
}

/** One wrapper's place in the chain that a method's calls go down. */
export interface Link<Wrapped extends Method> {
  /** What to pass each call on to. It changes when a wrapper below is taken out. */
  next: Wrapped;
  /** False once it has been stopped. If someone else has wrapped it since, it stays, and must only pass calls on. */
  isOn: boolean;
}

const links = (): WeakMap<Method, Link<Method>> => sharedByCopies('links', () => new WeakMap());

/**
 * Puts a wrapper round one object's method, until the function returned is called. The prototype is left alone. Any
 * number may share a method, the latest outermost, and leave in any order.
 *
 * `intercept` is the easy way. This is for a method that is called for every draw: a wrapper with code of its own is
 * compiled for its one listener, and by naming its arguments it makes no list of them.
 */
export function wrap<Name extends string, Host extends Record<Name, Method>>(
  host: Host,
  name: Name,
  make: (link: Link<Host[Name]>) => (...args: Parameters<Host[Name]>) => unknown,
): () => void {
  const link = { next: host[name], isOn: true };
  const wrapper = make(link) as Method;
  links().set(wrapper, link);
  // After a dozen plain assignments V8 would make the host a dictionary, which slows every call on it.
  Object.defineProperty(host, name, { value: wrapper, writable: true, enumerable: true, configurable: true });
  return () => {
    if (!link.isOn) return;
    link.isOn = false;
    let above = links().get(host[name]);
    while (above && above.next !== wrapper) above = links().get(above.next);
    if (above) above.next = link.next;
    else if (host[name] !== wrapper) return;
    else if (link.next === Object.getPrototypeOf(host)?.[name]) delete host[name];
    else host[name] = link.next;
  };
}

function rethrow(error: unknown): never {
  throw error;
}

/** Tells a listener of each call of one object's method, until the function returned is called. */
export function intercept<Name extends string, Host extends Record<Name, Method>>(
  host: Host,
  name: Name,
  { before, after, onError = rethrow }: Listener<Parameters<Host[Name]>>,
): () => void {
  // The arguments are only passed on, so that no list is made of them.
  return wrap(host, name, (link) => (...args) => {
    if (!link.isOn) return link.next.apply(host, args);
    try {
      before?.(...args);
    } catch (error) {
      onError(error);
    }
    try {
      return link.next.apply(host, args);
    } finally {
      try {
        after?.(...args);
      } catch (error) {
        onError(error);
      }
    }
  });
}
