import { vec3d } from 'wgpu-matrix';
import { assertClose } from '../support/close.js';
import { seededRandom } from '../support/random.js';
import { createCamera, groundQuad, LENSES, onGround, quadAround } from './camera.js';
import { insetOf } from './disc-oracle.js';
import { assert, GREY, pixels } from './host.js';

function randomDisc(random) {
  const spread = (size) => [0, 1, 2].map(() => size * (2 * random() - 1));
  const sometimes = (value) => (random() < 0.5 ? value : undefined);
  const radius = 0.3 * 25 ** random();
  return {
    center: vec3d.multiply(spread(5), [1, 0.3, 1]),
    radius,
    axis: sometimes(spread(1)),
    top: spread(1),
    shape: sometimes('square'),
    innerRadius: sometimes(radius * 0.9 * random()),
    heightBand: sometimes(0.2 + 3 * random()),
    color: [1, 0, 0, 1],
  };
}

export const manyDiscChecks = {
  async 'random discs cover what their definition says: no tile is lost, wherever the camera is'(host) {
    const random = seededRandom(9);
    const quads = [
      groundQuad(),
      quadAround([0, 0.9, -1], [1.5, 0, 0], [0, 0, 1.5]),
      quadAround([-2, 1, 0], [0, 2, 0], [0.5, 0, 1]),
    ];
    let inside = 0;
    for (const [options, storage] of [
      [{}, {}],
      [
        { lens: { ...LENSES['infinite far'], near: 0.05 }, eye: [0.5, 1.2, 3], target: [0, 0.4, -2] },
        { format: 'depth24plus' },
      ],
      [{ eye: [0, 12, 0.01], reversed: true }, { flipY: true }],
      [{ lens: LENSES['orthographic, negative near'], leftHanded: true }, {}],
      [{ lens: LENSES.orthographic, eye: [0, 12, 1e-4] }, {}],
      [{ logDepth: { far: 1e3 }, viewport: [7, 5, 70, 50] }, {}],
    ]) {
      const scene = host.render(createCamera(options), quads, storage);
      // The matrices hold the picks to closed forms, so here they can stand for the scene.
      const all = [...pixels(3)].flatMap(([x, y]) => [
        [x, y],
        [x + 1, y],
        [x, y + 1],
        [x - 1, y],
        [x, y - 1],
      ]);
      const picks = await Promise.all(all.map((pixel) => host.picker.pick(scene.depth, scene.projector, ...pixel)));
      const discs = Array.from({ length: 60 }, () => randomDisc(random));
      const pictures = await Promise.all(discs.map((disc) => host.drape(scene, [disc])));
      discs.forEach((disc, n) => {
        for (let i = 0; i < picks.length; i += 5) {
          if (!picks[i]) continue;
          const inset = insetOf(disc, picks[i].point);
          const [red, green] = pictures[n](...all[i]);
          const where = `${JSON.stringify([options, disc])} at ${all[i]}`;
          if (inset < -1e-3 && !disc.innerRadius) assertClose([red, green], GREY.slice(0, 2), 0, where);
          if (inset > 0.05) assert(red > GREY[0], `nothing drawn: ${where}`);
          const around = picks.slice(i, i + 5).map((pick) => (pick ? insetOf(disc, pick.point) : 0));
          if (around.every((other) => other < -0.3)) assertClose([red, green], GREY.slice(0, 2), 0, where);
          inside += Number(inset > 0.05);
        }
      });
    }
    assert(inside > 10_000, `only ${inside} pixels lay in a disc`);
  },

  async 'WebGPU: drawMany is one render pass, and paints as a draw for each would'(host) {
    const random = seededRandom(4);
    const scene = host.render(createCamera(), [groundQuad()], { sampleCount: 4 });
    const texture = host.texture(4, (u, v) => [255 * u, 255 * v, 255, 255]);
    const discs = Array.from({ length: 200 }, () => ({ ...randomDisc(random), color: [random(), random(), 1, 0.7] }));
    const { beginRenderPass } = GPUCommandEncoder.prototype;
    let passes = 0;
    GPUCommandEncoder.prototype.beginRenderPass = function (descriptor) {
      passes++;
      return beginRenderPass.call(this, descriptor);
    };
    const together = host.drape(scene, [{ discs, texture }, { discs: [] }]);
    GPUCommandEncoder.prototype.beginRenderPass = beginRenderPass;
    const apart = await host.drape(
      scene,
      discs.map((disc) => ({ ...disc, texture })),
    );
    assert(passes === 1, `${passes} passes`);
    assert(apart.equals(await together), 'the pictures differ');
  },

  async 'each of thousands of discs keeps its own place and colour'(host) {
    const camera = createCamera({ lens: LENSES.orthographic, eye: [0, 12, 1e-4] });
    const scene = host.render(camera, [groundQuad(30)]);
    const discs = [...pixels()].map(([x, y]) => ({
      center: onGround(camera, x, y).point,
      radius: 0.18,
      color: [x / 96, y / 64, 0, 1],
    }));
    const colorAt = await host.drape(scene, [{ discs }]);
    // At its very centre a disc has no rim to fade toward, or else one a pixel off.
    for (const [x, y] of pixels())
      assertClose(colorAt(x, y), [(255 * x) / 96, (255 * y) / 64, 0, 255], 8, `at ${x}, ${y}`);
  },

  async 'WebGPU: an encoder keeps its discs however late it is submitted, and memory is used again'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const disc = { center: [0, 0, 0], radius: 1, color: [1, 0, 0, 1] };
    const late = host.record(scene, [disc]);
    const { createBuffer } = GPUDevice.prototype;
    let blocks = 0;
    host.device.createBuffer = (descriptor) => {
      blocks += Number(descriptor.label === 'depthpick draws');
      return createBuffer.call(host.device, descriptor);
    };
    // Each frame fills most of a block.
    const discs = Array(3000).fill({ ...disc, radius: 0.01, heightBand: 0.01, color: [0, 1, 0, 1] });
    for (let frame = 0; frame < 16; frame++) await host.drape(scene, [{ discs }]);
    assert(blocks <= 6, `${blocks} blocks for 16 frames`);
    assertClose((await late())(48, 32), [255, 0, 0, 255], 0);
  },
};
