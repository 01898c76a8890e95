import { vec3d } from 'wgpu-matrix';
import { assertClose } from '../support/close.js';
import {
  card,
  createCamera,
  degreesBetween,
  GROUND_NORMAL,
  groundQuad,
  LENSES,
  onGround,
  quadAround,
} from './camera.js';
import { assert, assertRejects, pixels } from './host.js';

const pickIn = (host, { depth, projector }, ...rest) => host.picker.pick(depth, projector, ...rest);

export const radiusChecks = {
  async 'a radius catches a one-pixel line, and reaches no further'(host) {
    for (const [options, storage] of [
      [{}, {}],
      [{ reversed: true }, { sampleCount: 4, flipY: true }],
      [{ logDepth: { far: 1e4 } }, { format: 'r32float', layer: 1 }],
    ]) {
      const camera = createCamera(options);
      const scene = host.render(camera, [groundQuad(30), card(camera, [50, 5, 51, 40], 7)], storage);
      const [caught, beyond, pastTheEnd, wide] = await Promise.all([
        pickIn(host, scene, 46.5, 30.5, { radius: 4 }),
        pickIn(host, scene, 46.4, 30.5, { radius: 4 }),
        pickIn(host, scene, 47.5, 42.5, { radius: 4 }),
        pickIn(host, scene, 30.5, 10.5, { radius: 25 }),
      ]);
      assertClose(caught.pixel, [50.5, 30.5], 0);
      assertClose(caught.point, camera.pointAt(50.5, 30.5, 7), 1e-3);
      assertClose(wide.point, camera.pointAt(...wide.pixel, 7), 1e-3);
      for (const { point, pixel } of [beyond, pastTheEnd]) assertClose(point, onGround(camera, ...pixel).point, 0.05);
    }
  },

  async 'any radius finds the nearest surface in reach, as a search of every pixel does'(host) {
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad(), card(camera, [3, 2, 4, 3], 2), card(camera, [70, 40, 72, 41], 3)]);
    const all = (await Promise.all([...pixels()].map((pixel) => pickIn(host, scene, ...pixel)))).filter(Boolean);
    for (const radius of [1, 7.5, 30, 60, 1e9]) {
      const inReach = all.filter(({ pixel }) => Math.hypot(pixel[0] - 50.2, pixel[1] - 30.7) <= radius);
      const { depth } = await pickIn(host, scene, 50.2, 30.7, { radius });
      assertClose(depth, Math.min(...inReach.map((hit) => hit.depth)), 0, `with a radius of ${radius}`);
    }
  },

  async 'WebGPU: a radius counts pixels of the frame, stays in the viewport, and prefers the pixel asked for'(host) {
    const camera = createCamera({ lens: LENSES.orthographic, viewport: [48, 0, 48, 64] });
    const scene = host.render(camera, [card(camera, [48, 20, 70, 40], 30)], { scale: 0.5, format: 'depth16unorm' });
    const [level, fromSky, tooFar, beside] = await Promise.all(
      [49, 74.5, 75.5, 47].map((x) => pickIn(host, scene, x, 31, { radius: 6 })),
    );
    assertClose([...level.pixel, ...fromSky.pixel], [49, 31, 69, 31], 0);
    assert(tooFar === null && beside === null, 'found something out of reach');
  },

  async 'WebGPU: discarded depth is no answer, and takes no disc'(host) {
    for (const reversed of [false, true]) {
      for (const storage of [{}, { sampleCount: 4 }, { format: 'r32float' }]) {
        const camera = createCamera({ reversed });
        const scene = host.render(camera, [groundQuad(30)], { ...storage, discard: true });
        const [plain, draped, ...picks] = await Promise.all([
          host.drape(scene, []),
          host.drape(scene, [{ center: camera.pointAt(48, 32, 2), radius: 100 }]),
          pickIn(host, scene, 48, 32),
          pickIn(host, scene, 48, 32, { radius: 5, normal: true }),
        ]);
        assert(plain.equals(draped) && picks.every((pick) => pick === null), JSON.stringify([storage, picks]));
      }
    }
  },

  async 'WebGPU: a texture of distances is refused'(host) {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const depth = host.device.createTexture({ size: [3, 2], format: 'r32float', usage });
    host.device.queue.writeTexture({ texture: depth }, new Float32Array(6).fill(19), { bytesPerRow: 12 }, [3, 2]);
    const scene = { ...host.render(createCamera(), [groundQuad()]), depth };
    await assertRejects(() => pickIn(host, scene, 48, 32), /from 0 to 1, not distance: got 19/);
  },
};

export const normalChecks = {
  async 'every pixel’s normal is within 2°, beside silhouettes and creases and at the frame’s edge too'(host) {
    const planes = [
      [
        [2, 2.5, 2],
        [1.5, 0.3, -0.9],
        [0.2, 1.2, -1.4],
      ],
      [
        [-3, 0, -1],
        [2, 0, 1],
        [0, 3, 0],
      ],
    ];
    let worst = 0;
    for (const [options, storage] of [
      [{}, { format: 'depth16unorm' }],
      [{ reversed: true, leftHanded: true }, { sampleCount: 4 }],
      [{ lens: LENSES.orthographic }, { format: 'depth24plus', flipY: true }],
      [{ logDepth: { near: 0.1, far: 1e5 } }, { sampleCount: 4 }],
    ]) {
      const camera = createCamera(options);
      const scene = host.render(camera, [groundQuad(30), ...planes.map((plane) => quadAround(...plane))], storage);
      const facing = (normal) => vec3d.scale(vec3d.normalize(normal), -Math.sign(vec3d.dot(normal, camera.forward)));
      const surfaces = [[GROUND_NORMAL, [0, 0, 0]], ...planes.map(([at, a, b]) => [facing(vec3d.cross(a, b)), at])];
      // The whole border, and half of the rest.
      const all = [...pixels()].filter(([x, y]) => Math.floor(y) % 2 === 0 || y > 63 || x < 1 || x > 95);
      const picks = await Promise.all(all.map((pixel) => pickIn(host, scene, ...pixel, { normal: true })));
      const seen = new Set();
      const off = [];
      for (const { point, pixel, normal } of picks) {
        // On a crease a pixel lies on two surfaces, and either will do.
        const under = surfaces.filter(([up, through]) => Math.abs(vec3d.dot(vec3d.subtract(point, through), up)) < 0.1);
        const error = Math.min(...under.map(([wanted]) => degreesBetween(normal, wanted)));
        if (error < 2) worst = Math.max(worst, error);
        else off.push(pixel);
        seen.add(under[0]);
      }
      // With multisampling the very tip of a corner may cover one sample of a pixel, and none of its neighbours'.
      const tips = storage.sampleCount ? 1 : 0;
      assert(off.length <= tips, `${JSON.stringify([options, storage])} at ${off.join('; ')}`);
      assert(seen.size === 3, `${seen.size} surfaces were in view`);
    }
    return `at most ${worst.toFixed(2)}° off`;
  },

  async 'a normal outlasts depth that changes less than a step a pixel'(host) {
    // At this near plane a step of depth is 0.04 units, a third of what a pixel spans.
    const camera = createCamera({ lens: { ...LENSES.perspective, near: 0.06 } });
    const scene = host.render(camera, [groundQuad(30)], { format: 'depth16unorm' });
    for (const pick of await Promise.all([...pixels(9)].map((at) => pickIn(host, scene, ...at, { normal: true })))) {
      assertClose(degreesBetween(pick.normal, GROUND_NORMAL), 0, 2, `at ${pick.pixel}`);
    }
  },

  async 'a line too thin to have a slope faces the camera'(host) {
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad(30), card(camera, [50, 5, 51, 40], 10)]);
    const { normal } = await pickIn(host, scene, 50.5, 20.5, { normal: true });
    assertClose(degreesBetween(normal, vec3d.negate(camera.forward)), 0, 1);
  },
};
