// The life of a render's depth, as a state machine. Each function takes a state, and returns the next one with the GPU
// work that leads there.
import type { DrawKind } from './record.js';

/** Each run of shells, or of excluded draws, costs two copies of the depth or more. */
export const MOST_SKIPS = 8;

/**
 * How depth that has changed since the last copy is taken: as the render's surfaces, as hiding them, or as nothing.
 * Elsewhere a sifted copy holds what the last one did.
 */
export type Sift = 'add' | 'erase' | 'skip';

/** What is excluded is skipped, but added for a pick that includes it. */
export type Writing = Sift | 'exclude';

export interface RenderState {
  /**
   * Where its depth is: `drawing` and `ended` in the engine's buffer, while its pass is open and after; `kept` in a copy
   * alone; `released` nowhere any more. A render that drew no depth has `none`.
   */
  depth: 'none' | 'drawing' | 'ended' | 'kept' | 'released';
  /** How what is being written now will be taken. */
  writing: Writing;
  /** Whether the buffer also holds depth that is not its surfaces, so that they are found by comparing copies. */
  isSifted: boolean;
  /** Whether its pass has been broken off and has gone on, which takes a second drape. */
  isResumed: boolean;
  /** `due` when it has surfaces that no drape has reached yet, and `missed` once something excluded lies over those. */
  discs: 'due' | 'draped' | 'missed';
  drapes: number;
  shells: number;
  exclusions: number;
}

/** A piece of GPU work on one render. `how` is for the depth that has been written since its last sift. */
export type Step =
  | { do: 'open' }
  | { do: 'sift out earlier depth'; inherit?: number }
  | { do: 'sift'; how: Writing }
  | { do: 'note what is draped' }
  | { do: 'end'; how: Writing }
  | { do: 'drape' }
  | { do: 'keep' }
  | { do: 'release' };

export type Transition = [next: RenderState, steps: Step[]];

export const NO_DEPTH: RenderState = {
  depth: 'none',
  writing: 'add',
  isSifted: false,
  isResumed: false,
  discs: 'draped',
  drapes: 0,
  shells: 0,
  exclusions: 0,
};

export const isInBuffer = ({ depth }: RenderState): boolean => depth === 'drawing' || depth === 'ended';
export const holdsDepth = (state: RenderState): boolean => isInBuffer(state) || state.depth === 'kept';

/** Before its first draw. In a buffer that isn't clean, it may inherit the surfaces of an earlier render, by its id. */
export function begun(isClean: boolean, inherit?: number): Transition {
  const state: RenderState = { ...NO_DEPTH, depth: 'drawing', isSifted: !isClean, discs: 'due' };
  return [state, isClean ? [{ do: 'open' }] : [{ do: 'open' }, { do: 'sift out earlier depth', inherit }]];
}

function writingOf(kind: DrawKind, { shells, exclusions }: RenderState): Writing {
  if (kind === 'shell' && shells <= MOST_SKIPS) return 'skip';
  if (kind === 'excluded' && exclusions <= MOST_SKIPS) return 'exclude';
  return kind === 'sky' ? 'erase' : 'add';
}

/** Before a run of draws that count as its own. A `pre-pass` has no colour for discs to be hidden in. */
export function drawnInto(state: RenderState, kind: DrawKind, run: 'first' | 'pre-pass' | 'later'): Transition {
  const next: RenderState = { ...state, depth: 'drawing', isResumed: state.isResumed || state.depth === 'ended' };
  next.shells += Number(kind === 'shell');
  next.exclusions += Number(kind === 'excluded' && state.writing !== 'exclude');
  next.writing = writingOf(kind, next);
  next.isSifted ||= next.writing !== state.writing;
  // What is drawn on top of the discs stays on top of them.
  const isDueAgain = state.discs === 'draped' && (kind === 'test and write' || kind === 'test only');
  if (isDueAgain) next.discs = 'due';
  if (kind === 'excluded' && state.discs === 'due' && run !== 'pre-pass')
    next.discs = run === 'first' ? 'draped' : 'missed';

  // Of a pass that has ended, the depth that was read then serves again.
  const steps: Step[] = [];
  const needsSift = next.writing !== state.writing && run !== 'first';
  if (needsSift && state.depth === 'drawing') steps.push({ do: 'open' });
  if (needsSift) steps.push({ do: 'sift', how: state.writing });
  if (isDueAgain) steps.push({ do: 'note what is draped' });
  if (steps.length > 0 || state.depth === 'ended') steps.push({ do: 'open' });
  return [next, steps];
}

/** When its pass ends or is broken into. It may go on later. */
export function ended(state: RenderState): Transition {
  return state.depth === 'drawing' ? [{ ...state, depth: 'ended' }, [{ do: 'end', how: state.writing }]] : [state, []];
}

export function draped(state: RenderState): Transition {
  if (state.discs !== 'due' || !holdsDepth(state)) return [state, []];
  const [next, steps] = ended(state);
  return [{ ...next, discs: 'draped', drapes: state.drapes + 1 }, [...steps, { do: 'drape' }]];
}

/** Before something else writes where its depth is. */
export function kept(state: RenderState): Transition {
  if (!isInBuffer(state)) return [state, []];
  const [next, steps] = ended(state);
  return [{ ...next, depth: 'kept' }, [...steps, { do: 'keep' }]];
}

export function released(state: RenderState): Transition {
  return holdsDepth(state) ? [{ ...state, depth: 'released' }, [{ do: 'release' }]] : [state, []];
}
