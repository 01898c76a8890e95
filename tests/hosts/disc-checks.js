import { vec3d } from 'wgpu-matrix';
import { classicDisc } from '../support/classic-disc.js';
import { assertClose } from '../support/close.js';
import { createCamera, groundAt, groundQuad, onGround, quadAround } from './camera.js';
import { reachOf } from './disc-oracle.js';
import { assert, GREY, pixels, SKY } from './host.js';

const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
];
const quarters = (u, v) => (v < 0.5 ? (u < 0.5 ? RED : GREEN) : u < 0.5 ? BLUE : WHITE);
const ground = (x, z) => [x, groundAt(x, z), z];
const tint = (bytes) => bytes.map((byte) => byte / 255);
const colorOn = (colorAt, { projector }, point) => colorAt(...projector.worldToScreen(point));
/** A level roof over the ground. */
const roof = (y) => [
  [-1.5, y, -1.5],
  [1.5, y, -1.5],
  [1.5, y, 1.5],
  [-1.5, y, 1.5],
];

export const discChecks = {
  async 'the texture has north at its top and east at its right'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const texture = host.texture(16, quarters);
    const colorAt = await host.drape(scene, [{ center: [0, 0, 0], radius: 4, texture }]);
    for (const [x, z, color] of [
      [-2, -2, RED],
      [2, -2, GREEN],
      [-2, 2, BLUE],
      [2, 2, WHITE],
    ]) {
      assertClose(colorOn(colorAt, scene, ground(x, z)), color, 0, `at ${x}, ${z}`);
    }
  },

  async 'a premultiplied texture is filtered with no fringe'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const white = { center: [0, 0, 0], radius: 50, color: tint(WHITE) };
    const icon = { center: [0, 0, 0], radius: 4, texture: host.texture(2, (u) => (u < 0.5 ? WHITE : [0, 0, 0, 0])) };
    for (const [premultipliedAlpha, wanted] of [
      [true, 255],
      [false, 191],
    ]) {
      const colorAt = await host.drape(scene, [white, { ...icon, premultipliedAlpha }]);
      const across = Array.from({ length: 21 }, (_, i) => colorOn(colorAt, scene, ground(i / 10 - 1, 0))[0]);
      assertClose(Math.min(...across), wanted, 1, `with premultipliedAlpha ${premultipliedAlpha}`);
    }
  },

  async 'a radius of 0 draws nothing, and is no error'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const disc = { center: [0, 0, 0], radius: 2 };
    const empty = [
      { center: [3, 0, 0] },
      { pixel: [48, 40] },
      { pixel: [48, 40], radiusUnits: 'pixels', innerRadius: 1 },
    ];
    const discs = [...empty.map((one) => ({ ...one, radius: 0 })), disc];
    const [alone, among] = await Promise.all([host.drape(scene, [disc]), host.drape(scene, [{ discs }])]);
    assertClose(among.differenceFrom(alone), 0, 0);
  },

  async 'the rim is anti-aliased'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const colorAt = await host.drape(scene, [{ center: [0, 0, 0], radius: 4, color: tint(RED) }]);
    const shades = new Set([...pixels()].map(([x, y]) => colorAt(x, y)[0]));
    assert(shades.size > 30, `only ${shades.size} shades`);
  },

  async 'discs in one encoder keep their own values, however many'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const discs = [RED, GREEN, BLUE].map((color, i) => ({
      center: ground(3 * i - 3, 0),
      radius: 1.2,
      color: tint(color),
    }));
    const fillers = Array(1100).fill({ center: ground(0, 4), radius: 0.1, heightBand: 0.1 });
    const colorAt = await host.drape(scene, [discs[0], discs[1], ...fillers, discs[2]]);
    [RED, GREEN, BLUE].forEach((color, i) =>
      assertClose(colorOn(colorAt, scene, discs[i].center), color, 0, `disc ${i}`),
    );
  },

  async 'height plays no part, unless there is a band'(host) {
    const scene = host.render(createCamera(), [groundQuad(), roof(3)]);
    const disc = { center: [0, 0, 0], radius: 4, color: tint(RED) };
    const cases = [
      [disc, RED, RED],
      [{ ...disc, heightBand: 1.5 }, GREY, RED],
      [{ ...disc, center: [0, 3, 0], heightBand: 1.5 }, RED, GREY],
    ];
    for (const [options, onRoof, onFloor] of cases) {
      const colorAt = await host.drape(scene, [options]);
      assertClose(colorOn(colorAt, scene, [0, 3, 0]), onRoof, 0, 'roof');
      assertClose(colorOn(colorAt, scene, ground(0, 3)), onFloor, 0, 'ground');
    }
  },

  async 'silhouettes leave no halo, and the sky stays clear'(host) {
    // At this distance level 2 is never reached, unless a derivative jumps.
    const texture = host.texture(
      32,
      () => RED,
      () => RED,
      () => GREEN,
      () => GREEN,
    );
    for (const sampleCount of host.seesSamples ? [1, 4] : [1]) {
      const scene = host.render(createCamera(), [groundQuad(4), roof(4)], { sampleCount });
      const plain = await host.drape(scene, []);
      const colorAt = await host.drape(scene, [{ center: [0, 0, 0], radius: 8, texture }]);
      for (const [x, y] of pixels()) {
        const cover = plain(x, y)[0] / GREY[0];
        const left = plain(x, y)[0] * (1 - cover);
        assertClose(
          colorAt(x, y),
          cover === 0 ? SKY : [left + 255 * cover, left, left, 255],
          3,
          `${sampleCount}× at ${x}, ${y}`,
        );
      }
    }
  },

  async 'at a grazing angle the texture stays sharp across the view, and is averaged along it'(host) {
    // A pixel here is about one texel wide and five long. One tap of that length would come from level 2.
    const stripes = (u, v) => (Math.floor(v * 128) % 2 ? RED : BLUE);
    const purple = () => [128, 0, 128, 255];
    const texture = host.texture(128, stripes, purple, () => GREEN);
    const scene = host.render(createCamera({ eye: [0, 1, 10] }), [groundQuad()]);
    const colorAt = await host.drape(scene, [{ center: [0, 0, 0], radius: 8, texture }]);
    for (const z of [-1, 0, 1]) {
      assertClose(colorOn(colorAt, scene, ground(0, z)), purple(), 40, `at z = ${z}`);
    }
  },

  async 'a disc lies along its axis, with its texture’s top where it was told'(host) {
    const texture = host.texture(16, quarters);
    // Each case: the options, the eye, and where the texture's right and top should point.
    for (const [options, eye, right, top] of [
      [{ axis: [0, 0, 1] }, [2, 3, 11], [1, 0, 0], [0, 1, 0]],
      [{ axis: { x: -3, y: 0, z: 0 } }, [-11, 3, 2], [0, 0, 1], [0, 1, 0]],
      [{ axis: [0, 0, 1], top: [1, 0, 0.7] }, [2, 3, 11], [0, -1, 0], [1, 0, 0]],
      [{ top: { x: 0, y: 0, z: 1 } }, [3, 9, 8], [-1, 0, 0], [0, 0, 1]],
      [{ axis: [0.6, 0.8, 0] }, [6, 9, 3], [0.8, -0.6, 0], [0, 0, -1]],
      [{ axis: [0, -1, 0] }, [3, 9, 8], [-1, 0, 0], [0, 0, -1]],
    ]) {
      const corner = (size) => quadAround([0, 0, 0], vec3d.scale(right, size), vec3d.scale(top, size));
      const scene = host.render(createCamera({ eye }), [corner(8)]);
      const colorAt = await host.drape(scene, [{ center: { x: 0, y: 0, z: 0 }, radius: 3, texture, ...options }]);
      const colorsAt = (size) => corner(size).flatMap((point) => colorOn(colorAt, scene, point));
      assertClose(colorsAt(1.5), [BLUE, WHITE, GREEN, RED].flat(), 0, JSON.stringify(options));
      assertClose(colorsAt(2.4), [GREY, GREY, GREY, GREY].flat(), 0, JSON.stringify(options));
    }
  },

  async 'both rims of a ring or a frame are anti-aliased'(host) {
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad()]);
    for (const shape of ['disc', 'square']) {
      const ring = { center: [0, 0, 0], radius: 4, innerRadius: 2, shape, top: [1, 0, -3], color: tint(RED) };
      const colorAt = await host.drape(scene, [ring]);
      for (const isInner of [true, false]) {
        const rim = [...pixels()].filter(([x, y]) => reachOf(ring, onGround(camera, x, y).point) < 3 === isInner);
        const shades = new Set(rim.map(([x, y]) => colorAt(x, y)[0]));
        assert(shades.size > 25, `only ${shades.size} shades on the ${shape}'s ${isInner ? 'inner' : 'outer'} rim`);
      }
    }
  },

  async 'a ring thinner than a pixel is faint and unbroken'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const colorAt = await host.drape(scene, [{ center: [0, 0, 0], radius: 3, innerRadius: 2.95, color: tint(RED) }]);
    for (let angle = 0; angle < 6.28; angle += 0.05) {
      const [x, y] = scene.projector.worldToScreen(ground(2.9 * Math.cos(angle), 2.9 * Math.sin(angle)));
      const reddest = Math.max(...[-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => colorAt(x + dx, y + dy)[0])));
      assert(reddest > 125 && reddest < 190, `${reddest} at an angle of ${angle}`);
    }
  },

  async 'a mask of any size scales the opacity'(host) {
    const scene = host.render(createCamera(), [groundQuad(30)]);
    const mask = host.mask(8, (u, v) => [u < 0.5 ? 0 : v < 0.5 ? 255 : 51, 255, 255, 255]);
    const colorAt = await host.drape(scene, [{ center: [0, 0, 0], radius: 100, color: tint(RED), mask }]);
    assertClose([...colorAt(47, 20), ...colorAt(48, 31)], [...GREY, ...RED], 0);
    assertClose(colorAt(48, 32), [132.6, 81.6, 81.6, 255], 1);
  },

  async 'WebGPU: over small depth the disc is as smooth as over whole depth'(host) {
    const texture = host.texture(64, (u, v) => [255 * u, 255 * v, 0, 255]);
    const [whole, ...others] = await Promise.all(
      [{}, { scale: 0.25 }, { scale: 0.5, flipY: true }].map((storage) =>
        host.drape(host.render(createCamera(), [groundQuad(7)], storage), [{ center: [0, 0, 0], radius: 3, texture }]),
      ),
    );
    // Vertices snap to a sixteenth of a texel, which is a quarter of a pixel here.
    for (const other of others)
      assertClose(Math.max(...whole.bytes.map((byte, i) => Math.abs(byte - other.bytes[i]))), 0, 24);
  },

  async 'WebGPU: the classic shader covers the same pixels'(host) {
    const texture = host.texture(1, () => RED);
    for (const reversed of [false, true]) {
      const scene = host.render(createCamera({ reversed }), [groundQuad(), roof(3)]);
      const disc = { center: [-2, 0, -1], radius: 4.5, texture };
      const ours = await host.drape(scene, [disc]);
      const { overlay } = host;
      host.overlay = { draw: classicDisc(host.device, scene.color.format, 1) };
      const classic = await host.drape(scene, [disc]);
      host.overlay = overlay;
      // The faintest of our rim rounds to nothing.
      const differing = [...pixels()].filter((at) => ours(...at)[0] > GREY[0] !== classic(...at)[0] > GREY[0]);
      assert(
        differing.length <= 2 && differing.every((at) => ours(...at)[0] === GREY[0]),
        `at ${differing.join('; ')}`,
      );
      assert([...pixels()].filter((at) => classic(...at)[0] === 255).length > 1000, 'the disc is out of view');
    }
  },

  async 'WebGPU: nothing is compiled after prepare()'(host) {
    const scenes = [{}, { sampleCount: 4 }, { layer: 1 }].map((storage) =>
      host.render(createCamera(), [groundQuad()], storage),
    );
    const texture = host.texture(1, () => WHITE);
    for (const { depth, projector } of scenes) {
      await host.overlay.prepare({ depth, projector, texture, mask: texture });
      await host.picker.prepare(depth, projector);
    }
    for (const name of ['createRenderPipeline', 'createComputePipeline', 'createShaderModule']) {
      host.device[name] = () => assert(false, `${name} was called`);
    }
    const disc = { center: [0, 0, 0], radius: 3, color: tint(RED) };
    for (const scene of scenes) {
      const colorAt = await host.drape(scene, [{ ...disc, texture, mask: texture }]);
      assertClose(colorAt(48, 32), RED, 0);
      assert(await host.picker.pick(scene.depth, scene.projector, 48, 32, { radius: 2, normal: true }), 'no pick');
    }
  },
};
