// Multisampled depth is moved to the pixel's centre, which is right on a surface and must not lead off a wire.
import { vec3d } from 'wgpu-matrix';
import { assertClose, gap } from '../support/close.js';
import { seededRandom } from '../support/random.js';
import { card, createCamera, groundQuad, LENSES, onGround } from './camera.js';
import { assert, pixels } from './host.js';

const STORAGE = { format: 'depth24plus', sampleCount: 4 };
const pickAll = (host, { depth, projector }, all) =>
  Promise.all(all.map((pixel) => host.picker.pick(depth, projector, ...pixel)));

/** A wire is a pixel wide, and runs between two places in the frame at one view depth. */
function quadOf(camera, { from, to, depth }) {
  const [dx, dy] = [0, 1].map((axis) => (0.5 * (to[axis] - from[axis])) / gap(from, to));
  const corner = ([x, y], side) => camera.pointAt(x - side * dy, y + side * dx, depth);
  return [corner(from, -1), corner(from, 1), corner(to, 1), corner(to, -1)];
}

export const thinChecks = {
  async 'among multisampled wires and points, picks and discs stay out of the air between'(host) {
    // Unevenly spaced: three in a row at even steps are a slope to any eye.
    const depths = [8, 9, 12];
    const random = seededRandom(1);
    const wires = Array.from({ length: 150 }, (_, i) => {
      const from = [random(30, 66), random(20, 44)];
      const reach = i < 45 ? 20 : 0.7;
      return { from, to: from.map((at) => at + random(-reach, reach)), depth: depths[i % 3] };
    });
    for (const options of [{}, { lens: LENSES.orthographic, reversed: true }]) {
      const camera = createCamera(options);
      const quads = wires.map((wire) => quadOf(camera, wire));
      const scene = host.render(camera, quads, STORAGE);
      const all = [...pixels()].filter(([x, y]) => x > 30 && x < 66 && y > 20 && y < 44);
      const hits = (await pickAll(host, scene, all)).filter(Boolean);
      // Of 864 pixels. WebGL's copy holds one sample of each, and so finds fewer than WebGPU.
      assert(hits.length > 300, `only ${hits.length} hits`);
      for (const { point, pixel } of hits) {
        const depth = vec3d.dot(vec3d.subtract(point, camera.pointAt(...pixel, 0)), camera.forward);
        const pixelWidth = gap(camera.pointAt(0, 0, depth), camera.pointAt(1, 0, depth));
        const off = Math.min(...depths.map((each) => Math.abs(depth - each))) / pixelWidth;
        assertClose(off, 0, 0.5, `pixels from a wire's depth at ${pixel}`);
      }
      const between = [8.5, 10.5].map((depth, i) => {
        const heightBand = [0.4, 1.4][i];
        return { center: camera.pointAt(48, 32, depth), radius: 50, axis: camera.forward, heightBand };
      });
      const [plain, draped] = await Promise.all([host.drape(scene, []), host.drape(scene, [{ discs: between }])]);
      assertClose(draped.differenceFrom(plain), 0, 0, 'a disc between the wires');
    }
  },

  async 'multisampled ground at a grazing angle is exact beside silhouettes and in corners'(host) {
    const camera = createCamera({ eye: [0, 1.5, 10] });
    // Bars that leave windows of 5×3 pixels.
    const bars = [0, 1, 2, 3].flatMap((i) => [
      card(camera, [36 + 7 * i, 30, 38 + 7 * i, 45], 3),
      card(camera, [36, 30 + 5 * i, 59, 32 + 5 * i], 3),
    ]);
    const scene = host.render(camera, [groundQuad(30), ...bars], STORAGE);
    const all = [...pixels()].filter(([x, y]) => x > 38 && x < 57 && y > 32 && y < 45);
    const open = all.filter(([x, y]) => (x - 36) % 7 > 2 && (y - 30) % 5 > 2);
    const center = onGround(camera, 48, 39).point;
    const heightBand = 0.012;
    const [colorAt, hits] = await Promise.all([
      host.drape(scene, [{ center, radius: 50, axis: [-0.2, 1, 0.1], heightBand, color: [1, 0, 0, 1] }]),
      pickAll(host, scene, open),
    ]);
    open.forEach(([x, y], i) => {
      const { point } = onGround(camera, x, y);
      assertClose(hits[i]?.point, point, gap(point, onGround(camera, x, y + 1).point) / 16, `pick at ${x}, ${y}`);
      // A disc's slope is from four neighbours. Where depth turns back at a bar it has none, and stays at its sample.
      const isInner = [2.5, 6.5].every((edge) => (x - 36) % 7 !== edge) && (y - 30) % 5 > 3;
      if (isInner) assertClose(colorAt(x, y), [255, 0, 0, 255], 0, `disc at ${x}, ${y}`);
    });
  },
};
