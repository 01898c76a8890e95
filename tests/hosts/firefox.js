// Runs the host checks on a second WebGPU implementation. DEPTHPICK_FIREFOX names the browser to use.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { builtPage, serve } from '../support/serve.js';

const GIVE_UP_MILLISECONDS = 600_000;
const PREFERENCES = {
  'dom.webgpu.enabled': true,
  'gfx.webgpu.ignore-blocklist': true,
  // The checks need nothing beyond this machine.
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
};

const candidates = process.env.DEPTHPICK_FIREFOX ? [process.env.DEPTHPICK_FIREFOX] : ['firefox-esr', 'firefox'];
const firefox = candidates.find((name) => spawnSync(name, ['--version']).status === 0);
if (!firefox) throw new Error(`Found no ${candidates.join(' or ')}. Install Firefox, or set DEPTHPICK_FIREFOX.`);

let report;
const reported = new Promise((resolve) => (report = resolve));
const server = await serve({
  '/hosts': await builtPage(new URL('.', import.meta.url)),
  '/report': async (request, response) => {
    report(await json(request));
    response.end();
  },
});

const profile = mkdtempSync(join(tmpdir(), 'depthpick-firefox-'));
writeFileSync(
  join(profile, 'user.js'),
  Object.entries(PREFERENCES)
    .map(([name, value]) => `user_pref("${name}", ${value});\n`)
    .join(''),
);
const browser = spawn(firefox, ['--headless', '--no-remote', '--profile', profile, `${server.origin}/hosts/?report`], {
  stdio: 'ignore',
});
const exited = once(browser, 'exit');
const timer = setTimeout(() => browser.kill(), GIVE_UP_MILLISECONDS);
const results = await Promise.race([
  reported,
  exited.then(() => [{ name: firefox, error: 'it ended without a report' }]),
]);

clearTimeout(timer);
browser.kill();
await exited;
server.close();
rmSync(profile, { recursive: true, force: true, maxRetries: 10 });

for (const { name, note, error } of results)
  console.log(`${error ? '✘' : '✓'} ${name}${(error ?? note) ? `: ${error ?? note}` : ''}`);
const failed = results.filter(({ error }) => error).length;
console.log(`${results.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
