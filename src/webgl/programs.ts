import { contextLost, type Resources } from './resources.js';
import type { BorrowedState } from './state.js';

export interface Stages {
  vertex: string;
  fragment?: string;
}

/** A value for each of the variables that scripts/wgsl-to-glsl.ts declares. Those left out become uniforms. */
export type Constants = Record<string, boolean | number>;

const NO_FRAGMENT = '#version 300 es\nvoid main(){}';
const SWITCH =
  /\b(bool|int|float) (logarithmic|offCenter|textured|premultiplied|masked|angled|atPixel|hasEarlier|how|skyDepth)=(false|0|0\.0);/g;

/** One shader's programs, a variant each. A texture's WGSL binding is its unit. */
export class Programs {
  readonly #resources: Resources;
  readonly #stages: Stages;
  readonly #feedback: string[];
  readonly #made = new Map<string, { program: WebGLProgram; shaders: WebGLShader[] }>();
  readonly #lastBinding: number;

  /** `feedback` names the outputs that go to a buffer. */
  constructor(resources: Resources, stages: Stages, feedback: string[] = []) {
    const { gl } = resources;
    this.#resources = resources;
    this.#stages = stages;
    this.#feedback = feedback;
    this.#lastBinding = (gl.getParameter(gl.MAX_UNIFORM_BUFFER_BINDINGS) as number) - 1;
  }

  /** Where a uniform block goes: from the top down, away from those that engines use. */
  pointOf(binding: number): number {
    return this.#lastBinding - binding;
  }

  /** Starts compiling, and doesn't wait. */
  prepare(constants: Constants): { program: WebGLProgram; shaders: WebGLShader[] } {
    const key = JSON.stringify(constants);
    const known = this.#made.get(key);
    if (known) return known;
    const { gl } = this.#resources;
    const program = this.#resources.create('Program');
    const { vertex, fragment = NO_FRAGMENT } = this.#stages;
    const declare = (_: string, type: string, name: string): string =>
      name in constants ? `const ${type} ${name}=${type}(${constants[name]});` : `uniform ${type} ${name};`;
    const shaders = [vertex, fragment].map((source, i) => {
      const shader = gl.createShader(i ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER) as WebGLShader;
      gl.shaderSource(shader, source.replace(SWITCH, declare));
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      // It lasts as long as the program.
      gl.deleteShader(shader);
      return shader;
    });
    if (this.#feedback.length > 0) gl.transformFeedbackVaryings(program, this.#feedback, gl.INTERLEAVED_ATTRIBS);
    gl.linkProgram(program);
    this.#made.set(key, { program, shaders });
    return this.prepare(constants);
  }

  use(state: BorrowedState, constants: Constants): WebGLProgram {
    const { gl } = state;
    const { program, shaders } = this.prepare(constants);
    if (shaders.length === 0) return (state.program(program), program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      if (gl.isContextLost()) throw contextLost();
      const logs = [gl.getProgramInfoLog(program), ...shaders.map((shader) => gl.getShaderInfoLog(shader))];
      throw new Error(`A shader of depthpick's failed to compile: ${logs.join(' ')}`);
    }
    shaders.length = 0;
    state.program(program);
    const source = this.#stages.vertex + this.#stages.fragment;
    for (const [, name, unit] of source.matchAll(/sampler2D (_group_0_binding_(\d)_\w+)/g)) {
      gl.uniform1i(gl.getUniformLocation(program, name), Number(unit));
    }
    for (const [, name, binding] of source.matchAll(/uniform (\w+)\{\w+ _group_0_binding_(\d)/g)) {
      const block = gl.getUniformBlockIndex(program, name);
      if (block !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, block, this.pointOf(Number(binding)));
    }
    return program;
  }
}
