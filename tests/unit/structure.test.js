import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { isSupported } from '../../scripts/node-range.js';
import { layoutsOf } from '../../scripts/wgsl-layouts.ts';
import manifest from '../../package.json';

test('no import in src runs in a circle, not even for a type', () => {
  const files = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const importsOf = (file) =>
    [...readFileSync(join('src', file), 'utf8').matchAll(/(?:from |import\()'(\.[^']*)\.js'/g)].map(([, path]) =>
      join(dirname(file), `${path}.ts`),
    );
  const cleared = new Set();
  const visit = (file, path) => {
    expect(path, 'a circle').not.toContain(file);
    if (!cleared.has(file)) for (const next of importsOf(file)) visit(next, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
  expect(cleared.size).toBeGreaterThan(100);
});

// The library writes them member after member, to do without a parser.
test.each([
  ['depth-buffer', 'DepthBuffer'],
  ['pick', 'Request'],
  ['pixel-disc', 'PixelDisc'],
  ['shape-plane', 'ShapeView'],
])('%s.wgsl: struct %s has no padding, and fits its slot', (file, name) => {
  const [struct] = readFileSync(`shaders/library/${file}.wgsl`, 'utf8').match(new RegExp(`struct ${name} {[^]*?\n}`));
  const { size, members } = layoutsOf(struct)[name];
  const end = Object.values(members).reduce((at, member) => (expect(member.offset).toBe(at), at + member.size), 0);
  expect(end).toBeGreaterThan(20);
  expect(size).toBeLessThanOrEqual(256);
});

test('the oldest engines that we test are the lower bounds that we state', () => {
  const { dependencies } = JSON.parse(readFileSync('tests/engines/oldest/package.json'));
  const ranges = Object.entries(dependencies).map(([name, version]) => [name, `>=${version}`]);
  expect(manifest.peerDependencies).toEqual(Object.fromEntries(ranges));
});

test('the range of Node that we state is within that of every tool', async () => {
  const { satisfies } = await import('semver');
  const { packages } = JSON.parse(readFileSync('package-lock.json'));
  for (const version of [
    '18.20.4',
    '20.18.3',
    '20.19.0',
    '21.7.3',
    '22.11.0',
    '22.12.0',
    '22.13.0',
    '23.11.0',
    '24.0.0',
    '26.1.0',
  ]) {
    const objecting = Object.entries(packages).filter(
      // naga-wasm asks for 24, but is plain WebAssembly and runs on every one of ours.
      // MapLibre's JSON parser asks for 22, but only a browser runs it.
      ([name, { engines, optional }]) =>
        !optional &&
        !/\/(naga-wasm|jsonlint-lines-primitives)$/.test(name) &&
        !satisfies(version, engines?.node ?? '*'),
    );
    expect(isSupported(version, manifest.engines.node), `${version}: ${objecting.map(([name]) => name)}`).toBe(
      objecting.length === 0,
    );
  }
});
