// Lets any npm script be the first command on a fresh clone: installs when node_modules is missing or out of date.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const packagesIn = (path) => {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
};

const installed = packagesIn('node_modules/.package-lock.json');
const outOfDate = Object.entries(packagesIn('package-lock.json')).some(
  ([path, wanted]) => path !== '' && !wanted.optional && installed[path]?.version !== wanted.version,
);
// Progress goes to stderr, since `npm pack` runs this and its stdout is the tarball's name.
const flags = '--include=dev --ignore-scripts --no-audit --no-fund --no-global --no-dry-run';
if (outOfDate) execSync(`npm ci ${flags}`, { cwd: root, stdio: ['ignore', process.stderr, process.stderr] });
