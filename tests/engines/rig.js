// What all checks share: an engine on a canvas, and its frame held against the engine's own CPU pick.
import { assert } from '../hosts/host.js';
import { assertClose, gap } from '../support/close.js';
import { VIEWPORT } from './scene.js';

export const [WIDTH, HEIGHT] = [192, 128];
/** A pixel that shows the floor, inside DISC. */
export const MIDDLE = [WIDTH / 2 + 0.5, HEIGHT / 2 + 10.5];
const CENTER = [1, 0, 3];
export const DISC = { center: CENTER, radius: 3.5, color: [1, 0.2, 0, 1] };
/** Lies on nothing but sky, so it must never show. */
const BEYOND = { center: [0, 0, 0], innerRadius: 14, radius: 500, color: [1, 0, 1, 1] };

/** What a check returns when it doesn't apply to an engine. */
export const skip = (reason) => ({ skipped: reason });

const toLinear = (byte) => (byte <= 10.31 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const toByte = (light) => 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

/** In bytes. The rigs' effects run all their passes, but are set too weak to move a colour by more than rounding does. */
export const ROUNDING = 2;

/** The messages of the errors that are reported from now on. */
export function watchReports() {
  const messages = [];
  addEventListener('error', ({ error }) => messages.push(error.message));
  return messages;
}

export async function withRig({ start }, setup, check) {
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
  document.body.replaceChildren(canvas);
  const rig = await start(canvas, setup);
  const resize = (width, height) => {
    rig.resize(width, height, setup.ratio ?? 1);
    canvas.style.cssText = `position: fixed; left: 10px; top: 20px; width: ${width}px; height: ${height}px`;
  };
  /** A canvas can be read only in the task that drew it. */
  const picture = async (picking) => {
    const draws = await rig.frame(picking);
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
    pen.drawImage(canvas, 0, 0);
    const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
    const at = (x, y) => [...data.subarray(4 * (Math.floor(y) * canvas.width + Math.floor(x))).subarray(0, 3)];
    return { draws, data, at };
  };
  const eventAt = (x, y, on = canvas) => {
    const { left, top, width, height } = on.getBoundingClientRect();
    return { clientX: left + (x / on.width) * width, clientY: top + (y / on.height) * height };
  };
  try {
    if (!setup.moved) resize(WIDTH, HEIGHT);
    const note = await check({ ...rig, canvas, resize, picture, eventAt });
    const error = rig.gl?.getError();
    assert(!error || error === rig.gl.CONTEXT_LOST_WEBGL, `GL error ${error}`);
    return note;
  } finally {
    await rig.dispose();
  }
}

/** Pixels well inside one flat face, or well clear of all. */
export function* probes({ canvas: { width, height }, cpuPick }, setup) {
  const [left, bottom, across, up] = setup.viewport || setup.scissor ? VIEWPORT : [0, 0, 1, 1];
  const margin = setup.halfSize || setup.jitter || setup.effect ? 3 : 1.5;
  for (let y = 3.5; y < height - 3; y += Math.round(height / 16)) {
    for (let x = 3.5; x < width - 3; x += Math.round(width / 20)) {
      const inset = Math.min(
        x - left * width,
        (left + across) * width - x,
        (1 - bottom) * height - y,
        y - (1 - bottom - up) * height,
      );
      if (inset < -2 && !setup.second) yield { x, y, point: null };
      if (inset < 3) continue;
      const at = (dx, dy) => cpuPick((x + dx * margin) / width, (y + dy * margin) / height);
      const [point, ...around] = [at(0, 0), at(-1, -1), at(1, -1), at(-1, 1), at(1, 1)];
      if (!point && around.every((other) => !other)) yield { x, y, point };
      const face =
        point && [0, 1, 2].find((axis) => around.every((other) => Math.abs(other?.[axis] - point[axis]) < 1e-3));
      if (face >= 0 && point) yield { x, y, point, face, footprint: gap(around[0], around[3]) / margin / 2 };
    }
  }
}

/** DISC's colour at a point. Some engines encode linear light by a plain power of 2.2, which isn't quite sRGB. */
export const discColorAt = (rig, point) =>
  [255, 51, 0].map((byte) =>
    rig.encodesByPower && rig.blendsLinearLight(point) ? 255 * toLinear(byte) ** (1 / 2.2) : byte,
  );

/** Tone mapping applies to a disc as to an unlit material, so the engine shows what comes of one in that colour. */
async function toneMappedDisc(rig, probes) {
  const restore = rig.tintFloor(DISC.color.slice(0, 3));
  const { at } = await rig.picture();
  restore();
  const { x, y } = probes.find(({ point }) => Math.abs(point?.[1]) < 1e-3);
  return at(x, y);
}

/** Picks that include the unit find it, and it hides what `behind` it is found by the others. */
async function checkIncluded(rig, picking, behind) {
  const hits = await picking.pickMany(
    behind.map(({ x, y }) => rig.eventAt(x, y)),
    { includeExcluded: true },
  );
  rig.lookThroughUnit(false);
  behind.forEach(({ footprint }, i) => {
    const cast = hits[i] && rig.cpuPick(hits[i].pixel[0] / rig.canvas.width, hits[i].pixel[1] / rig.canvas.height);
    assertClose(hits[i]?.point, cast, footprint, 'on the unit');
  });
  rig.lookThroughUnit(true);
}

/** What lies on a surface is visible, and what lies within the floor, away from its outline, is not. */
async function checkVisible(picking, all, setup) {
  const on = all.flatMap(({ point }) => (point ? [point] : []));
  // In the second view, which is narrow, half a unit is less than a pixel's change of depth.
  const floor = on.filter(([x, y, z]) => !setup.second && Math.abs(y) < 1e-3 && Math.hypot(x, z) < 6.5);
  const points = [...on, ...floor.map(([x, , z]) => [x, -0.5, z])];
  const wrong = (await picking.visible(points)).findIndex((isShown, i) => isShown !== i < on.length);
  assert(wrong < 0, `visible is wrong at ${points[wrong]}`);
}

/** With `excludes`, the box that stands in the disc is excluded. */
export async function checkFrame(rig, setup, picking, excludes = false) {
  picking.discs = [];
  if (excludes) picking.exclude = [rig.unit];
  const plain = await rig.picture(picking);
  const shownAt = new Map([...probes(rig, setup)].map((probe) => [`${probe.x} ${probe.y}`, probe]));
  rig.lookThroughUnit(excludes);
  const all = excludes ? [...probes(rig, setup)] : [...shownAt.values()];
  // Undefined beside the unit's edges.
  const isBehindUnit = ({ x, y, point }) => {
    const shown = shownAt.get(`${x} ${y}`);
    return shown && String(shown.point) !== String(point);
  };
  const events = all.map(({ x, y }) => rig.eventAt(x, y));
  const pickAll = () => picking.pickMany(events, { normal: true });
  const hits = await Promise.all(events.map((event) => picking.pick(event, { normal: true })));
  const hidden = await rig.readHidden();
  const toneMapped = rig.toneMapsDiscs && (await toneMappedDisc(rig, all));
  picking.discs = [DISC, BEYOND];
  // Temporal anti-aliasing takes a while to let a new colour in.
  for (let frame = 0; setup.jitter && frame < 20; frame++) await rig.frame(picking);
  const draped = await rig.picture(picking);
  assert(plain.draws === draped.draws, `the scene was drawn ${plain.draws} times, and ${draped.draws} with discs`);
  assert(
    (await rig.readHidden()).every((value, i) => value === hidden[i]),
    'a disc was painted into a target that isn’t shown',
  );
  const isHandle = ([red, green, blue]) => green > 200 && red + blue < 100;
  if (setup.handle) {
    const count = ({ data }) => data.filter((_, i) => i % 4 === 0 && isHandle(data.subarray(i, i + 3))).length;
    assert(count(plain) > 20 && count(draped) > 0.8 * count(plain), `${count(draped)} of the handle’s ${count(plain)}`);
  }

  let [worst, inside] = [0, 0];
  for (const results of [hits, await pickAll()]) {
    all.forEach(({ x, y, point, face, footprint }, i) => {
      const hit = results[i];
      if (!point) return assert(hit === null, `found ${hit?.point} at ${x}, ${y}`);
      assertClose(hit?.pixel, [x, y], setup.halfSize ? 1.01 : 0.8, 'pixel');
      const cast = rig.cpuPick(hit.pixel[0] / rig.canvas.width, hit.pixel[1] / rig.canvas.height);
      // Vertices snap to a sixteenth of a texel, and jitter moves the point along the surface.
      assertClose(hit.point, cast, footprint * (setup.jitter ? 1 : 0.15), `pick at ${x}, ${y}`);
      assertClose(hit.point[face], point[face], footprint * 0.1, `off the surface at ${x}, ${y}`);
      assertClose(Math.abs(hit.normal[face]), 1, 1e-3, `normal at ${x}, ${y}`);
      worst = Math.max(worst, gap(hit.point, cast));
    });
  }
  await checkVisible(picking, all, setup);
  const behind = all.filter((probe) => probe.point && isBehindUnit(probe));
  // Probes may all miss so small a box: in a viewport it is smaller still, and with an effect they keep off its edges.
  assert(
    setup.effect || setup.viewport || behind.length > 0 === excludes,
    `${behind.length} probes are behind the unit`,
  );
  if (excludes) await checkIncluded(rig, picking, behind);
  for (const probe of all) {
    const { x, y, point, footprint } = probe;
    const isNearHandle = [-2, 0, 2].some((dx) => [-2, 0, 2].some((dy) => isHandle(plain.at(x + dx, y + dy))));
    if (setup.unseen || isNearHandle || isBehindUnit(probe) === undefined) continue;
    const inset =
      point && !isBehindUnit(probe) ? DISC.radius - Math.hypot(point[0] - CENTER[0], point[2] - CENTER[2]) : -Infinity;
    // A picture of half the size has texels twice as wide, which the upscale then blurs.
    if (inset > (setup.halfSize ? 4 : 2) * footprint) {
      assertClose(draped.at(x, y), toneMapped || discColorAt(rig, point), ROUNDING, `in the disc at ${x}, ${y}`);
      inside++;
    } else if (!(inset > -3 * footprint)) {
      assertClose(
        draped.at(x, y),
        plain.at(x, y),
        setup.effect || setup.transparency ? ROUNDING : 0,
        `beside the disc at ${x}, ${y}`,
      );
    }
  }
  assert(
    (inside >= 3 || setup.unseen) && hits.filter(Boolean).length > 30,
    `${inside} probes in the disc, of ${hits.filter(Boolean).length}`,
  );
  if (!setup.jitter && !setup.unseen && !setup.handle && !setup.toneMapping) {
    picking.discs = [{ ...DISC, color: [0, 0, 0, 0.5] }];
    const dimmed = await rig.picture(picking);
    const coats = all.filter(({ point }) => point && Math.hypot(point[0] - CENTER[0], point[2] - CENTER[2]) < 2.5);
    for (const { x, y, point } of coats) {
      const ground = plain.at(x, y)[1];
      const half = rig.blendsLinearLight(point) ? toByte(toLinear(ground) / 2) : ground / 2;
      assertClose(dimmed.at(x, y)[1], half, ROUNDING, `one coat of half black at ${x}, ${y}`);
    }
  }
  rig.lookThroughUnit(false);
  return { plain, worst };
}

export async function drawFrames(rig, count, picking) {
  for (let frame = 0; frame < count; frame++) await rig.frame(picking);
}
