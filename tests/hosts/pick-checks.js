import { Projector } from 'depthpick';
import { DepthPicker, screenToWorldWgsl } from 'depthpick/webgpu';
import { assertClose, gap } from '../support/close.js';
import { createCamera, groundQuad, HEIGHT, onGround, WIDTH } from './camera.js';
import { assert, assertRejects, Host, pixels, requestDevice } from './host.js';
import ownShader from './own-shader.wgsl?raw';

export const pickChecks = {
  async 'a multisampled silhouette gives the near surface or the far one, never the air between'(host) {
    for (const reversed of [false, true]) {
      const camera = createCamera({ reversed });
      // Edges through pixel centres, level, upright and at 45°, split the samples two and two.
      const corners = [
        [20.5, 10.5],
        [50.5, 10.5],
        [80.5, 40.5],
        [20.5, 40.5],
      ];
      const scene = host.render(camera, [groundQuad(30), corners.map(([x, y]) => camera.pointAt(x, y, 7))], {
        sampleCount: 4,
      });
      const all = [...pixels()].filter(([x, y]) => x > 16 && x < 70 && y > 7 && y < 20);
      const picks = await Promise.all(all.map(([x, y]) => host.picker.pick(scene.depth, scene.projector, x, y)));
      all.forEach(([x, y], i) => {
        const touchesCard = y >= 10.5 && x >= 20.5 && x - 40 <= y;
        const isCorner = y === 10.5 && (x === 20.5 || x === 50.5);
        const isOnEdge = y === 10.5 || x === 20.5 || x - 40 === y;
        // With one sample of the four to go by, an edge may give either.
        const isNear =
          touchesCard && (host.seesSamples || !isOnEdge || gap(picks[i].point, camera.pointAt(x, y, 7)) < 1);
        const wanted = isNear ? camera.pointAt(x, y, 7) : onGround(camera, x, y).point;
        if (!isCorner) assertClose(picks[i]?.point, wanted, isNear ? 1e-3 : 0.05, `at ${x}, ${y}`);
      });
    }
  },

  async 'WebGPU: hundreds of picks in one tick resolve through a few buffers, at four bytes each'(host) {
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad(30)]);
    const { createBuffer } = GPUDevice.prototype;
    const { mapAsync } = GPUBuffer.prototype;
    let created = 0;
    let bytesRead = 0;
    host.device.createBuffer = (descriptor) => {
      created++;
      const buffer = createBuffer.call(host.device, descriptor);
      buffer.mapAsync = (mode, offset, size = buffer.size) => {
        bytesRead += size;
        return mapAsync.call(buffer, mode, offset, size);
      };
      return buffer;
    };
    const all = [...pixels(4)];
    const pickAt = ([x, y]) => host.picker.pick(scene.depth, scene.projector, x, y);
    const pending = all.map(pickAt);
    // And as many again, each in a microtask of its own, so that they can't share one batch.
    for (const pixel of all) {
      await null;
      pending.push(pickAt(pixel));
    }
    const picks = await Promise.all(pending);
    [...all, ...all].forEach(([x, y], i) =>
      assertClose(picks[i]?.point, onGround(camera, x, y).point, 0.05, `pick ${i}`),
    );
    assert(created <= 6, `${created} buffers for ${picks.length} picks`);
    assert(bytesRead === 4 * picks.length, `${bytesRead} bytes for ${picks.length} picks`);
  },

  async 'a pick keeps its camera and depth when the caller moves on'(host) {
    const [first, second] = [createCamera(), createCamera({ eye: [-6, 5, 2] })];
    const scene = host.render(first, [groundQuad()]);
    const early = host.picker.pick(scene.depth, scene.projector, 40, 30);
    first.options.view.set(second.options.view);
    const late = host.picker.pick(scene.depth, host.render(second, [groundQuad()], { into: scene }).projector, 40, 30);
    if (host.gl) host.gl.deleteFramebuffer(scene.depth);
    else scene.depth.destroy();
    assertClose((await early).point, onGround(first, 40.5, 30.5).point, 0.02);
    assertClose((await late).point, onGround(second, 40.5, 30.5).point, 0.02);
    assert(gap((await early).point, (await late).point) > 0.5, 'the cameras see the same point');
  },

  async 'off the texture there is nothing to pick'(host) {
    const { depth, projector } = host.render(createCamera(), [groundQuad(30)]);
    for (const [x, y] of [
      [-0.01, 30],
      [WIDTH, 30],
      [40, -1],
      [40, HEIGHT],
      [1e12, 0],
    ]) {
      assert((await host.picker.pick(depth, projector, x, y)) === null, `found something at ${x}, ${y}`);
    }
    assert(await host.picker.pick(depth, projector, WIDTH - 0.01, HEIGHT - 0.01), 'nothing in the last pixel');
  },

  async 'WebGPU: pending picks settle on destroy() and on device loss'(host) {
    const { depth, projector } = host.render(createCamera(), [groundQuad()]);
    const picker = new DepthPicker(host.device);
    const inFlight = picker.pick(depth, projector, 40, 30);
    await null;
    const waiting = picker.pick(depth, projector, 41, 30);
    picker.destroy();
    await Promise.all(
      [inFlight, waiting, picker.pick(depth, projector, 42, 30)].map((pick) => assertRejects(() => pick, /destroyed/)),
    );

    const doomed = new Host(await requestDevice());
    const scene = doomed.render(createCamera(), [groundQuad()]);
    const picks = Array.from({ length: 100 }, () => doomed.picker.pick(scene.depth, scene.projector, 40, 30));
    doomed.device.destroy();
    await Promise.all(picks.map((pick) => assertRejects(() => pick, /lost/)));
    await assertRejects(() => doomed.picker.pick(scene.depth, scene.projector, 40, 30), /lost/);
  },

  async 'WebGPU: bad arguments get errors that name the cause'(host) {
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad()]);
    const unbindable = host.device.createTexture({
      size: [WIDTH, HEIGHT],
      format: 'depth24plus',
      usage: GPUTextureUsage.RENDER_ATTACHMENT,
    });
    const disc = { center: [0, 0, 0], radius: 1 };
    for (const [change, pattern] of [
      [{ depth: unbindable }, /TEXTURE_BINDING/],
      [{ projector: new Projector({ ...camera.options, width: 192 }) }, /192×64, got 96×64/],
      [{ depth: scene.color }, /depth format, got rgba8unorm/],
      [{ depth: { texture: scene.depth, layer: 1 } }, /layer must be an integer from 0 to 0, got 1/],
      [{ depth: { texture: scene.depth, flipY: 1 } }, /flipY must be true or false, got 1/],
      [{ depth: scene.depth.createView() }, /GPUTexture, got \[object GPUTextureView\]/],
    ]) {
      const { depth, projector } = { ...scene, ...change };
      await assertRejects(() => host.picker.pick(depth, projector, 1, 1), pattern);
      await assertRejects(() => host.drape({ ...scene, ...change }, [disc]), pattern);
    }
    await assertRejects(
      () => host.drape(scene, [{ ...disc, mask: scene.depth }]),
      /mask must have a unorm or float colour format, got depth32float/,
    );
    await assertRejects(() => host.drape(scene, [{ ...disc, heightRange: [2, 1] }]), /heightRange .* got \[2, 1\]/);
  },

  async 'bad options get errors that name the cause'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const disc = { center: [0, 0, 0], radius: 1 };
    await assertRejects(
      () => host.picker.pick(scene.depth, scene.projector, NaN, 1),
      /x must be a finite number, got NaN/,
    );
    for (const [options, pattern] of [
      [{ radius: -1 }, /radius .* got -1/],
      [{ radius: Infinity }, /radius .* got Infinity/],
      [{ normal: 'yes' }, /normal must be true or false, got "yes"/],
      [4, /options must be/],
    ]) {
      await assertRejects(() => host.picker.pick(scene.depth, scene.projector, 1, 1, options), pattern);
    }
    for (const [options, pattern] of [
      [{ radius: -1 }, /radius .* got -1/],
      [{ center: [0, NaN, 0] }, /center .* got \[0, NaN, 0\]/],
      [{ center: { x: 1, y: 2 } }, /center .* got \[1, 2, undefined\]/],
      [{ innerRadius: 1 }, /innerRadius .* below the radius of 1, got 1/],
      [{ axis: [0, 0, 0] }, /axis must have a direction/],
      [{ top: [0, -2, 0] }, /top must not lie along the axis/],
      [{ shape: 'ring' }, /shape .* got "ring"/],
      [{ pixel: [1, 2] }, /center or pixel, not both/],
      [{ center: undefined, pixel: [1, NaN] }, /pixel must be 2 finite numbers, got \[1, NaN\]/],
      [{ axis: 'normal' }, /"normal" only with a pixel/],
      [{ radiusUnits: 'px' }, /radiusUnits .* got "px"/],
      [{ maxAngle: 45 }, /maxAngle must be in radians.* got 45/],
      [{ discs: [disc, { ...disc, radius: -1 }] }, /discs\[1\]\.radius .* got -1/],
      [{ discs: [null] }, /discs\[0\] must be/],
      [{ discs: disc }, /discs must be an array/],
    ]) {
      await assertRejects(() => host.drape(scene, [{ ...disc, ...options }]), pattern);
    }
  },

  async 'WebGPU: the exported WGSL works in a shader of one’s own'({ device }) {
    const camera = createCamera({ depthRange: [0.1, 0.9] });
    const projector = new Projector(camera.options);
    const point = camera.pointAt(20, 50, 9);
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const [buffer, readable] = [STORAGE | COPY_SRC | COPY_DST, MAP_READ | COPY_DST].map((usage) =>
      device.createBuffer({ size: 128, usage }),
    );
    const depth = projector.worldToScreen(point)[2];
    device.queue.writeBuffer(
      buffer,
      0,
      new Float32Array([...projector.inverseViewProjection(), 20, 50, depth, 0, WIDTH, HEIGHT]),
    );
    const module = device.createShaderModule({ code: screenToWorldWgsl + ownShader });
    const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: [{ binding: 0, resource: { buffer } }],
      }),
    );
    pass.dispatchWorkgroups(1);
    pass.end();
    encoder.copyBufferToBuffer(buffer, 0, readable, 0, 128);
    device.queue.submit([encoder.finish()]);
    await readable.mapAsync(GPUMapMode.READ);
    assertClose(new Float32Array(readable.getMappedRange(), 96, 3), point, 1e-4);
  },
};
