// Lets any npm script be the first command on a fresh clone: installs when node_modules is missing or out of date.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { isSupported } from './node-range.js';

const root = new URL('..', import.meta.url);
const read = (path) => (existsSync(new URL(path, root)) ? readFileSync(new URL(path, root), 'utf8') : null);
const packagesIn = (path) => JSON.parse(read(path) ?? '{}').packages ?? {};

const range = JSON.parse(read('package.json')).engines.node;
if (!isSupported(process.versions.node, range)) {
  console.error(`depthpick's tools need Node ${range}, and this is ${process.versions.node}. Nothing was installed.`);
  process.exit(1);
}

// npm leaves out the native packages that don't suit the Node and platform it runs on, and never adds them later.
const STAMP = 'node_modules/.installed-for';
const libc = process.report.getReport().header.glibcVersionRuntime ? 'glibc' : '';
const platform = [process.versions.node, process.platform, process.arch, libc].join(' ');
const hasBundler = () => import('rolldown').then(Boolean, () => false);
const stamp = read(STAMP);

const installed = packagesIn('node_modules/.package-lock.json');
const isOutOfDate = Object.entries(packagesIn('package-lock.json')).some(
  ([path, wanted]) => path !== '' && !wanted.optional && installed[path]?.version !== wanted.version,
);
// Without a stamp, npm was run by hand.
if (isOutOfDate || (stamp === null ? !(await hasBundler()) : stamp !== platform)) {
  // Progress goes to stderr, since `npm pack` runs this and its stdout is the tarball's name.
  const flags = '--include=dev --ignore-scripts --no-audit --no-fund --no-global --no-dry-run';
  execSync(`npm ci ${flags}`, { cwd: root, stdio: ['ignore', process.stderr, process.stderr] });
}
// Writing empties the file for a moment, and a run beside this one would take that for a reason to install afresh.
if (read(STAMP) !== platform) writeFileSync(new URL(STAMP, root), platform);
