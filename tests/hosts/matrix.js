import { assertClose, gap } from '../support/close.js';
import {
  createCamera,
  degreesBetween,
  GROUND_NORMAL,
  groundAt,
  groundQuad,
  HALF_SIDE,
  LENSES,
  onGround,
} from './camera.js';
import { assert, combinations, GREY, pixels, SKY } from './host.js';

export const FAR_OFF = [3_700_000.3, 3_700_000.7, -3_700_000.1];

export const CAMERAS = combinations({
  format: ['depth16unorm', 'depth24plus', 'depth24plus-stencil8', 'depth32float', 'depth32float-stencil8'],
  sampleCount: [1, 4],
  reversed: [false, true],
  lens: Object.keys(LENSES),
  leftHanded: [false, true],
  origin: [[0, 0, 0], FAR_OFF],
});

export const RENDERERS = combinations({
  stored: [
    { format: 'depth24plus' },
    { format: 'depth32float', sampleCount: 4 },
    { format: 'r32float' },
    { format: 'depth32float', layer: 2 },
    { format: 'r32float', layer: 1 },
  ],
  scale: [1, 0.5, 0.75, 2],
  flipY: [false, true],
  viewport: [undefined, [24, 8, 64, 48]],
  logDepth: [undefined, { near: 0.1, far: 1e6 }, { far: 1e9 }],
  reversed: [false, true],
}).map(({ stored, ...rest }, i) => ({ ...stored, ...rest, lens: 'off-centre', origin: i % 7 ? undefined : FAR_OFF }));

/** Behind the ground lies the cleared value, a sky on the far plane, or another layer just beyond the range. */
export const RANGES = combinations({
  stored: [{ format: 'depth16unorm' }, { format: 'depth24plus', sampleCount: 4 }, { format: 'depth32float' }],
  depthRange: [
    [0, 0.99],
    [0.3, 1],
    [0.13, 0.71],
  ],
  reversed: [false, true],
  seen: [{ lens: 'infinite far' }, { lens: 'orthographic' }, { lens: 'perspective', logDepth: { far: 300 } }],
  behind: ['cleared', 'sky', 'layer'],
}).map(({ stored, seen, behind, ...rest }) => {
  const [min, max] = rest.depthRange;
  const sky = { sky: [min, max], layer: [0.99 * min, Math.min(max + 0.005, 1)] }[behind];
  return { ...stored, ...seen, ...rest, layers: sky && [{ depthRange: sky }] };
});

export const ON_CANVAS = combinations({
  lens: ['off-centre'],
  viewport: [undefined, [24, 8, 64, 48]],
  logDepth: [undefined, { far: 1e9 }],
  reversed: [false, true],
  depthRange: [undefined, [0.01, 0.99]],
});

const RADIUS = 3;
const CENTER = [0.7, groundAt(0.7, -0.4), -0.4];
/** Half of pure red over the grey ground. */
const TINTED = [178.5, 51, 51, 255];

/** What the plane holds at a place in the frame, and how far the rasteriser may be from that. */
function expectation(camera, { format, scale = 1 }, x, y) {
  const { point, depth } = onGround(camera, x, y);
  const footprint = Math.max(
    gap(point, onGround(camera, x + 1, y).point),
    gap(point, onGround(camera, x, y + 1).point),
  );
  // Vertices snap to 1/16 texel. Taking any one sample for the centre would be off by up to 3/8.
  const step = format === 'depth16unorm' ? 2 ** -16 : 2 ** -21;
  const tolerance = footprint / scale / 16 + 2 * step * camera.depthPerUnit(depth);
  const inset = (HALF_SIDE - Math.max(Math.abs(point[0]), Math.abs(point[2]))) / footprint;
  const [left, top, width, height] = camera.options.viewport ?? [0, 0, Infinity, Infinity];
  const isBeside = x < left || y < top || x > left + width || y > top + height;
  const where = isBeside ? 'beside' : inset > 3 ? 'ground' : inset < -3 ? 'sky' : 'edge';
  return { x, y, point, footprint, tolerance, where, reach: Math.hypot(point[0] - CENTER[0], point[2] - CENTER[2]) };
}

async function checkCase(host, row) {
  const camera = createCamera({ ...row, lens: LENSES[row.lens] });
  const inWorld = (point) => point.map((value, axis) => value + camera.origin[axis]);
  const scene = host.render(camera, [groundQuad()], row);
  const expected = [...pixels()]
    .map(([x, y]) => expectation(camera, row, x, y))
    .filter(({ where }) => where !== 'edge');
  const probes = Object.entries({ ground: [0, 0.2, 0.4, 0.6, 0.8, 0.999], sky: [0.5], beside: [0.5] })
    .flatMap(([kind, shares]) => {
      const all = expected.filter(({ where }) => where === kind);
      return shares.map((share) => all[Math.floor(share * all.length)]);
    })
    .filter(Boolean);
  const [colorAt, ...picks] = await Promise.all([
    host.drape(scene, [{ center: inWorld(CENTER), radius: RADIUS, color: [1, 0, 0, 0.5] }]),
    ...probes.map(({ x, y }) => host.picker.pick(scene.depth, scene.projector, x + 0.4, y - 0.4, { normal: true })),
  ]);

  probes.forEach(({ x, y, where }, i) => {
    if (where !== 'ground') return assert(picks[i] === null, `a pick on the ${where} at ${x}, ${y} found something`);
    const { scale = 1 } = row;
    const pixel = [x + 0.4, y - 0.4].map((at) => (Math.floor(at * scale) + 0.5) / scale);
    const { point, tolerance } = expectation(camera, row, ...pixel);
    assertClose(picks[i]?.pixel, pixel, 1e-9, `pixel at ${x}, ${y}`);
    assertClose(picks[i].point, inWorld(point), tolerance, `pick at ${x}, ${y}`);
    assertClose(degreesBetween(picks[i].normal, GROUND_NORMAL), 0, 1, `normal at ${x}, ${y}`);
  });
  let tinted = 0;
  for (const { x, y, where, reach, footprint, tolerance } of expected) {
    if (where !== 'ground' || reach > RADIUS + tolerance) {
      assertClose(colorAt(x, y), where === 'ground' ? GREY : SKY, 0, `outside the disc at ${x}, ${y}`);
    } else if (reach < RADIUS - 1.5 * footprint) {
      assertClose(colorAt(x, y), TINTED, 1, `inside the disc at ${x}, ${y}`);
      tinted++;
    }
  }
  // The count comes from the camera alone, and shows that the loop checked something. A viewport has the fewest, 344.
  assert(tinted > 300, `only ${tinted} pixels lie in the disc`);

  const { x, y } = probes[3];
  const style = { radius: RADIUS, color: [1, 0, 0, 0.5] };
  const [byPixel, byPick] = await Promise.all([
    host.drape(scene, [{ ...style, pixel: [x + 0.4, y - 0.4] }]),
    host.drape(scene, [{ ...style, center: picks[3].point }]),
  ]);
  assertClose(byPixel.differenceFrom(byPick), 0, 2, 'a disc by its pixel');
}

export const runMatrix = (rows) => async (host) => {
  const cases = rows.filter(
    ({ format }) => format !== 'depth32float-stencil8' || host.gl || host.device.features.has(format),
  );
  // Several at a time, since Firefox answers a read-back only ten times a second.
  for (let first = 0; first < cases.length; first += 20) {
    const named = (row) =>
      checkCase(host, row).catch((error) => assert(false, `${JSON.stringify(row)}: ${error.message}`));
    await Promise.all(cases.slice(first, first + 20).map(named));
  }
  if (host.gl) return `${cases.length} cases`;
  const { features, limits } = host.device;
  const level = features.has('core-features-and-limits') ? 'core' : 'compatibility';
  return `${cases.length} cases on a ${level} device with ${limits.maxTextureDimension2D}-texel textures`;
};
