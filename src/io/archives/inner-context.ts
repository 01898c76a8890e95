import type { ReadContext } from '../reader.js';

/** The share of the progress that unpacking takes. */
export const UNPACKING_SHARE = 0.5;

export function innerContext(context: ReadContext, name: string): ReadContext {
  const progress = (fraction: number): void => context.progress(UNPACKING_SHARE + fraction * (1 - UNPACKING_SHARE));
  return { ...context, name, progress };
}
