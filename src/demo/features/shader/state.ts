import type { StatePart } from '../../model/schema.js';

declare module '../../model/state.js' {
  interface State {
    /** The last shader that compiled, for plain and for multisampled depth. Its text is never in the state, or a link. */
    shader: { device: GPUDevice; pipelines: GPURenderPipeline[] } | null;
  }
}

export const part: StatePart = { panel: { name: 'shader', label: 'Shader' }, initial: { shader: null } };
