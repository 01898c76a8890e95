// The same stand-in for someone's renderer as host.js, on WebGL 2. It ignores the ways to store depth that WebGL lacks.
import { Projector } from 'depthpick';
import { DepthPicker, DiscOverlay, ShapeOverlay } from 'depthpick/webgl';
import { vec4d } from 'wgpu-matrix';
import { HEIGHT, WIDTH } from './camera.js';
import { assert, overlayFor, pictureOf } from './host.js';

const VERTEX = `layout(location = 0) in vec4 clip; out float w;
  void main() { gl_Position = vec4(clip.xy, 2.0 * clip.z - clip.w, clip.w); w = clip.w; }`;
const FRAGMENT = `precision highp float; in float w; uniform vec3 curve; uniform float grey; out vec4 color;
  void main() {
    color = vec4(grey, grey, grey, 1.0);
    #ifdef LOGARITHMIC
    float forward = curve.x > 0.0 ? log(w / curve.x) / log(curve.y / curve.x) : log(1.0 + w) / log(1.0 + curve.y);
    gl_FragDepth = abs(curve.z - forward);
    #endif
  }`;
const FORMATS = {
  depth16unorm: 'DEPTH_COMPONENT16',
  depth24plus: 'DEPTH_COMPONENT24',
  'depth24plus-stencil8': 'DEPTH24_STENCIL8',
  depth32float: 'DEPTH_COMPONENT32F',
  'depth32float-stencil8': 'DEPTH32F_STENCIL8',
};

const createCanvas = () => Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
const pen = createCanvas().getContext('2d', { willReadFrequently: true });

export const createContext = (attributes) => createCanvas().getContext('webgl2', attributes);

/** Browsers allow only a few contexts, so each kind is made once. */
const contexts = new Map();

/** With `canvas`, a context's attributes, the scene is drawn there and not into framebuffers. */
export async function withGlHost(check, canvas) {
  const key = JSON.stringify(canvas);
  if (!contexts.has(key)) contexts.set(key, createContext(canvas ?? { antialias: false }));
  const host = new GlHost(contexts.get(key), Boolean(canvas));
  (document.querySelector('[data-stage]') ?? document.body).replaceChildren(host.gl.canvas);
  try {
    const note = await check(host);
    const error = host.gl.getError();
    assert(!error, `GL error ${error}`);
    return note;
  } finally {
    for (const tool of [host.picker, host.overlay, host.shapes]) tool.destroy();
  }
}

export class GlHost {
  /** A copy of multisampled depth has one sample of each pixel. */
  seesSamples = false;
  #onCanvas;

  constructor(gl, onCanvas) {
    this.gl = gl;
    this.#onCanvas = onCanvas;
    this.picker = new DepthPicker(gl);
    this.overlay = new DiscOverlay(gl);
    this.shapes = new ShapeOverlay(gl);
    this.setUp();
  }

  setUp() {
    const { gl } = this;
    this.programs = ['', '#define LOGARITHMIC'].map((define) => {
      const program = gl.createProgram();
      [VERTEX, FRAGMENT].forEach((source, i) => {
        const shader = gl.createShader(i ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER);
        gl.shaderSource(shader, `#version 300 es\n${define}\n${source}`);
        gl.compileShader(shader);
        gl.attachShader(program, shader);
      });
      gl.linkProgram(program);
      return program;
    });
    this.vertices = gl.createBuffer();
    this.depthless = this.#framebuffer(1);
  }

  /** `depth` is the framebuffer. */
  render(camera, quads, { into, layers, format = 'depth32float', sampleCount = 1, asAsked } = {}) {
    // Firefox can't copy such a renderbuffer, which a check of its own covers.
    const isRefused = format === 'depth16unorm' && !asAsked && this.gl.getParameter(this.gl.VENDOR) === 'Mozilla';
    const stored = FORMATS[isRefused && sampleCount > 1 ? 'depth24plus' : format] ?? FORMATS.depth32float;
    const depth = this.#onCanvas
      ? null
      : (into?.depth ?? this.#framebuffer(sampleCount, stored, camera.reversed || isRefused));
    const redraw = () => this.#draw(depth, camera, quads, layers);
    redraw();
    return { depth, projector: new Projector(camera.options), redraw };
  }

  async drape({ depth, projector, redraw }, calls) {
    const { gl } = this;
    redraw();
    for (const call of calls)
      overlayFor(this, call)['discs' in call ? 'drawMany' : 'draw'](depth, { projector, ...call });
    if (depth) {
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, depth);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
      gl.blitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    }
    pen.drawImage(gl.canvas, 0, 0);
    return pictureOf(pen.getImageData(0, 0, WIDTH, HEIGHT).data, 4 * WIDTH);
  }

  /** `levels` gives each mip level's colour at (u, v). */
  texture(side, ...levels) {
    const { gl } = this;
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    levels.forEach((colorAt, level) => {
      const n = side >> level;
      const texels = Array.from({ length: n * n }, (_, i) =>
        colorAt(((i % n) + 0.5) / n, (Math.floor(i / n) + 0.5) / n),
      );
      gl.texImage2D(gl.TEXTURE_2D, level, gl.RGBA8, n, n, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(texels.flat()));
    });
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, levels.length - 1);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
    for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE);
    return texture;
  }

  /** A mask lies as a framebuffer does. */
  mask(side, colorAt) {
    return this.texture(side, (u, v) => colorAt(u, 1 - v));
  }

  #framebuffer(sampleCount, format, prefersTexture) {
    const { gl } = this;
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    const attach = (point, stored) => {
      if (prefersTexture && sampleCount === 1) {
        const texture = gl.createTexture();
        gl.bindTexture(gl.TEXTURE_2D, texture);
        gl.texStorage2D(gl.TEXTURE_2D, 1, stored, WIDTH, HEIGHT);
        return gl.framebufferTexture2D(gl.FRAMEBUFFER, point, gl.TEXTURE_2D, texture, 0);
      }
      const buffer = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, sampleCount > 1 ? sampleCount : 0, stored, WIDTH, HEIGHT);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, buffer);
    };
    attach(gl.COLOR_ATTACHMENT0, gl.RGBA8);
    if (format) attach(format.includes('STENCIL') ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT, gl[format]);
    return framebuffer;
  }

  #draw(framebuffer, camera, quads, layers = []) {
    const { gl } = this;
    const { viewport = [0, 0, WIDTH, HEIGHT], logDepth, depthRange = [0, 1] } = camera.options;
    const box = [viewport[0], HEIGHT - viewport[1] - viewport[3], viewport[2], viewport[3]];
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.clearColor(0, 0, 0, 1);
    // Beside a viewport lies someone else's surface, at about the ground's depth, to catch what strays.
    gl.clearDepth(new Projector(camera.options).worldToScreen(camera.origin)?.[2] ?? 0.5);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(...box);
    gl.clearDepth(camera.reversed ? 0 : 1);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.disable(gl.SCISSOR_TEST);

    gl.viewport(...box);
    gl.enable(gl.DEPTH_TEST);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.vertices);
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    const toClip = (point) => [...vec4d.transformMat4([...point, 1], camera.localViewProjection)];
    const far = Number(!camera.reversed);
    for (const each of [...layers, { depthRange, quads }]) {
      const clips = each.quads?.flatMap((quad) => [0, 1, 2, 0, 2, 3].flatMap((i) => toClip(quad[i])));
      const vertices = clips ?? [-1, -1, far, 1, 3, -1, far, 1, -1, 3, far, 1];
      const program = this.programs[Number(Boolean(clips && logDepth))];
      gl.useProgram(program);
      gl.uniform3f(gl.getUniformLocation(program, 'curve'), logDepth?.near ?? 0, logDepth?.far ?? 1, 1 - far);
      gl.uniform1f(gl.getUniformLocation(program, 'grey'), each.quads === quads ? 0.4 : 0);
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices), gl.STREAM_DRAW);
      gl.depthRange(...each.depthRange);
      gl.depthFunc(!clips ? gl.ALWAYS : camera.reversed ? gl.GREATER : gl.LESS);
      gl.drawArrays(gl.TRIANGLES, 0, vertices.length / 4);
    }
  }
}
