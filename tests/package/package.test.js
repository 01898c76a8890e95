import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json';
import { quickStart } from '../../scripts/quick-starts.ts';
import { launchOptions } from '../support/chromium.js';
import { engineProjects } from './engine-projects.js';
import { open } from './page.js';

const SLOW = 600_000;
const scratch = mkdtempSync(join(tmpdir(), 'depthpick-package-'));
// The test runner's NODE_ENV would make a development build.
const env = { ...process.env, NODE_ENV: undefined, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const tarball = join(scratch, `depthpick-${manifest.version}.tgz`);

beforeAll(() => void run('.', 'npm', 'pack', '--pack-destination', scratch), SLOW);
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('publint and attw find nothing', { timeout: SLOW }, () => {
  expect(run('.', 'npx', 'publint', '--strict', tarball)).toMatch(/All good/);
  expect(run('.', 'npx', 'attw', tarball, '--profile', 'esm-only', '--no-definitely-typed')).toMatch(
    /node16 \(from ESM\)/,
  );
});

describe.each([
  ['the tarball', tarball],
  ['a git URL, at the last commit', `git+${pathToFileURL(resolve('.'))}`],
])('installed from %s', (name, specifier) => {
  const project = join(scratch, name.split(' ')[1]);
  const command = join(project, 'node_modules/.bin/depthpick');

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module", "private": true }');
    run(project, 'npm', 'install', '--no-audit', '--no-fund', specifier);
    cpSync('tests/package/consumer.mjs', join(project, 'consumer.mjs'));
    cpSync('tests/unit/io/fixtures/colours-a.webp', join(project, "my hill's #1.webp"));
  }, SLOW);

  test('no engine is installed, or packed', () => {
    const installed = readdirSync(join(project, 'node_modules'));
    expect(installed.filter((name) => /three|babylon|playcanvas/.test(name))).toEqual([]);
    expect(readdirSync(join(project, 'node_modules/depthpick/dist'))).not.toContain('engines');
    // It is 1.32 MB, and any engine would add at least 200 KB.
    expect(statSync(tarball).size).toBeLessThan(1_400_000);
  });

  test('all three entries work in Node, and their types in a strict project', () => {
    expect(JSON.parse(run(project, 'node', 'consumer.mjs', "my hill's #1.webp"))).toEqual({
      hit: [5, 2, 5],
      size: [37, 29],
      wgsl: true,
    });
    const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
    const tsc = [
      resolve('node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--checkJs',
      '--module',
      'nodenext',
      ...types,
    ];
    expect(run(project, 'node', ...tsc, 'consumer.mjs')).toBe('');
  });

  test.each([
    [['depthpick', 'depthpick/webgpu'], 43_000, /io|cli|webgl|adapters/],
    [['depthpick', 'depthpick/webgl'], 57_000, /io|cli|webgpu|adapters/],
    ...['three', 'babylon', 'playcanvas'].map((engine) => [[`depthpick/${engine}`], 101_000, /io|cli/]),
  ])('%s bundles to at most %i bytes of its own gzipped, with nothing of %s', async (names, limit, others) => {
    const entry = join(project, 'entry.js');
    writeFileSync(
      entry,
      names.map((each, i) => `import * as m${i} from '${each}'; globalThis.m${i} = m${i};`).join(''),
    );
    const bundle = (external) =>
      build({
        configFile: false,
        root: project,
        logLevel: 'silent',
        build: { write: false, rolldownOptions: { input: entry, external } },
      });
    const [own, { output }] = [await bundle(['wgpu-matrix']), await bundle([])];
    const [size, wholeSize] = [own.output, output].map(([{ code }]) => gzipSync(code).length);
    console.log(`${names}: ${size} bytes gzipped, and ${wholeSize} with wgpu-matrix`);
    expect(output.length).toBe(1);
    expect(size).toBeLessThanOrEqual(limit);
    const isStray = (id) => !/wgpu-matrix|depthpick\/lib\//.test(id) || new RegExp(`/(${others.source})/`).test(id);
    expect(output[0].moduleIds.filter((id) => /node_modules/.test(id) && isStray(id))).toEqual([]);
  });

  test(
    'the command opens a grid with the side files beside it, also after a reload',
    async () => {
      for (const [name, bytes] of Object.entries(unzipSync(readFileSync('tests/unit/io/fixtures/side-files.zip')))) {
        writeFileSync(join(project, name), bytes);
      }
      const server = spawn(command, ['bil.bil', '--port', '0', '--no-open'], { cwd: project });
      onTestFinished(() => server.kill());
      const address = String(await once(server.stdout, 'data')).match(/http\S+/)[0];
      expect((await fetch(new URL('terrain/flt.hdr', address))).status).toBe(404);
      const browser = await chromium.launch(launchOptions());
      onTestFinished(() => browser.close());
      const tab = await browser.newPage();
      for (const load of [() => tab.goto(address), () => tab.reload()]) {
        await load();
        await tab.waitForSelector('body[data-state=idle]', { state: 'attached' });
        expect(await tab.getAttribute('[data-fact=Cells]', 'data-value')).toBe('2 2');
      }
    },
    SLOW,
  );

  test('the command serves the demo and the one file, and nothing else', async () => {
    const server = spawn(command, ["my hill's #1.webp", '--port', '0', '--no-open'], { cwd: project });
    onTestFinished(() => server.kill());
    const address = new URL(String(await once(server.stdout, 'data')).match(/http\S+/)[0]);
    expect(address.hostname).toBe('127.0.0.1');
    const page = await fetch(address.origin);
    expect([page.url, await page.text()]).toEqual([address.href, expect.stringContaining('id="view"')]);
    const file = await fetch(new URL(address.searchParams.get('terrain'), address));
    expect(Buffer.from(await file.arrayBuffer())).toEqual(readFileSync('tests/unit/io/fixtures/colours-a.webp'));

    const browser = await chromium.launch(launchOptions());
    onTestFinished(() => browser.close());
    const tab = await browser.newPage();
    const opened = async () => {
      await tab.waitForSelector('body[data-state=idle]', { state: 'attached' });
      return Promise.all(['[data-fact=Source]', '[role=alert]'].map((selector) => tab.textContent(selector)));
    };
    await tab.goto(`${address.origin}/#panel=terrain`);
    expect(await opened()).toEqual(["my hill's #1.webp (WebP)", '']);
    await tab.click('#generate button');
    await opened();
    await tab.reload();
    expect(await opened()).toEqual(['generated from seed 1', '']);

    const statusOf = (path, headers) =>
      new Promise((done) => get(address, { path, headers }, (response) => done(response.resume().statusCode)));
    const assets = readdirSync(join(project, 'node_modules/depthpick/dist/assets')).map((asset) => `/assets/${asset}`);
    for (const path of [...assets, '/examples/three/index.html']) expect(await statusOf(path), path).toBe(200);
    for (const path of [
      '/package.json',
      '/../package.json',
      '/%2e%2e/package.json',
      '/terrain/consumer.mjs',
      '/terrain/../consumer.mjs',
      '/%',
    ]) {
      expect(await statusOf(path), path).toBe(404);
    }
    expect(await statusOf('/', { host: 'elsewhere.test' })).toBe(403);

    const second = spawnSync(command, ['--port', address.port, '--no-open'], { encoding: 'utf8' });
    expect([second.status, second.stderr]).toEqual([
      1,
      expect.stringContaining(`port ${address.port}: it is already in use`),
    ]);
  });

  test("the command's pages for the engines say why they don't run, and lead on", async () => {
    const server = spawn(command, ['--port', '0', '--no-open'], { cwd: project });
    onTestFinished(() => server.kill());
    const address = String(await once(server.stdout, 'data')).match(/http\S+/)[0];
    const { page } = await open('about:blank');
    for (const [folder, engine] of [
      ['three', 'three.js'],
      ['babylon', 'Babylon.js'],
      ['playcanvas', 'PlayCanvas'],
    ]) {
      await page.goto(`${address}examples/${folder}/index.html`);
      await page.waitForSelector('body[data-state=error]');
      for (const text of ['leaves the engines out', `${engine} quick start`, 'npm start', 'Raw WebGPU', 'Back to']) {
        const { y, height } = await page.getByText(text).boundingBox({ timeout: 5000 });
        expect(y + height, `"${text}" is in the upper half of the window`).toBeLessThan(360);
      }
      const { commands, files } = quickStart(engine);
      const listings = [commands, files['index.html'], files['main.js']].map((text) => text.trimEnd());
      expect(await page.locator('pre:visible').allTextContents()).toEqual(listings);
    }
    for (const href of await page.locator('a').evaluateAll((links) => links.map((link) => link.href)))
      expect((await fetch(href)).status, href).toBe(200);
    await page.addInitScript(() => delete Navigator.prototype.gpu);
    await page.goto(address);
    await page.waitForSelector('.examples li:only-child');
    await page.getByRole('link', { name: 'raw WebGL 2' }).click();
    await page.waitForSelector('body[data-state=idle] canvas');
  });

  test.each([
    [['--version'], 0, manifest.version],
    [['--help'], 0, 'Usage: depthpick [terrain-file]'],
    [['gone.tif'], 1, 'gone.tif: no such file'],
    [['node_modules'], 1, 'not a file'],
    [['--port', 'eighty'], 1, 'got "eighty"'],
    [['--prot'], 1, '--prot'],
  ])('depthpick %s', (args, status, text) => {
    const result = spawnSync(command, [...args, '--no-open'], { cwd: project, encoding: 'utf8' });
    expect([result.status, status === 0 ? result.stdout : result.stderr]).toEqual([
      status,
      expect.stringContaining(text),
    ]);
  });
});

engineProjects({ scratch, tarball, run, env });
