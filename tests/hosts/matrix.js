import { assertClose, gap } from '../support/close.js';
import { createCamera, groundAt, groundQuad, HALF_SIDE, LENSES, onGround } from './camera.js';
import { assert, GREY, pixels, SKY } from './host.js';

const AXES = {
  format: ['depth16unorm', 'depth24plus', 'depth24plus-stencil8', 'depth32float', 'depth32float-stencil8'],
  sampleCount: [1, 4],
  reversed: [false, true],
  lens: Object.keys(LENSES),
  leftHanded: [false, true],
  origin: [
    [0, 0, 0],
    [3_700_000.3, 3_700_000.7, -3_700_000.1],
  ],
};

const RADIUS = 3;
const CENTER = [0.7, groundAt(0.7, -0.4), -0.4];
/** Half of pure red over the grey ground. */
const TINTED = [178.5, 51, 51, 255];

/** What the plane holds under each pixel, and how far the rasteriser may be from that. */
function expectations(camera, format) {
  const step = format === 'depth16unorm' ? 2 ** -16 : 2 ** -21;
  return [...pixels()].map(([x, y]) => {
    const { point, depth } = onGround(camera, x, y);
    const footprint = Math.max(
      gap(point, onGround(camera, x + 1, y).point),
      gap(point, onGround(camera, x, y + 1).point),
    );
    // Vertices snap to 1/16 pixel. Taking any one sample for the centre would be off by up to 3/8.
    const tolerance = footprint / 16 + 2 * step * camera.depthPerUnit(depth);
    const inset = HALF_SIDE - Math.max(Math.abs(point[0]), Math.abs(point[2]));
    const where = inset > 3 * footprint ? 'ground' : inset < -3 * footprint ? 'sky' : 'edge';
    return { x, y, point, footprint, tolerance, where, reach: Math.hypot(point[0] - CENTER[0], point[2] - CENTER[2]) };
  });
}

async function checkCase(host, { format, sampleCount, lens, ...rest }) {
  const camera = createCamera({ lens: LENSES[lens], ...rest });
  const inWorld = (point) => point.map((value, axis) => value + camera.origin[axis]);
  const scene = host.render(camera, [groundQuad()], { format, sampleCount });
  const expected = expectations(camera, format).filter(({ where }) => where !== 'edge');
  const probes = ['ground', 'sky'].flatMap((kind) => {
    const all = expected.filter(({ where }) => where === kind);
    return (kind === 'sky' ? [0.5] : [0, 0.2, 0.4, 0.6, 0.8, 0.999]).map(
      (share) => all[Math.floor(share * all.length)],
    );
  });
  const disc = { center: inWorld(CENTER), radius: RADIUS, color: [1, 0, 0, 0.5] };
  const heightRange = [-1.8, 1.8].map((height) => height + camera.origin[1]);
  const [colorAt, bounded, ...picks] = await Promise.all([
    host.drape(scene, [disc]),
    host.drape(scene, [{ ...disc, heightRange }]),
    ...probes.map(({ x, y }) => host.picker.pick(scene.depth, scene.projector, x + 0.4, y - 0.4)),
  ]);

  probes.forEach(({ x, y, where, point, tolerance }, i) => {
    if (where === 'sky') assert(picks[i] === null, `a pick on the sky at ${x}, ${y} found something`);
    else assertClose(picks[i]?.point, inWorld(point), tolerance, `pick at ${x}, ${y}`);
  });
  let tinted = 0;
  for (const { x, y, where, reach, footprint, tolerance } of expected) {
    if (where === 'sky' || reach > RADIUS + tolerance) {
      assertClose(colorAt(x, y), where === 'sky' ? SKY : GREY, 0, `outside the disc at ${x}, ${y}`);
    } else if (reach < RADIUS - 1.5 * footprint) {
      assertClose(colorAt(x, y), TINTED, 1, `inside the disc at ${x}, ${y}`);
      tinted++;
    }
  }
  assert(tinted > 300, `only ${tinted} pixels lie in the disc`);
  assert(colorAt.equals(bounded), 'the bounded pass drew other pixels');
}

/** Every combination of the axes. */
export async function runMatrix(host) {
  const cases = Object.entries(AXES)
    .reduce((rows, [name, values]) => rows.flatMap((row) => values.map((value) => ({ ...row, [name]: value }))), [{}])
    .filter(({ format }) => format !== 'depth32float-stencil8' || host.device.features.has(format));
  // Several at a time, since Firefox answers a read-back only ten times a second.
  for (let first = 0; first < cases.length; first += 20) {
    const named = (row) =>
      checkCase(host, row).catch((error) => assert(false, `${JSON.stringify(row)}: ${error.message}`));
    await Promise.all(cases.slice(first, first + 20).map(named));
  }
  const { features, limits } = host.device;
  const level = features.has('core-features-and-limits') ? 'core' : 'compatibility';
  return `${cases.length} cases on a ${level} device with ${limits.maxTextureDimension2D}-texel textures`;
}
