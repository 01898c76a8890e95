import { discChecks } from './disc-checks.js';
import { canvasChecks, glChecks } from './gl-checks.js';
import { withGlHost } from './gl-host.js';
import { combinations, withHost } from './host.js';
import { manyDiscChecks } from './many-disc-checks.js';
import { CAMERAS, ON_CANVAS, RANGES, RENDERERS, runMatrix } from './matrix.js';
import { pickChecks } from './pick-checks.js';
import { pixelDiscChecks } from './pixel-disc-checks.js';
import { queryChecks } from './query-checks.js';
import { rangeChecks } from './range-checks.js';
import { recipeChecks } from './recipe-checks.js';
import { shapeChecks } from './shape-checks.js';
import { normalChecks, radiusChecks } from './surface-checks.js';
import { thinChecks } from './thin-checks.js';

/** A check whose name starts with "WebGPU" needs what only that has. */
const SHARED = {
  ...discChecks,
  ...manyDiscChecks,
  ...pixelDiscChecks,
  ...pickChecks,
  ...queryChecks,
  ...radiusChecks,
  ...normalChecks,
  ...rangeChecks,
  ...thinChecks,
  ...shapeChecks,
  'the matrix of depth ranges': runMatrix(RANGES),
};

const on = (run, checks, suffix = '') =>
  Object.fromEntries(Object.entries(checks).map(([name, check]) => [name + suffix, () => run(check)]));

const MATRICES = { 'the matrix of cameras': runMatrix(CAMERAS), 'the matrix of renderers': runMatrix(RENDERERS) };

/** Each throws on failure, and may return a note on what it covered. */
export const checks = {
  webgpu: {
    ...on(withHost, { ...MATRICES, ...SHARED, ...recipeChecks }),
    ...on((check) => withHost(check, 'compatibility'), MATRICES, ', asking for compatibility mode'),
  },
  webgl: Object.assign(
    on(withGlHost, {
      'the matrix of cameras': runMatrix(CAMERAS),
      'the matrix of renderers': runMatrix(
        RENDERERS.filter((row) => row.scale === 1 && !row.flipY && row.layer === undefined),
      ),
      ...Object.fromEntries(Object.entries(SHARED).filter(([name]) => !name.startsWith('WebGPU'))),
      ...glChecks,
    }),
    ...combinations({ antialias: [false, true], stencil: [false, true] }).map((canvas) =>
      on(
        (check) => withGlHost(check, canvas),
        { 'the matrix': runMatrix(ON_CANVAS), ...canvasChecks },
        ` on a canvas with ${JSON.stringify(canvas)}`,
      ),
    ),
  ),
};
