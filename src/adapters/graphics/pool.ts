import type { Rectangle } from 'depthpick';
import { centresBetween, type Box, type Size } from '../../depth/depth-buffer.js';
import { flipped } from '../frame/area.js';

/** Two textures may take turns, and a frame may come in several tasks. */
const MOST_IDLE_FRAMES = 2;

/** A box of a texture, which is its holder's alone until it is given back. */
export interface Lease<Texture> {
  texture: Texture;
  /** Whether other parts of the texture were in use when it was taken. */
  isShared: boolean;
  giveBack(): void;
}

interface Entry<Texture> {
  texture: Texture;
  key: string;
  boxes: Set<Box>;
  isNew: boolean;
  isTaken: boolean;
  usedAt: number;
}

/** The texels that a part of a picture has, in a texture whose rows may run the other way. */
export function texelsOf(part: Rectangle, size: Size, isFlipped: boolean): Box {
  const [x, y, across, down] = isFlipped ? flipped(part, size.height) : part;
  return centresBetween([x, y], [x + across, y + down], size);
}

const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/**
 * Textures for copies of depth, by a key for their size and format. A copy lies where its view does, so the views of a
 * split screen share one texture.
 */
export class Pool<Texture> {
  readonly #destroy: (texture: Texture) => void;
  #entries: Entry<Texture>[] = [];
  /** The keys of the textures that the last few frames destroyed. One that is wanted again so soon is no new size. */
  #dropped: { key: string; frame: number }[] = [];

  constructor(destroy: (texture: Texture) => void) {
    this.#destroy = destroy;
  }

  get textures(): Texture[] {
    return this.#entries.map(({ texture }) => texture);
  }

  take(key: string, wanted: Box, create: () => Texture): Lease<Texture> {
    const fitting = this.#entries.filter(
      (one) => one.key === key && ![...one.boxes].some((box) => overlap(box, wanted)),
    );
    // The oldest, so that any surplus falls idle.
    const entry = fitting[0] ?? { texture: create(), key, boxes: new Set(), isNew: true, isTaken: true, usedAt: 0 };
    if (fitting.length === 0) this.#entries.push(entry);
    const [box, isShared] = [[...wanted] as Box, entry.boxes.size > 0];
    entry.boxes.add(box);
    entry.isTaken = true;
    return { texture: entry.texture, isShared, giveBack: () => void entry.boxes.delete(box) };
  }

  /** Destroys the textures that have lain idle, and at once those that a resize has left behind. */
  sweep(frame: number): void {
    const hasGrown = this.#entries.some(({ isNew, key }) => isNew && !this.#dropped.some((one) => one.key === key));
    for (const entry of this.#entries) {
      if ((entry.isTaken || entry.boxes.size > 0) && frame < Infinity) entry.usedAt = frame;
      entry.isNew = entry.isTaken = false;
    }
    const isCurrent = (key: string): boolean => this.#entries.some((one) => one.key === key && one.usedAt === frame);
    const spent = this.#entries.filter(
      ({ key, boxes, usedAt }) =>
        boxes.size === 0 && (frame - usedAt > MOST_IDLE_FRAMES || (hasGrown && !isCurrent(key))),
    );
    this.#entries = this.#entries.filter((entry) => !spent.includes(entry));
    const dropped = [...this.#dropped, ...spent.map(({ key }) => ({ key, frame }))];
    this.#dropped = dropped.filter((one) => frame - one.frame < MOST_IDLE_FRAMES);
    for (const { texture } of spent) this.#destroy(texture);
  }

  destroy(): void {
    for (const { texture } of this.#entries.splice(0)) this.#destroy(texture);
  }
}
