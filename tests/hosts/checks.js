import { discChecks } from './disc-checks.js';
import { withHost } from './host.js';
import { runMatrix } from './matrix.js';
import { pickChecks } from './pick-checks.js';

/** Each throws on failure, and may return a note on what it covered. */
export const checks = {
  'the host matrix': () => withHost(runMatrix),
  'the host matrix, asking for compatibility mode': () => withHost(runMatrix, 'compatibility'),
  ...Object.fromEntries(
    Object.entries({ ...discChecks, ...pickChecks }).map(([name, check]) => [name, () => withHost(check)]),
  ),
};
