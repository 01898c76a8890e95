import { contextLost, type Resources } from './resources.js';
import type { BorrowedState } from './state.js';

export interface Stages {
  vertex: string;
  fragment?: string;
}

/** A value for each of the variables that scripts/wgsl-to-glsl.ts declares. */
export type Constants = Record<string, boolean | number>;

interface Variant {
  program: WebGLProgram;
  shaders: WebGLShader[];
  /** The variables that were given no constant, by their names in the WGSL. Undefined until it is known to have linked. */
  uniforms?: Map<string, WebGLUniformLocation | null>;
}

const NO_FRAGMENT = '#version 300 es\nvoid main(){}';
const COMPLETION_STATUS = 0x91b1;
/** naga numbers a name that the shader has twice. */
const VARIABLE =
  /\b(bool|int|float) ((logarithmic|offCenter|textured|premultiplied|masked|angled|atPixel|filled|lined|dashed|manyPlanes|hasEarlier|how|skyDepth|serial)(?:_\d+)?)=(?:false|0|0\.0);/g;

/** One shader's programs, a variant each. A texture's WGSL binding is its unit. */
export class Programs {
  readonly #resources: Resources;
  readonly #stages: Stages;
  readonly #variants = new Map<string, Variant>();

  constructor(resources: Resources, stages: Stages) {
    this.#resources = resources;
    this.#stages = stages;
  }

  /** Compiles without blocking. */
  async prepare(constants: Constants = {}): Promise<void> {
    const resources = this.#resources;
    const variant = this.start(constants);
    if (variant.uniforms) return;
    // Without the extension, the GPU's process compiles in turn, and so is done when it reaches a fence.
    await (resources.tracked.extensions.KHR_parallel_shader_compile
      ? resources.until(() => resources.gl.getProgramParameter(variant.program, COMPLETION_STATUS))
      : resources.finished());
    resources.borrow((state) => this.use(state, constants));
  }

  /** Begins to compile, so that several programs can do so at once. */
  start(constants: Constants): Variant {
    const key = JSON.stringify(constants, Object.keys(constants).sort());
    const known = this.#variants.get(key);
    if (known) return known;
    const { gl } = this.#resources;
    const program = this.#resources.create('Program');
    const { vertex, fragment = NO_FRAGMENT } = this.#stages;
    const declare = (_: string, type: string, name: string, own: string): string =>
      own in constants ? `const ${type} ${name}=${type}(${constants[own]});` : `uniform ${type} ${name};`;
    const shaders = [vertex, fragment].map((source, i) => {
      const shader = gl.createShader(i ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER) as WebGLShader;
      gl.shaderSource(shader, source.replace(VARIABLE, declare));
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      // It lasts as long as the program.
      gl.deleteShader(shader);
      return shader;
    });
    gl.linkProgram(program);
    const variant = { program, shaders };
    this.#variants.set(key, variant);
    return variant;
  }

  /** Waits for a variant that isn't ready. `values` are for the variables that `constants` leaves out. */
  use(state: BorrowedState, constants: Constants = {}, values: Constants = {}): WebGLProgram {
    const variant = this.start(constants);
    variant.uniforms ??= this.#finish(state, variant);
    state.program(variant.program);
    for (const [name, value] of Object.entries(values)) {
      state.gl[name === 'skyDepth' ? 'uniform1f' : 'uniform1i'](variant.uniforms.get(name) ?? null, Number(value));
    }
    return variant.program;
  }

  #finish(state: BorrowedState, { program, shaders }: Variant): Map<string, WebGLUniformLocation | null> {
    const { gl } = state;
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      if (gl.isContextLost()) throw contextLost();
      const logs = [gl.getProgramInfoLog(program), ...shaders.map((shader) => gl.getShaderInfoLog(shader))];
      throw new Error(`A shader of depthpick's failed to compile: ${logs.join(' ')}`);
    }
    state.program(program);
    const source = this.#stages.vertex + this.#stages.fragment;
    for (const [, name, unit] of source.matchAll(/sampler2D (_[fv]_(\d))/g)) {
      gl.uniform1i(gl.getUniformLocation(program, name), Number(unit));
    }
    for (const [, name, binding] of source.matchAll(/uniform (\w+){[^}]*}_[fv]_(\d)/g)) {
      const block = gl.getUniformBlockIndex(program, name);
      if (block !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, block, state.uniformPointOf(Number(binding)));
    }
    return new Map(
      Array.from(source.matchAll(VARIABLE), ([, , name, own]) => [own, gl.getUniformLocation(program, name)]),
    );
  }
}
