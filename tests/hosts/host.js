import { Projector } from 'depthpick';
import { DepthPicker, DiscOverlay } from 'depthpick/webgpu';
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

export async function requestDevice(featureLevel = 'core') {
  const adapter = await navigator.gpu.requestAdapter({ featureLevel });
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

export class Host {
  #pipelines = new Map();

  constructor(device) {
    this.device = device;
    this.picker = new DepthPicker(device);
    this.overlay = new DiscOverlay(device, { format: FORMAT });
  }

  /** Draws quads, given as four points each. Pass `into` to draw over an earlier scene's textures. */
  render(camera, quads, { format = 'depth32float', sampleCount = 1, into } = {}) {
    const { device } = this;
    const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
    const size = [WIDTH, HEIGHT];
    const color =
      into?.color ?? device.createTexture({ size, format: FORMAT, usage: RENDER_ATTACHMENT | COPY_SRC | COPY_DST });
    const depth =
      into?.depth ?? device.createTexture({ size, format, sampleCount, usage: RENDER_ATTACHMENT | TEXTURE_BINDING });
    const samples =
      sampleCount > 1 && device.createTexture({ size, format: FORMAT, sampleCount, usage: RENDER_ATTACHMENT });
    const corners = quads.flatMap((quad) => [0, 1, 2, 0, 2, 3].map((i) => quad[i]));
    const clips = new Float32Array(
      corners.flatMap((point) => [...vec4d.transformMat4([...point, 1], camera.localViewProjection)]),
    );
    const vertices = device.createBuffer({
      size: clips.byteLength,
      usage: GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_DST,
    });
    device.queue.writeBuffer(vertices, 0, clips);

    const encoder = device.createCommandEncoder();
    const views = samples
      ? { view: samples.createView(), resolveTarget: color.createView() }
      : { view: color.createView() };
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ ...views, clearValue: [0, 0, 0, 1], loadOp: 'clear', storeOp: 'store' }],
      depthStencilAttachment: {
        view: depth.createView(),
        depthClearValue: camera.reversed ? 0 : 1,
        depthLoadOp: 'clear',
        depthStoreOp: 'store',
        ...(format.includes('stencil') ? { stencilLoadOp: 'clear', stencilStoreOp: 'store' } : {}),
      },
    });
    pass.setPipeline(this.#pipeline(format, sampleCount, camera.reversed));
    pass.setVertexBuffer(0, vertices);
    pass.draw(corners.length);
    pass.end();
    device.queue.submit([encoder.finish()]);
    return { color, depth, projector: new Projector(camera.options) };
  }

  /** Drapes discs over a copy of the scene, all in one encoder, and returns the colour at each pixel. */
  async drape({ color, depth, projector }, discs) {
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
    for (const disc of discs) this.overlay.draw(encoder, { target, depth, projector, ...disc });
    encoder.copyTextureToBuffer({ texture: copy }, { buffer, bytesPerRow: ROW_BYTES }, size);
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    const bytes = new Uint8Array(buffer.getMappedRange().slice(0));
    buffer.destroy();
    copy.destroy();
    const at = (x, y) => [...bytes.subarray(Math.floor(y) * ROW_BYTES + Math.floor(x) * 4).subarray(0, 4)];
    return Object.assign(at, { equals: (other) => bytes.every((byte, i) => byte === other.bytes[i]), bytes });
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

  #pipeline(format, count, reversed) {
    const key = [format, count, reversed].join();
    if (!this.#pipelines.has(key)) {
      const module = this.device.createShaderModule({ code });
      const pipeline = this.device.createRenderPipeline({
        layout: 'auto',
        vertex: {
          module,
          buffers: [{ arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x4' }] }],
        },
        fragment: { module, targets: [{ format: FORMAT }] },
        depthStencil: { format, depthWriteEnabled: true, depthCompare: reversed ? 'greater' : 'less' },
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
