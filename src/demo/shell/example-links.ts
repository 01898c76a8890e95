import { html } from './dom.js';

/** Folder, name and need. An engine runs on either API. */
const EXAMPLES = [
  ['webgl', 'raw WebGL 2', 'WebGL 2'],
  ['raw', 'raw WebGPU', 'WebGPU'],
  ['three', 'three.js', 'engine'],
  ['survey', 'a site survey', 'engine'],
  ['babylon', 'Babylon.js', 'engine'],
  ['playcanvas', 'PlayCanvas', 'engine'],
] as const;

function hasWebGl(): boolean {
  const gl = document.createElement('canvas').getContext('webgl2');
  // A page may hold only a few.
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return gl !== null;
}

/** Fills a list with the examples that run here. The npm package leaves out the engines, and this file with them. */
export async function listExamples(list: HTMLElement, hasWebGpu: boolean): Promise<void> {
  const hasGl = hasWebGl();
  const canRun = { WebGPU: hasWebGpu, 'WebGL 2': hasGl, engine: hasWebGpu || hasGl };
  const show = (): void =>
    list.replaceChildren(
      ...EXAMPLES.filter(([, , need]) => canRun[need]).map(([folder, name]) =>
        html('li', {}, html('a', { href: `examples/${folder}/index.html` }, name)),
      ),
    );
  show();
  if ((await fetch('engines/present.txt').catch(() => null))?.status !== 404) return;
  canRun.engine = false;
  show();
}
