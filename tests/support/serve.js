import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { build, loadConfigFromFile } from 'vite';

/** Serves each handler under its path prefix, on a free port of this machine. */
export async function serve(routes) {
  const server = createServer((request, response) => {
    const prefix = Object.keys(routes).find((path) => request.url.startsWith(`${path}/`));
    if (prefix === undefined) return response.writeHead(404).end();
    request.url = request.url.slice(prefix.length);
    routes[prefix](request, response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { origin: `http://127.0.0.1:${server.address().port}`, close };
}

/** A handler that is made when it is first needed. */
export function lazily(make) {
  let made;
  return (...request) => void (made ??= make()).then((handle) => handle(...request));
}

/** Takes the engines from another folder's node_modules. */
const enginesFrom = (folder) => ({
  name: 'engines-from',
  enforce: 'pre',
  resolveId(id, importer) {
    const isEngine = /^(three|@babylonjs\/core|playcanvas)($|\/)/.test(id) && !importer?.startsWith(folder);
    return isEngine ? this.resolve(id, join(folder, 'package.json')) : null;
  },
});

/** An import that ends in `?copy` gets a second copy of the library, as a hot reload leaves a page with. */
const secondCopy = {
  name: 'second-copy',
  enforce: 'pre',
  async resolveId(id, importer) {
    if (!importer?.endsWith('.ts?copy')) return null;
    const found = await this.resolve(id, importer.replace('?copy', ''));
    return found?.id.endsWith('.ts') ? `${found.id}?copy` : found;
  },
};

/** A file whose import ends in `?debug` gets PlayCanvas's debug build, which is what Vite's dev server gives an app. */
const debugBuild = {
  name: 'debug-build',
  enforce: 'pre',
  resolveId(id, importer) {
    return id === 'playcanvas' && importer?.endsWith('?debug') ? this.resolve('playcanvas/debug', importer) : null;
  },
};

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const configFile = join(ROOT, 'vite.config.ts');

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'depthpick-page-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Has `make` fill a folder, and serves it. Runs that are given one DEPTHPICK_BUILDS folder share what is built there.
 * Any other run builds afresh, and so never tests a stale build.
 */
async function built(name, make) {
  const outDir = join(process.env.DEPTHPICK_BUILDS || scratchFolder(), encodeURIComponent(name));
  if (!existsSync(outDir)) {
    // Renamed once whole, so that a failed build is never served. Of two runs that build at once, the first wins.
    const part = `${outDir}.${process.pid}`;
    await make(part);
    try {
      renameSync(part, outDir);
    } catch (error) {
      if (!existsSync(outDir)) throw error;
    }
  }
  return sirv(outDir);
}

/** Returns a handler that serves the production build. */
export const builtSite = () =>
  built('site', (outDir) => build({ root: ROOT, configFile, logLevel: 'warn', build: { outDir, emptyOutDir: true } }));

/** The library in a file of its own, by which a profile tells its code from an engine's. */
const LIBRARY_APART = {
  codeSplitting: { groups: [{ name: 'library', test: (id) => id.startsWith(join(ROOT, 'src')) }] },
};

/** Builds the index.html in a folder as the demo is built, and returns a handler that serves it. */
export function builtPage(folderUrl, { modules, libraryApart } = {}) {
  const root = fileURLToPath(folderUrl);
  return built(relative(ROOT, modules ?? root), async (outDir) => {
    const { config } = await loadConfigFromFile({ command: 'build', mode: 'production' }, configFile);
    await build({
      ...config,
      configFile: false,
      plugins: [secondCopy, debugBuild, ...config.plugins, modules && enginesFrom(modules)],
      root,
      logLevel: 'error',
      build: { outDir, minify: false, rolldownOptions: libraryApart && { output: LIBRARY_APART } },
    });
  });
}
