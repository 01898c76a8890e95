// Mercator and plate carrée maps, whose metres are not those of the ground.

export interface Cylinder {
  kind: 'mercator' | 'plate carrée';
  /** Map metres in a ground metre, along the equator. */
  scale: number;
  /** The northing of the equator, in the map's unit. */
  equator: number;
}

const cosine = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

export function cylinderOf(kind: Cylinder['kind'], { parallel = 0, scale = 1, equator = 0 } = {}): Cylinder {
  return { kind, scale: scale * cosine(parallel), equator };
}

/** All such systems in version 10.076 of the EPSG dataset. */
const BY_CODE: [number[], Cylinder][] = [
  [[3349, 3395, 3785, 3832, 3857], cylinderOf('mercator')],
  [[2934, 3000, 3001, 3002, 5329, 5330, 5331, 21100, 25700], cylinderOf('mercator', { scale: 0.997, equator: 9e5 })],
  [[3388], cylinderOf('mercator', { parallel: 42 })],
  [[3752, 3994], cylinderOf('mercator', { parallel: 41 })],
  [[5641], cylinderOf('mercator', { parallel: 2, equator: 1e7 })],
  [[3786, 4087, 4088, 32662, 32663], cylinderOf('plate carrée')],
];

export const cylinderOfSystem = (crs: string | null): Cylinder | undefined =>
  BY_CODE.find(([codes]) => codes.some((code) => crs === `EPSG:${code}`))?.[1];

/** Ground metres in a map metre, east and north, on a sphere. `north` is in map metres from the equator. */
export function groundScale({ kind, scale }: Cylinder, north: number, radius: number): [number, number] {
  if (kind === 'plate carrée') return [Math.cos(north / radius) / scale, 1];
  const both = 1 / Math.cosh(north / scale / radius) / scale;
  return [both, both];
}
