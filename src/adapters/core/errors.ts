import { refusal } from '../frame/refusals.js';

export const unsupported = (what: string, wayOut: string): Error => new Error(refusal(what, wayOut));

export const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** Tells the page of each problem once, as of an uncaught error. Thrown, it would stop the engine in mid-frame. */
export class Reporter {
  /** The first message on each subject. */
  readonly messages = new Map<string, string>();
  readonly #culprits = new WeakSet<object>();

  /** `culprit` is the user's object that is at fault, which may move about in its list. */
  report(error: Error, culprit?: unknown): void {
    // The numbers that an option got may change from frame to frame.
    const subject = error.message.replace(/( must |, got ).*/, (rest) => rest.replace(/-?\d[\d.e+-]*/g, ''));
    const isKnown = this.messages.has(subject) || this.#culprits.has(culprit as object);
    if (Object(culprit) === culprit) this.#culprits.add(culprit as object);
    if (isKnown) return;
    this.messages.set(subject, error.message);
    reportError(error);
  }
}

export interface InternalsCheck {
  /** Throws unless `root` has each member, given as a dotted path. One that ends in `?` may be null or undefined, if it is there. */
  (root: unknown, ...paths: string[]): void;
  /** The error for a member that is missing. */
  lacks(name: string): Error;
  /** For what is only met in a frame: checks objects until one has passed. */
  once(...paths: string[]): (root: unknown) => void;
}

/** Returns a check that the members we read of an engine are where the tested versions have them. */
export function internalsCheck(engine: string, tested: string): InternalsCheck {
  const lacks = (name: string): Error =>
    unsupported(
      `this version of ${engine}, which has no ${name}`,
      `Use ${engine} ${tested}, or a later depthpick, or depthpick/webgpu or depthpick/webgl with depth of your own.`,
    );
  const check = (root: unknown, ...paths: string[]): void => {
    for (const path of paths) {
      const name = path.replace('?', '');
      const keys = name.split('.');
      const last = keys.pop() as string;
      const owner = Object(keys.reduce((value, key) => Object(value)[key], root));
      if (name === path ? owner[last] != null : last in owner) continue;
      throw lacks(name);
    }
  };
  const once = (...paths: string[]): ((root: unknown) => void) => {
    let hasPassed = false;
    return (root) => {
      if (!hasPassed) check(root, ...paths);
      hasPassed = true;
    };
  };
  return Object.assign(check, { once, lacks });
}

/** Paths for a check: some names, with spaces between them, in the member at `path`. */
export const within = (path: string, names: string): string[] => names.split(/\s+/).map((name) => `${path}.${name}`);
