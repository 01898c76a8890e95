// WebGL 2, the examples and the explainer in WebKitGTK, which has no WebGPU. It needs a display, such as xvfb-run's.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { builtPage, builtSite, serve } from '../support/serve.js';
import { createRunner, runWebGl, settledPage } from '../support/suites.js';

const server = await serve({
  '/hosts': await builtPage(new URL('../hosts', import.meta.url)),
  '/engines': await builtPage(new URL('../engines', import.meta.url)),
  '/demo': await builtSite(),
});

const spare = await serve({});
spare.close();
const driver = spawn('WebKitWebDriver', [`--port=${new URL(spare.origin).port}`], { stdio: 'ignore' });
process.on('exit', () => driver.kill());

async function send(path, body, method = 'POST') {
  const response = await fetch(`${spare.origin}${path}`, { method, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}
// The driver says nothing when it begins to listen.
for (const limit = Date.now() + 30_000; !(await send('/status', undefined, 'GET').catch(() => null));) {
  if (Date.now() > limit) throw new Error('WebKitWebDriver did not start');
  await new Promise((resolve) => setTimeout(resolve, 50));
}
const { sessionId } = await send('/session', { capabilities: { alwaysMatch: { timeouts: { script: 280_000 } } } });
const command = (path, body) => send(`/session/${sessionId}/${path}`, body);
await command('window/rect', { width: 1100, height: 900 });

const evaluate = (run, ...args) => command('execute/sync', { script: `return (${run})(...arguments)`, args });
function hover(x, y) {
  const move = { type: 'pointerMove', x: Math.floor(x), y: Math.floor(y), origin: 'viewport' };
  return command('actions', { actions: [{ type: 'pointer', id: 'mouse', actions: [move] }] });
}

/** A page can't call its driver, so it hands over each move of the pointer that it wants, and waits. */
async function check(name) {
  // The pointer stays where the last page left it, and a move to that same place would make no event.
  if (name.includes('real pointer')) await hover(900, 600);
  await evaluate((key) => {
    const hand = (message) => (window.handed.resolve(message), (window.taken = Promise.withResolvers()).promise);
    window.handed = Promise.withResolvers();
    window.drive = (_device, _action, x, y) => hand({ move: [x, y] });
    window.checks[key]().then(
      (note) => hand({ note }),
      (error) => hand({ error: error.message }),
    );
  }, name);
  for (;;) {
    const { move, note, error } = await evaluate(() => window.handed.promise);
    if (error) throw new Error(error);
    if (!move) return note;
    await hover(...move);
    await evaluate(() => ((window.handed = Promise.withResolvers()), window.taken.resolve()));
  }
}

// By way of a blank page, so that the old one is never taken for the new one at the same address.
const goto = async (url) => (await command('url', { url: 'about:blank' }), command('url', { url }));
const { run, finish } = createRunner(() => evaluate(() => window.problems?.splice(0) ?? []));

await run('the explainer draws every figure', async () => {
  await goto(`${server.origin}/demo/learn/index.html`);
  assert.equal((await evaluate(settledPage)).state, 'idle');
  const outputs = await evaluate(() => [...document.querySelectorAll('figure output')].map((one) => one.textContent));
  assert.equal(outputs.filter(Boolean).length, 9);
});
await run('the demo leads to the explainer and the examples', async () => {
  await goto(`${server.origin}/demo/index.html`);
  assert.match((await evaluate(settledPage)).alert, /no WebGPU.*Learn how it works.*three\.js/);
});
for (const name of ['three', 'babylon', 'playcanvas', 'webgl']) {
  await run(`the example ${name} picks`, async () => {
    await goto(`${server.origin}/demo/examples/${name}/index.html`);
    await evaluate(settledPage);
    await hover(520, 380);
    await hover(540, 400);
    const { state, alert, api, point } = await evaluate(settledPage);
    assert.deepEqual([state, alert, api ?? 'WebGL 2'], ['idle', '', 'WebGL 2']);
    assert.equal(point.split(' ').map(parseFloat).filter(Number.isFinite).length, 3);
  });
}
await runWebGl(run, { goto, evaluate, check }, server.origin);

await send(`/session/${sessionId}`, undefined, 'DELETE');
driver.kill();
server.close();
finish();
