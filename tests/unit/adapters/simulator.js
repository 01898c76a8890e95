// A tiny engine and GPU in one, with the real core attached. Each pixel remembers which draw owns it and what has been
// draped on it. That is the oracle: it is kept as the pixels are drawn, and knows nothing of renders or records.
import { vi } from 'vitest';
import { Attachment } from '../../../src/adapters/core/attachment.ts';
import { IS_COVERED, IS_HIDDEN } from '../../../src/depth/visibility.ts';

vi.mock('depthpick', async (original) => ({
  ...(await original()),
  pixelMapper:
    () =>
    ({ clientX, clientY }) => [clientX, clientY],
}));

export const [WIDTH, HEIGHT] = [12, 8];
export const ALL = [0, 0, WIDTH, HEIGHT];
export const [LEFT, RIGHT] = [0, 6].map((x) => [x, 0, 6, HEIGHT]);

const BLANK = { owner: null, coats: 0 };
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const FLIP_Z = IDENTITY.with(10, -1);
const STATES = {
  mesh: { testsDepth: true, writesDepth: true },
  glass: { testsDepth: true, writesDepth: false },
  label: { testsDepth: false, writesDepth: false },
};

export function* pixelsIn({ width, height }, ...boxes) {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const isInside = boxes.every(
        (box) => !box || (x >= box[0] && y >= box[1] && x < box[0] + box[2] && y < box[1] + box[3]),
      );
      if (isInside) yield { x, y, i: y * width + x };
    }
  }
}

/** Cameras stand 100 apart, so a point tells whose matrices it was made with. */
export const cameraAt = (place) => ({ place, view: IDENTITY.with(12, -100 * place) });

/** On 'webgl' reading depth copies it, and the browser clears the canvas's. On 'webgpu' it is read where it is. */
export class Simulator {
  reports = [];
  requestedFrames = 0;
  dispatches = 0;
  /** The copies of depth that are yet to be released. */
  copies = new Set();
  #objects = 0;

  /** With `only`, other cameras are not ours. */
  constructor(api, { only, preserve = false, pass, fragile = false } = {}) {
    Object.assign(this, { api, only, preserve });
    this.timeline = { currentTime: 0 };
    vi.stubGlobal('document', { timeline: this.timeline });
    vi.stubGlobal('reportError', ({ message }) => this.reports.push(message));
    this.page = new EventTarget();
    const element = {
      width: WIDTH,
      height: HEIGHT,
      isConnected: true,
      ownerDocument: { defaultView: this.page },
      getBoundingClientRect: () => ({}),
    };
    this.canvas = this.target({ color: element, leadsToCanvas: true });
    const requestFrame = () => (this.requestedFrames++, this.onRequest?.());
    const attachment = new Attachment({
      canvas: element,
      hasDrawn: false,
      requestFrame,
      hierarchy: {
        takes: 'an object',
        isObject: (value) => typeof value === 'object',
        parentOf: ({ parent }) => parent,
      },
      namedPass: () => pass?.()?.color,
    });
    attachment.recorder.browser = {
      preservesCanvas: preserve,
      ownsDepth: () => api === 'webgl',
      hasFragileDepth: () => fragile,
    };
    Object.assign(this, { attachment, recorder: attachment.recorder, picking: attachment.picking });
  }

  target({ width = WIDTH, height = HEIGHT, color = {}, ...rest } = {}) {
    const target = { width, height, color, depth: { values: Array(width * height).fill(1) }, ...rest };
    color.pixels = Array(width * height).fill(BLANK);
    const readDepth = () =>
      this.#depthOf(target, this.api === 'webgl' ? [...target.depth.values] : target.depth.values);
    return Object.assign(target, { buffers: () => ({ readDepth, drape: (drape) => this.#drape(target, drape) }) });
  }

  async frame(draw) {
    this.timeline.currentTime++;
    if (!this.preserve) this.canvas.color.pixels.fill(BLANK);
    if (!this.preserve && this.api === 'webgl') this.canvas.depth.values.fill(1);
    this.#objects = 0;
    draw();
    await Promise.resolve();
  }

  clear(target, { color = true, depth = true, scissor } = {}) {
    this.recorder.clear(target, color, depth, scissor);
    for (const { i } of pixelsIn(target, scissor)) {
      if (color) target.color.pixels[i] = BLANK;
      if (depth) target.depth.values[i] = 1;
    }
  }

  /**
   * A draw is `{ kind, box, z }`, of the kind 'mesh', 'glass', 'label', 'sky' or 'shell', and may be `isExcluded` or
   * have `blends`. With no camera, it is another scene's.
   */
  render(target, camera, draws, { viewport = [0, 0, target.width, target.height], scissor, auxiliary } = {}) {
    const owner = !camera ? 'other scene' : (this.only ?? camera) === camera ? 'ours' : 'other camera';
    const view = {
      owner,
      camera,
      lens: { view: camera?.view ?? [], projection: FLIP_Z },
      viewport,
      scissor,
      auxiliary,
    };
    const { pixels } = target.color;
    this.recorder.beginView(target, view);
    for (const { i } of pixelsIn(target, viewport, scissor)) pixels[i] = { ...pixels[i], isUnderView: true };
    for (const { kind = 'mesh', box, z, id = this.#objects++, reads = [], isExcluded, blends } of draws) {
      const state = {
        ...(STATES[kind] ?? STATES.mesh),
        coverage: kind === 'shell' ? 'writes no color' : blends ? 'blends' : 'replaces',
      };
      const is = STATES[kind] ? undefined : kind;
      this.recorder.draw(target, view, state, {
        id,
        is,
        isExcluded,
        forEachRead: (visit) => reads.forEach(({ color }) => visit(color)),
      });
      if (kind === 'label' || isExcluded) target.labelledIn = this.timeline.currentTime;
      if (kind === 'mesh' || kind === 'glass') this.#noteSandwiched(pixels);
      const isLate = target.labelledIn === this.timeline.currentTime;
      for (const { i } of pixelsIn(target, viewport, scissor, box)) {
        if (state.testsDepth && z > target.depth?.values[i]) continue;
        if (state.writesDepth && target.depth) target.depth.values[i] = z;
        if (kind === 'sky') pixels[i] = BLANK;
        else if (isExcluded) {
          const excluded = kind === 'mesh' ? { camera, z, isOurs: owner === 'ours' } : pixels[i].excluded;
          pixels[i] = { ...pixels[i], coats: 0, cursor: false, isCovered: true, excluded };
        } else if (kind === 'mesh' && camera)
          pixels[i] = { owner: { camera, z, isOurs: owner === 'ours', isLate }, coats: 0 };
        // Picks look through these, and discs lie under them.
        else if (kind === 'label' || kind === 'mesh')
          pixels[i] = { ...pixels[i], coats: 0, cursor: false, isCovered: true };
      }
    }
    this.recorder.endPass(target.color);
  }

  /** Shows its first source. Any others only add light, so discs in them count as coats too. */
  effect(
    target,
    sources,
    { viewport = [0, 0, target.width, target.height], scissor, coverage = 'replaces', writesDepth = false } = {},
  ) {
    this.recorder.effect(target, {
      reads: sources.map(({ color }) => color),
      viewport,
      scissor,
      coverage,
      writesDepth,
    });
    for (const { x, y, i } of pixelsIn(target, viewport, scissor)) {
      const [first, ...others] = sources.map(({ width, height, color }) => {
        const [column, row] = [
          ((x + 0.5 - viewport[0]) * width) / viewport[2],
          ((y + 0.5 - viewport[1]) * height) / viewport[3],
        ];
        return color.pixels[Math.floor(row) * width + Math.floor(column)];
      });
      if (coverage === 'replaces')
        target.color.pixels[i] = { ...first, coats: others.reduce((sum, { coats }) => sum + coats, first.coats) };
      if (writesDepth) target.depth.values[i] = 0;
    }
  }

  /** Draws into one target and passes the picture to and fro, as an EffectComposer does. Returns what draws a frame. */
  composer({ width, effects = 0, swaps = true } = {}) {
    const targets = [this.target({ width }), this.target({ width })];
    return (drawScene, output) => {
      drawScene(targets[0]);
      for (let i = 0; i < effects; i++) {
        this.effect(targets[1], [targets[0]], { writesDepth: true });
        targets.reverse();
      }
      this.effect(this.canvas, [targets[0]], output);
      if (swaps) targets.reverse();
    };
  }

  /** What the library says is at a pixel, in the terms of `truthAt`. */
  async pick(x, y, options) {
    const hit = await this.picking.pick({ clientX: x + 0.5, clientY: y + 0.5 }, options);
    return hit && { place: Math.round(hit.point[0] / 100) + 0, z: hit.depth };
  }

  truthAt(x, y, { includeExcluded } = {}) {
    const pixel = this.canvas.color.pixels[y * WIDTH + x];
    const owner = (includeExcluded && pixel.excluded) || pixel.owner;
    return owner?.isOurs ? { place: owner.camera.place, z: owner.z } : null;
  }

  /** The one case in which discs may lie over a label: it covers a surface that came after a label, and more surfaces follow. */
  #noteSandwiched(pixels) {
    pixels.forEach(
      (pixel, i) => pixel.isCovered && pixel.owner?.isLate && (pixels[i] = { ...pixel, isSandwiched: true }),
    );
  }

  /** `seen` is the buffer as it was when this was sifted from it. */
  #depthOf(target, values, seen) {
    const isLive = values === target.depth.values;
    const checked = () => (isLive || this.copies.has(depth) ? values : assertUnreachable('a released copy was read'));
    const surfaceAt = (x, y) => {
      const z = checked()[Math.floor(y) * target.width + Math.floor(x)];
      return z > 0 && z < 1 && z;
    };
    const depth = {
      isLive,
      checked,
      seen,
      release: () => isLive || this.copies.delete(depth) || assertUnreachable('a copy was released twice'),
      sift: (how, earlier) => {
        const sifted = checked().map((z, i) => {
          const isKept = earlier && (earlier.seen[i] === z || how === 'skip');
          if (how === 'mask') return Number(!isKept);
          return isKept ? earlier.checked()[i] : how === 'add' ? z : 1;
        });
        return this.#depthOf(target, sifted, [...values]);
      },
      pick: async (projector, places) => {
        this.dispatches++;
        const picks = Array.from({ length: places.length / 2 }, (_, i) => {
          const [x, y] = places.slice(2 * i);
          const z = surfaceAt(x, y);
          return z ? { point: projector.screenToWorld(x, y, z), depth: z, pixel: [x, y] } : null;
        });
        await this.delay?.();
        return picks;
      },
      findOccluders: async (_projector, points) => {
        this.dispatches++;
        return Uint8Array.from({ length: points.length / 3 }, (_, i) => {
          const [x, y, nearness] = points.subarray(3 * i);
          const z = surfaceAt(x, y);
          return z ? IS_COVERED + (1 - z > nearness + 1e-9 ? IS_HIDDEN : 0) : 0;
        });
      },
    };
    if (!isLive) this.copies.add(depth);
    return depth;
  }

  /** A disc with a centre covers every surface, and one with a pixel that pixel alone. */
  #drape(target, { depth, mask, projector, discs: source }) {
    const discs = [];
    source(({ atPixel, place }) => discs.push(atPixel ? { pixel: [...place] } : { center: true }));
    const { pixels } = target.color;
    for (const { x, y, i } of pixelsIn(target, projector.viewport)) {
      const z = depth.checked()[i];
      if (!(z > 0 && z < 1) || mask?.checked()[i] === 0) continue;
      const cursor = pixels[i].cursor || discs.some(({ pixel }) => pixel?.[0] === x + 0.5 && pixel[1] === y + 0.5);
      pixels[i] = { ...pixels[i], coats: pixels[i].coats + discs.filter(({ center }) => center).length, cursor };
    }
  }
}

function assertUnreachable(message) {
  throw new Error(message);
}

/** Every way in which picks differ from the pixels' owners, as text. */
export async function wrongPicks(gpu, options) {
  const wrong = [];
  for (const { x, y } of pixelsIn(gpu.canvas)) {
    const [found, truth] = [await gpu.pick(x, y, options).catch(String), gpu.truthAt(x, y, options)].map((one) =>
      JSON.stringify(one),
    );
    if (found !== truth) wrong.push(`${x}, ${y}: ${found}, not ${truth}`);
  }
  return wrong;
}

export const discsWith = ([x, y]) => [
  { center: [0, 0, 0], radius: 1 },
  { pixel: [x + 0.5, y + 0.5], radius: 1 },
];

/** The same for `discsWith(pointer)`: one coat on each of our surfaces in view, and the cursor at its pixel alone. */
export function wrongDrapes(gpu, pointer) {
  return [...pixelsIn(gpu.canvas)].flatMap(({ x, y, i }) => {
    const { owner, coats, cursor, isCovered, isSandwiched, isUnderView } = gpu.canvas.color.pixels[i];
    const isDraped = Boolean(owner?.isOurs) && !isCovered;
    if (isSandwiched && coats <= 1) return [];
    if (coats !== Number(isDraped)) return `${x}, ${y}: ${coats} coats`;
    const hasPointer = x === pointer[0] && y === pointer[1];
    // Under a later view, the cursor may be that one's.
    return (hasPointer && isUnderView) || Boolean(cursor) === (hasPointer && isDraped)
      ? []
      : `${x}, ${y}: cursor ${cursor}`;
  });
}
