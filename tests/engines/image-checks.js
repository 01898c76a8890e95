// Discs with an `image`.
import { assert } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { probes, ROUNDING } from './rig.js';

export function quarters() {
  const canvas = new OffscreenCanvas(8, 8);
  const pen = canvas.getContext('2d');
  ['#f00', '#0f0', '#00f', '#888'].forEach((color, i) => {
    pen.fillStyle = color;
    pen.fillRect(4 * (i & 1), 4 * (i >> 1), 4, 4);
  });
  return canvas;
}

/** A white cross. A canvas holds black where it is clear. */
function whiteIcon() {
  const canvas = new OffscreenCanvas(4, 4);
  const pen = Object.assign(canvas.getContext('2d'), { fillStyle: 'white' });
  pen.fillRect(1, 0, 2, 4);
  pen.fillRect(0, 1, 4, 2);
  return canvas;
}

/** An effect makes most engines blend in linear light. */
const noFringe = async (rig) => {
  const picking = rig.attach();
  const ground = { center: [0, 0, 0], radius: 50, color: [1, 1, 1, 1] };
  const icon = { center: [0, 0, 4], radius: 2.5, shape: 'square', image: whiteIcon() };
  const pictures = [];
  for (const discs of [[ground], [ground, icon], [ground, { ...icon, color: [0, 0, 1, 1] }]]) {
    picking.discs = discs;
    await rig.frame(picking);
    pictures.push((await rig.picture(picking)).data);
  }
  const [white, withIcon, withBlueIcon] = pictures;
  const changed = (data) => data.filter((byte, i) => Math.abs(byte - white[i]) > ROUNDING);
  assert(changed(withBlueIcon).length > 500, 'the icon doesn’t show');
  assert(changed(withIcon).length === 0, `a fringe, down to ${Math.min(...changed(withIcon))}`);
  assert(picking.inspect().bytesHeld >= 4 * (16 + 4 + 1), 'inspect() doesn’t count the image');
};

export const imageChecks = (on) => ({
  'an image reads the right way round': on({ effect: true }, async (rig, setup) => {
    const picking = rig.attach();
    // The top of the picture is up the screen, since the camera looks along −z.
    picking.discs = [{ center: [0, 0, 5], radius: 2.5, shape: 'square', image: quarters() }];
    await rig.frame(picking);
    const { at } = await rig.picture(picking);
    const seen = [...probes(rig, setup)].filter(
      ({ point }) =>
        point && [point[0], point[2] - 5].every((value) => Math.abs(Math.abs(value) - 1.25) < 0.8) && point[1] < 0.1,
    );
    assert(seen.length >= 4, `${seen.length} probes`);
    for (const { x, y, point } of seen) {
      const quarter = Number(point[0] > 0 !== Boolean(rig.leftHanded)) + 2 * Number(point[2] > 5);
      assertClose(
        at(x, y),
        [
          [255, 0, 0],
          [0, 255, 0],
          [0, 0, 255],
          [136, 136, 136],
        ][quarter],
        ROUNDING,
        `at ${point}`,
      );
    }
  }),

  'a white icon with clear corners leaves no fringe on white': on({}, noFringe),
  'a white icon leaves no fringe through an effect': on({ effect: true }, noFringe),
});
