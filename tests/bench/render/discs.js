// The library's disc pass beside the classic shader, on the same depth.
import { DiscOverlay } from 'depthpick/webgpu';
import { pointUnder } from '../../../src/demo/model/camera/moves.ts';
import { compassLevels } from '../../../src/demo/renderer/compass-picture.ts';
import { createTextureOf } from '../../../src/demo/renderer/mipmaps.ts';
import { classicDisc } from '../../support/classic-disc.js';
import { seededRandom } from '../../support/random.js';
import { drawView } from '../../support/terrain-views.js';

/** What a coarse grid of pixels shows of the ground. */
function groundInView(view) {
  const points = [];
  for (let y = 4; y < view.height; y += 8)
    for (let x = 4; x < view.width; x += 8) points.push(pointUnder(view, [x, y]));
  return { points: points.filter(Boolean), pixels: points.length };
}

export function discPasses(device, view, pixel) {
  const { projector } = view;
  const { points, pixels } = groundInView(view);
  const center = pointUnder(view, pixel);
  const reaches = points.map(([x, , z]) => Math.hypot(x - center[0], z - center[2])).sort((a, b) => a - b);
  const disc = { center, radius: reaches[Math.round(0.05 * pixels)] };
  const random = seededRandom(1);
  // About 30 pixels across, wherever they are.
  const rings = Array.from({ length: 500 }, () => {
    const center = points[Math.floor(random(0, points.length))];
    const radius = 0.0173 * Math.hypot(...center.map((value, axis) => value - view.eye[axis]));
    return { center, radius, innerRadius: 0.8 * radius };
  });
  const banded = rings.map((ring) => ({ ...ring, heightBand: ring.radius }));
  const texture = createTextureOf(device, 'disc', compassLevels());

  const passes = {};
  for (const samples of [1, 4]) {
    const sampled = { ...view, settings: { ...view.settings, multisample: samples > 1 } };
    const { color, depth } = drawView(device, sampled);
    const overlay = new DiscOverlay(device, { format: color.format });
    const classic = classicDisc(device, color.format, samples);
    const shared = { target: color.createView(), depth, projector };
    const kinds = {
      classic: (encoder) => classic(encoder, { ...shared, ...disc, texture }),
      disc: (encoder) => overlay.draw(encoder, { ...shared, ...disc, texture }),
      cursor: (encoder) => overlay.draw(encoder, { ...shared, pixel, radius: disc.radius, texture }),
      angled: (encoder) => overlay.draw(encoder, { ...shared, pixel, radius: disc.radius, texture, maxAngle: 1 }),
      banded: (encoder) => overlay.drawMany(encoder, { ...shared, discs: banded }),
      rings: (encoder) => overlay.drawMany(encoder, { ...shared, discs: rings }),
    };
    for (const [kind, record] of Object.entries(kinds)) {
      passes[`${kind} ${samples}`] = async () => {
        const encoder = device.createCommandEncoder();
        record(encoder);
        device.queue.submit([encoder.finish()]);
        await device.queue.onSubmittedWorkDone();
      };
    }
  }
  return passes;
}
