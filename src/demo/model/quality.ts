import { clamp } from './math.js';

export interface Quality {
  /** The level of detail's error on screen, in pixels. */
  tolerance: number;
  /** Without multisampling or fine texture. */
  plain: boolean;
  /** How many plain frames in a row have kept up with the display. */
  calm?: number;
}

/** The picture at rest is always this, so it never depends on timing. */
export const FULL: Quality = { tolerance: 1, plain: false };
export const COARSEST: Quality = { tolerance: 32, plain: true };

/** A frame slower than this makes dragging feel heavy. */
export const BUDGET_MILLISECONDS = 30;

/** Beyond this, jagged edges are the lesser evil beside ridges that change their shape. */
const MOST_BEFORE_PLAIN = 3;

const CALM_FRAMES = 20;

/** The quality for the next frame of a moving camera, given what the last one cost. */
export function adjusted(quality: Quality, milliseconds: number): Quality {
  const { tolerance, plain } = quality;
  const load = milliseconds / BUDGET_MILLISECONDS;
  if (load > 0.7 && load <= 1) return quality;
  // In steps that one stray frame, such as one that compiled a shader, can't make large.
  const wanted = tolerance * clamp((load / 0.85) ** 0.8, 0.8, 1.6);
  if (!plain && wanted > MOST_BEFORE_PLAIN) return { tolerance, plain: true };
  if (wanted > FULL.tolerance) return { tolerance: Math.min(wanted, COARSEST.tolerance), plain };
  // Full quality costs some three times as much, and going back too soon would flicker. But a browser that reports
  // once a refresh can't show that a frame takes less, so in time it is tried anyway.
  const calm = load < 0.6 ? (quality.calm ?? 0) + 1 : 0;
  return !plain || load < 0.3 || calm > CALM_FRAMES ? FULL : { tolerance: FULL.tolerance, plain, calm };
}
