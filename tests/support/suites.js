// What the runs in each browser share.

/** The queries of tests/engines: a rig, and its API. "classic" is three.js's WebGLRenderer. */
export const WEBGPU_RIGS = ['three', 'babylon', 'playcanvas'];
export const WEBGL_RIGS = ['classic', 'three', 'babylon', 'playcanvas'].map((rig) => `${rig}-webgl`);

/** Chromium runs every set-up on the newest engines. Elsewhere every third will do, with all the other checks. */
export const isSampled = (name, index) => !name.endsWith('@long') || index % 3 === 0;

/**
 * Returns what says whether a rig's next check needs its page loaded afresh. three.js's renderers share state, and by
 * itself it draws nothing after some others. The other engines are slow to load, so six plain set-ups share a page,
 * which stays within a browser's limit on contexts.
 */
export function freshPageRule(rig) {
  let shared = Infinity;
  return (name) => {
    const canShare = /babylon|playcanvas/.test(rig) && name.startsWith('{');
    const isFresh = !canShare || shared >= 6;
    shared = canShare ? (isFresh ? 1 : shared + 1) : Infinity;
    return isFresh;
  };
}

/**
 * What browsers and engines log by themselves, in the checks that lose a context, read a target or ask for WebGL 1;
 * and what we report, in the checks that count it.
 */
export const isProvoked = (name, text) =>
  (name.includes('lost context') && /context.*(lost|restored)|CONTEXT_LOST/i.test(text)) ||
  (name.includes('reported') &&
    /discs\[\d\]\.\w+ must|shapes\[\d\]|outlined meshes|a listener’s fault|an XR session|antialias: false|exclude|autoDepth/.test(
      text,
    )) ||
  (/webgl1|thumbnail|normals/.test(name) && /GPU stall due to ReadPixels/.test(text));

/** Runs checks one at a time, prints each, and ends with the count. `problems` returns what was logged meanwhile. */
export function createRunner(problems) {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  return {
    async run(name, check) {
      if (process.argv[2] && !new RegExp(process.argv[2]).test(name)) return;
      const thrown = [];
      const note = await check().catch((error) => void thrown.push(error.message));
      const failure = [...thrown, ...(await problems(name)).filter((text) => !isProvoked(name, text))].join('\n');
      const [outcome, sign] = failure ? ['failed', '✘'] : note?.skipped ? ['skipped', '-'] : ['passed', '✓'];
      counts[outcome]++;
      console.log(
        [`${sign} ${name}`, failure || (note?.skipped ? `skipped, as ${note.skipped}` : note)]
          .filter(Boolean)
          .join(': '),
      );
    },
    finish() {
      console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
      process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
    },
  };
}

/**
 * The library and the adapters on WebGL 2. `tab` has `goto(address)`, `evaluate(function,
 * argument)` and `check(name)`.
 */
export async function runWebGl(run, tab, origin) {
  for (const [page, isWanted] of [
    ['hosts/?webgl', () => true],
    ['hosts/?faults', () => true],
    // Only Chromium's driver has a pen, fingers and a wheel.
    ...WEBGL_RIGS.map((rig) => [
      `engines/?${rig}`,
      (name, i) => isSampled(name, i) && !/pen, finger|and fingers|the wheel/.test(name),
    ]),
  ]) {
    const load = async () => {
      await tab.goto(`${origin}/${page}`);
      return tab.evaluate(async () => {
        // WebKit's driver may report a navigation done before the page's modules have run.
        if (document.readyState !== 'complete') await new Promise((resolve) => addEventListener('load', resolve));
        await window.ready;
        return Object.keys(window.checks);
      });
    };
    for (const name of (await load()).filter(isWanted)) {
      await run(`${page} ${name}`, async () => (page.startsWith('engines') && (await load()), tab.check(name)));
    }
  }
}

/** Resolves once a page is idle or has failed, to its state, its alert and its pick. */
export const settledPage = async () => {
  while (!['idle', 'error'].includes(document.body.dataset.state)) await new Promise(requestAnimationFrame);
  const [alert, api] = ['[role=alert]', '[data-api]'].map((selector) => document.querySelector(selector)?.textContent);
  return {
    state: document.body.dataset.state,
    alert,
    api,
    point: document.querySelector('[data-pick]')?.dataset.point,
  };
};
