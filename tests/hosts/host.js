import { Projector } from 'depthpick';
import { DepthPicker, DiscOverlay, ShapeOverlay } from 'depthpick/webgpu';
import { vec4d } from 'wgpu-matrix';
import { HEIGHT, WIDTH } from './camera.js';
import code from './host.wgsl?raw';

export const GREY = [102, 102, 102, 255];
export const SKY = [0, 0, 0, 255];
const FORMAT = 'rgba8unorm';
const ROW_BYTES = 512;

export function assert(condition, message) {
  if (!condition) throw new Error(message);
}

export async function assertRejects(attempt, pattern) {
  const error = await Promise.resolve()
    .then(attempt)
    .then(
      () => null,
      (reason) => reason,
    );
  assert(pattern.test(error?.message), `expected an error like ${pattern}, got ${error}`);
}

/** One object for every way of taking a value from each list. */
export const combinations = (axes) =>
  Object.entries(axes).reduce(
    (rows, [name, values]) => rows.flatMap((row) => values.map((value) => ({ ...row, [name]: value }))),
    [{}],
  );

export async function requestDevice(featureLevel = 'core') {
  // Some phones have only the lower level.
  const adapter =
    (await navigator.gpu.requestAdapter({ featureLevel })) ??
    (await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' }));
  return adapter.requestDevice({
    requiredFeatures: ['depth32float-stencil8'].filter((name) => adapter.features.has(name)),
  });
}

/** Runs a check on a renderer that shares nothing with the demo, and fails it on any validation error. */
export async function withHost(check, featureLevel) {
  const device = await requestDevice(featureLevel);
  device.pushErrorScope('validation');
  const outcome = await Promise.allSettled([check(new Host(device))]);
  const error = await device.popErrorScope();
  device.destroy();
  assert(!error, `validation: ${error?.message}`);
  if (outcome[0].status === 'rejected') throw outcome[0].reason;
  return outcome[0].value;
}

/** Gives the colour at a pixel. */
export function pictureOf(bytes, rowBytes) {
  const at = (x, y) => [...bytes.subarray(Math.floor(y) * rowBytes + Math.floor(x) * 4).subarray(0, 4)];
  const differenceFrom = (other) => bytes.reduce((most, byte, i) => Math.max(most, Math.abs(byte - other.bytes[i])), 0);
  return Object.assign(at, { bytes, differenceFrom, equals: (other) => differenceFrom(other) === 0 });
}

export const overlayFor = (host, call) => ('shapes' in call ? host.shapes : host.overlay);

const shapeOf = ({ reversed }, depth, color) => ({
  color: color?.format,
  depth: depth.format,
  count: depth.sampleCount,
  reversed,
});

export class Host {
  /** Whether each of a pixel's samples has a depth of its own. */
  seesSamples = true;
  #pipelines = new Map();

  constructor(device) {
    this.device = device;
    this.picker = new DepthPicker(device);
    this.overlay = new DiscOverlay(device, { format: FORMAT });
    this.shapes = new ShapeOverlay(device, { format: FORMAT });
  }

  /**
   * Draws quads, given as four points each. The options say how the depth is stored.
   * Pass `into` to draw over an earlier scene's textures. `layers` go into the depth first, each with its own
   * `depthRange`: its `quads`, or else a sky on the far plane.
   */
  render(camera, quads, { into, layers, ...storage } = {}) {
    const { format = 'depth32float', sampleCount = 1, scale = 1, flipY = false, layer, discard } = storage;
    const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
    const create = (format, size, sampleCount = 1, usage = TEXTURE_BINDING | COPY_SRC) =>
      this.device.createTexture({ size, format, sampleCount, usage: usage | RENDER_ATTACHMENT });
    const frame = [WIDTH, HEIGHT];
    const size = frame.map((side) => Math.round(side * scale));

    const color = into?.color ?? create(FORMAT, frame, 1, COPY_SRC | COPY_DST);
    const samples = sampleCount > 1 ? create(FORMAT, frame, sampleCount) : color;
    this.#draw(camera, quads, { color: samples, resolve: color, depth: create('depth32float', frame, sampleCount) });

    const texture = into?.depth ?? create(format, [...size, layer === undefined ? 1 : 3], sampleCount);
    const targets =
      format === 'r32float' ? { color: texture, depth: create('depth32float', size) } : { depth: texture };
    this.#draw(camera, quads, { ...targets, flipY, layer, discard, layers });
    const depth = flipY || layer !== undefined ? { texture, flipY, layer } : texture;
    return { color, depth, projector: new Projector(camera.options) };
  }

  #draw(camera, quads, { color, resolve, depth, flipY, layer, discard, layers = [] }) {
    const { device } = this;
    const { viewport, depthRange = [0, 1] } = camera.options;
    const viewOf = (texture) =>
      texture.createView({ dimension: '2d', baseArrayLayer: texture.depthOrArrayLayers > 1 ? layer : 0 });
    const sky = camera.reversed ? 0 : 1;
    // Beside a viewport lies someone else's surface, at about the ground's depth, to catch what strays.
    const beside = new Projector(camera.options).worldToScreen(camera.origin)?.[2];
    const encoder = device.createCommandEncoder();
    const clear = viewport ? beside : sky;
    const pass = encoder.beginRenderPass({
      colorAttachments: [color].filter(Boolean).map(() => ({
        view: viewOf(color),
        resolveTarget: color.sampleCount > 1 ? resolve.createView() : undefined,
        clearValue: [color.format === 'r32float' ? clear : 0, 0, 0, 1],
        loadOp: 'clear',
        storeOp: discard ? 'discard' : 'store',
      })),
      depthStencilAttachment: {
        view: viewOf(depth),
        depthClearValue: clear,
        depthLoadOp: 'clear',
        depthStoreOp: discard ? 'discard' : 'store',
        ...(depth.format.includes('stencil') ? { stencilLoadOp: 'clear', stencilStoreOp: 'store' } : {}),
      },
    });
    const [x, y, width, height] = (viewport ?? [0, 0, WIDTH, HEIGHT]).map((value) => (value * depth.width) / WIDTH);
    for (const each of [...(viewport ? [{ depthRange: [0, 1] }] : []), ...layers, { depthRange, quads }]) {
      pass.setViewport(x, flipY ? depth.height - y - height : y, width, height, ...each.depthRange);
      if (each.quads) {
        this.drawInto(pass, camera, each.quads, depth, color, flipY);
      } else {
        pass.setPipeline(this.#pipeline({ ...shapeOf(camera, depth, color), isSky: true }));
        pass.draw(3);
      }
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  drawInto(pass, camera, quads, depth, color, flipY) {
    const { device } = this;
    const corners = quads.flatMap((quad) => [0, 1, 2, 0, 2, 3].map((i) => quad[i]));
    const clips = new Float32Array(
      corners.flatMap((point) => {
        const [x, y, z, w] = vec4d.transformMat4([...point, 1], camera.localViewProjection);
        return [x, flipY ? -y : y, z, w];
      }),
    );
    const vertices = device.createBuffer({
      size: clips.byteLength,
      usage: GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_DST,
    });
    device.queue.writeBuffer(vertices, 0, clips);

    pass.setPipeline(this.#pipeline({ ...shapeOf(camera, depth, color), logDepth: camera.options.logDepth }));
    pass.setVertexBuffer(0, vertices);
    pass.draw(corners.length);
  }

  /** Drapes over a copy of the scene, and returns the colour at each pixel. Each entry is a call, all in one encoder. */
  drape(scene, calls) {
    return this.record(scene, calls)();
  }

  /** As `drape`, but submitted only when the function returned is called. */
  record({ color, depth, projector }, calls) {
    const { device } = this;
    const size = [WIDTH, HEIGHT];
    const copy = device.createTexture({ size, format: FORMAT, usage: color.usage });
    const buffer = device.createBuffer({
      size: ROW_BYTES * HEIGHT,
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    const encoder = device.createCommandEncoder();
    encoder.copyTextureToTexture({ texture: color }, { texture: copy }, size);
    const target = copy.createView();
    for (const call of calls) {
      overlayFor(this, call)['discs' in call ? 'drawMany' : 'draw'](encoder, { target, depth, projector, ...call });
    }
    encoder.copyTextureToBuffer({ texture: copy }, { buffer, bytesPerRow: ROW_BYTES }, size);
    const commands = encoder.finish();
    return async () => {
      device.queue.submit([commands]);
      await buffer.mapAsync(GPUMapMode.READ);
      const bytes = new Uint8Array(buffer.getMappedRange().slice(0));
      buffer.destroy();
      copy.destroy();
      return pictureOf(bytes, ROW_BYTES);
    };
  }

  /** `levels` gives each mip level's colour at (u, v). */
  texture(side, ...levels) {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = this.device.createTexture({
      size: [side, side],
      format: FORMAT,
      mipLevelCount: levels.length,
      usage,
    });
    levels.forEach((colorAt, mipLevel) => {
      const n = side >> mipLevel;
      const texels = Array.from({ length: n * n }, (_, i) =>
        colorAt(((i % n) + 0.5) / n, (Math.floor(i / n) + 0.5) / n),
      );
      this.device.queue.writeTexture({ texture, mipLevel }, new Uint8Array(texels.flat()), { bytesPerRow: 4 * n }, [
        n,
        n,
      ]);
    });
    return texture;
  }

  mask(side, colorAt) {
    return this.texture(side, colorAt);
  }

  #pipeline(shape) {
    const key = JSON.stringify(shape);
    const { color, depth, count, reversed, logDepth, isSky } = shape;
    if (!this.#pipelines.has(key)) {
      const constants = `const reversed = ${reversed}; const near = ${logDepth?.near ?? 0}f; const far = ${logDepth?.far ?? 1}f;
        const isCopy = ${color === 'r32float'}; const grey = ${isSky ? 0 : 0.4}f;`;
      const module = this.device.createShaderModule({ code: constants + code });
      const buffers = [{ arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x4' }] }];
      const pipeline = this.device.createRenderPipeline({
        layout: 'auto',
        vertex: isSky ? { module, entryPoint: 'placeSky' } : { module, entryPoint: 'place', buffers },
        fragment: {
          module,
          entryPoint: logDepth ? 'shadeWithDepth' : 'shade',
          targets: color ? [{ format: color }] : [],
        },
        depthStencil: {
          format: depth,
          depthWriteEnabled: true,
          depthCompare: isSky ? 'always' : reversed ? 'greater' : 'less',
        },
        multisample: { count },
      });
      this.#pipelines.set(key, pipeline);
    }
    return this.#pipelines.get(key);
  }
}

/** The centres of every `step`th pixel. */
export function* pixels(step = 1) {
  for (let y = 0.5; y < HEIGHT; y += step) for (let x = 0.5; x < WIDTH; x += step) yield [x, y];
}
