import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { makeShaderDataDefinitions } from 'webgpu-utils';

// The parser looks these up, and Node has none.
(globalThis as { GPUShaderStage?: unknown }).GPUShaderStage ??= { VERTEX: 1, FRAGMENT: 2, COMPUTE: 4 };

/** The structs of some WGSL, as src/demo/renderer/uniforms.ts takes them. */
export function layoutsOf(code: string): Record<string, unknown> {
  const structs = Object.entries(makeShaderDataDefinitions(code).structs).map(([name, { size, fields }]) => {
    const members = Object.entries(fields).map(([member, { offset, type }]) => {
      const isInteger = /^[iu]32$|^vec\d[iu]$/.test('type' in type ? type.type : '');
      return [member, { offset, size: type.size, isInteger }];
    });
    return [name, { size, members: Object.fromEntries(members) }];
  });
  return Object.fromEntries(structs);
}

/** Serves `NAME.wgsl?layouts`, so that no WGSL parser is sent to the browser. */
export const wgslLayouts: Plugin = {
  name: 'wgsl-layouts',
  enforce: 'pre',
  load(id) {
    const [path, query] = id.split('?');
    if (!path.endsWith('.wgsl') || !new URLSearchParams(query).has('layouts')) return null;
    this.addWatchFile(path);
    return `export default ${JSON.stringify(layoutsOf(readFileSync(path, 'utf8')))};`;
  },
};
