import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';
import { TILE } from '../src/depth/tiles.ts';
import { leanGlsl } from './lean-glsl.ts';

/** What WebGPU's shaders get as constants. As variables they outlast translation, and src/webgl/programs.ts sets them. */
const SWITCHES = ['logarithmic', 'offCenter', 'textured', 'premultiplied', 'masked', 'angled', 'atPixel', 'hasEarlier'];
const PRELUDE = [
  ...SWITCHES.map((name) => `var<private> ${name}: bool;`),
  'var<private> how: i32;',
  'var<private> serial: i32;',
  'var<private> skyDepth: f32;',
  `const TILE = ${TILE};`,
  'const fromBottom = true;',
].join('\n');

/** Serves `NAME.wgsl?glsl`: its vertex and fragment shaders in GLSL ES 3.00, after the files that it says to include. */
export const wgslToGlsl: Plugin = {
  name: 'wgsl-to-glsl',
  enforce: 'pre',
  async load(id) {
    const [path, query] = id.split('?');
    if (!path.endsWith('.wgsl') || !new URLSearchParams(query).has('glsl')) return null;
    const { translate } = await import('naga-wasm');
    const included =
      readFileSync(path, 'utf8')
        .match(/#include (.*)/)?.[1]
        .trim()
        .split(' ') ?? [];
    const files = [...included.map((name) => join(dirname(path), name)), path];
    for (const file of files) this.addWatchFile(file);
    const source = [PRELUDE, ...files.map((file) => readFileSync(file, 'utf8'))].join('\n');
    const stages = [...source.matchAll(/@(vertex|fragment)\b.*\s+fn (\w+)/g)].map(([, stage, entryPoint]) => {
      // Left to itself it would move z to −1, which is outside the range that reversed depth sets.
      const flags = { adjustCoordinateSpace: false };
      const options = { version: '300 es', stage: stage as 'vertex', entryPoint, flags } as const;
      return [stage, leanGlsl(translate({ from: 'wgsl', to: 'glsl', source, options }))];
    });
    return `export default ${JSON.stringify(Object.fromEntries(stages))};`;
  },
};
