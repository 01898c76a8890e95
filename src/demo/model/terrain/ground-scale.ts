import type { Vec3 } from 'depthpick';
import type { MapPlacement } from 'depthpick/io';

/** How a terrain's metres compare with those on the ground. A map in degrees or in Mercator stretches them. */
export interface GroundScale {
  /** Metres on the ground in one of the terrain's, along x and z, where z is this. */
  at(z: number): [number, number];
  /** The shortest level way between two points, in metres on the ground. */
  between(a: Vec3, b: Vec3): number;
  /** What lengths and areas are measured on, as a sentence. Empty where there is no choice. */
  words: string;
}

function wordsFor(map: Partial<MapPlacement> | null): string {
  if (!map) return '';
  if (!map.groundScale && map.unit !== 'degree') return 'Lengths and areas are on the map’s plane, in its own metres.';
  return 'Lengths and areas use one scale for the whole map, and are true only near its middle latitude.';
}

/** One scale everywhere. */
export function evenScale(map: Partial<MapPlacement> | null = null): GroundScale {
  const [x, z] = map?.groundScale ?? [1, 1];
  return {
    at: () => [x, z],
    between: (a, b) => Math.hypot((b[0] - a[0]) * x, (b[2] - a[2]) * z),
    words: wordsFor(map),
  };
}
