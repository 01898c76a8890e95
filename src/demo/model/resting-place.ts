import type { Pixel } from './camera/moves.js';
import { viewOf } from './camera/view.js';
import type { Spot, World } from './state.js';
import { castScene } from './terrain/terrain.js';

/** A part of the view that something lies over, in its pixels. */
export interface Cover {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** From the cursor to any cover, as shares of the view's width: at a place that the user chose, and at one of ours. */
const [LEAST_ROOM, ROOM] = [0.025, 0.1];
const STEPS = 24;

/** On the generated shore, where the disc shows well; else above the sheet that a phone's panels open in. */
export function homeSpot({ terrain, width, height }: World): Spot {
  return terrain.source?.kind !== 'file' && width > height ? [0.47, 0.745] : [0.56, 0.52];
}

/** Ground that can be seen: the latest such of the pointer's stops, or else the nearest to the home spot. */
export function restingPlace(world: World, stops: Pixel[], covers: Cover[]): Pixel {
  const { terrain, width, height } = world;
  const { projector } = viewOf(world);
  const isGround = ([x, y]: Pixel): boolean =>
    x >= 0 &&
    y >= 0 &&
    x < width &&
    y < height &&
    castScene(terrain, projector.ray(Math.floor(x) + 0.5, Math.floor(y) + 0.5)) < Infinity;
  // A disc on the ground is about twice as wide as it is high.
  const isClear = ([x, y]: Pixel, room: number): boolean =>
    covers.every(
      ({ left, top, right, bottom }) => Math.max(left - x, x - right, 2 * (top - y), 2 * (y - bottom)) > room * width,
    );
  const shows = (pixel: Pixel): boolean => isClear(pixel, LEAST_ROOM) && isGround(pixel);
  // Not on the skyline, where the disc would be seen edge on.
  const showsWell = ([x, y]: Pixel): boolean =>
    isClear([x, y], ROOM) && isGround([x, y]) && isGround([x, y - height / STEPS]);

  const [u, v] = homeSpot(world);
  const home: Pixel = [u * width, v * height];
  const nearest = (): Pixel | undefined => {
    const gapOf = ([x, y]: Pixel): number => Math.hypot(x - home[0], y - home[1]);
    const grid = Array.from({ length: STEPS * STEPS }, (_, i): Pixel => [
      (((i % STEPS) + 0.5) * width) / STEPS,
      ((Math.floor(i / STEPS) + 0.5) * height) / STEPS,
    ]).sort((a, b) => gapOf(a) - gapOf(b));
    return grid.find(showsWell) ?? grid.find(shows);
  };
  return stops.findLast(shows) ?? (showsWell(home) ? home : (nearest() ?? home));
}
