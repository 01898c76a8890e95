import { assertClose } from '../support/close.js';
import { createCamera, groundAt, groundQuad, HEIGHT, LENSES, onGround, WIDTH } from './camera.js';
import { assert, GREY, pixels, SKY } from './host.js';

const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
];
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
    const texture = host.texture(16, (u, v) => (v < 0.5 ? (u < 0.5 ? RED : GREEN) : u < 0.5 ? BLUE : WHITE));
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
    for (const sampleCount of [1, 4]) {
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

  async 'the bounded pass draws the same pixels, also partly behind the camera and with coarse depth'(host) {
    let drawn = 0;
    for (const [format, near] of [
      ['depth32float', 0.05],
      ['depth16unorm', 0.05],
      ['depth16unorm', 0.0005],
    ]) {
      for (const [reversed, sampleCount] of [
        [false, 1],
        [true, 4],
      ]) {
        const lens = { ...LENSES['infinite far'], near };
        const scene = host.render(
          createCamera({ lens, reversed, eye: [0.5, 1.2, 3], target: [0, 0.4, -2] }),
          [groundQuad(), roof(0.6)],
          { format, sampleCount },
        );
        for (const [x, z, radius] of [
          [0.5, 3, 3],
          [2, 4, 4],
          [0, -2, 1],
          [-3, -5, 0.8],
          [0, 6, 1],
          [-2, 2, 2],
        ]) {
          const disc = { center: ground(x, z), radius };
          const [plain, full, bounded] = await Promise.all(
            [[], [disc], [{ ...disc, heightRange: [-1.8, 1.8] }]].map((discs) => host.drape(scene, discs)),
          );
          assert(full.equals(bounded), `${format}, near ${near}, reversed ${reversed}: disc at ${x}, ${z}`);
          drawn += Number(!full.equals(plain));
        }
      }
    }
    assert(drawn >= 20, `only ${drawn} discs were in view`);
  },

  async 'the bounded pass is scissored to a small box'(host) {
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad()]);
    const { setScissorRect } = GPURenderPassEncoder.prototype;
    const areas = [];
    GPURenderPassEncoder.prototype.setScissorRect = function (...box) {
      areas.push(box[2] * box[3]);
      setScissorRect.apply(this, box);
    };
    const disc = { center: onGround(camera, 40, 30).point, radius: 1 };
    await host.drape(scene, [disc, { ...disc, heightRange: [-1.8, 1.8] }]);
    GPURenderPassEncoder.prototype.setScissorRect = setScissorRect;
    assert(areas[0] === WIDTH * HEIGHT && areas[1] < areas[0] / 6, `scissored to ${areas}`);
  },
};
