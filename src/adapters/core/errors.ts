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
    if (culprit instanceof Object) this.#culprits.add(culprit);
    if (isKnown) return;
    this.messages.set(subject, error.message);
    reportError(error);
  }
}

export interface InternalsCheck {
  /** Throws unless `root` has each member, given as a dotted path. One that ends in `?` may be null. */
  (root: unknown, ...paths: string[]): void;
  /** For what is only met in a frame: checks objects until one has passed. */
  once(...paths: string[]): (root: unknown) => void;
}

/** Returns a check that the members we read of an engine are where the tested versions have them. */
export function internalsCheck(engine: string, tested: string): InternalsCheck {
  const check = (root: unknown, ...paths: string[]): void => {
    for (const path of paths) {
      const name = path.replace('?', '');
      const found = name.split('.').reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], root);
      if (found !== undefined && (found !== null || name !== path)) continue;
      throw unsupported(
        `this version of ${engine}, which has no ${name}`,
        `Use ${engine} ${tested}, or a later depthpick, or depthpick/webgpu or depthpick/webgl with depth of your own.`,
      );
    }
  };
  const once = (...paths: string[]): ((root: unknown) => void) => {
    let hasPassed = false;
    return (root) => {
      if (!hasPassed) check(root, ...paths);
      hasPassed = true;
    };
  };
  return Object.assign(check, { once });
}

/** Paths for a check: some names, with spaces between them, in the member at `path`. */
export const within = (path: string, names: string): string[] => names.split(/\s+/).map((name) => `${path}.${name}`);
