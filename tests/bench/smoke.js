// Runs every `bench:*` script at a tiny size, and checks only that each of its programs ends with figures.
// `npm run test:bench -- render io` runs just those.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { launchOptions } from '../support/chromium.js';

const ROOT = new URL('../..', import.meta.url);
/** A tiny benchmark mostly waits for its shaders, which compile on one core. */
const WORKERS = 2;
const LIMIT_SECONDS = 180;

const { scripts } = JSON.parse(readFileSync(new URL('package.json', ROOT)));
const all = Object.keys(scripts).filter((name) => name.startsWith('bench:'));
const asked = process.argv.slice(2).map((name) => `bench:${name}`);
const names = asked.length > 0 ? asked : all;
if (names.length === 0) throw new Error('package.json has no bench:* script');

// Each program is judged alone, so that one's figures can't cover for another's silence. The other steps are set-up,
// and run once however many scripts have them.
const [setUps, programs] = [new Set(), []];
for (const name of names) {
  if (!all.includes(name)) throw new Error(`There is no ${name}, only ${all.join(', ')}`);
  const steps = scripts[name].split(' && ');
  const own = steps.filter((step) => step.startsWith('node tests/bench/'));
  if (own.length === 0) throw new Error(`${name} has no step that starts with "node tests/bench/"`);
  programs.push(...own);
  for (const step of steps) if (!own.includes(step)) setUps.add(step);
}

function faultInFigures(output) {
  const [nonFigure] = /\b(NaN|undefined|Infinity)\b|∞/.exec(output) ?? [];
  if (nonFigure) return `it printed ${nonFigure}`;
  // Headings have numbers too, but no times.
  return /\d ms\b/.test(output) ? null : 'it printed no time in ms';
}

/** Reports on a command, and returns whether it passed. A page's errors show in its script's exit code. */
async function passes(command, faultIn = () => null) {
  const started = performance.now();
  // With `exec`, the signal at the limit reaches the program and not just its shell.
  const child = spawn(process.platform === 'win32' ? command : `exec ${command}`, {
    shell: true,
    cwd: ROOT,
    env: { ...process.env, DEPTHPICK_TINY: '1' },
    timeout: 1000 * LIMIT_SECONDS,
    killSignal: 'SIGINT',
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [code, signal] = await once(child, 'close');
  const badEnd = child.killed ? `it ran over ${LIMIT_SECONDS} s` : `it exited with ${code ?? signal}`;
  const fault = child.killed || code !== 0 ? badEnd : faultIn(output);
  const line = `${command} (${((performance.now() - started) / 1000).toFixed(1)} s)`;
  const skips = output.match(/.*\bskipped\b.*/g) ?? [];
  console.log(fault ? `FAILED ${line}: ${fault}\n${output}` : [`ok     ${line}`, ...skips].join('\n       '));
  if (fault) process.exitCode = 1;
  return !fault;
}

for (const step of setUps) if (!(await passes(step))) process.exit();
// The first call unpacks the browser, which two programs must not do at once.
launchOptions();

async function work() {
  while (programs.length > 0) await passes(programs.shift(), faultInFigures);
}
await Promise.all(Array.from({ length: WORKERS }, work));
