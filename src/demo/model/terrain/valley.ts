/** Where things stand in the generated valley, in metres, whatever the seed. */
export const VALLEY = {
  extent: 8192,
  lakeLevel: 0,
  /** The lake's middle line: x, z and half width. */
  lake: [
    [4650, 3500, 60],
    [4250, 4150, 260],
    [4480, 4800, 330],
    [4400, 5350, 130],
    [4700, 5900, 260],
    [5300, 6700, 330],
    [5200, 8300, 420],
  ],
  /** A wall of rock, two cells thick, that is part of the heightfield. */
  ridge: { west: 3300, east: 3900, z: 5760, height: 85 },
  bridge: { west: 4090, east: 4710, z: 5350, deck: 105 },
  towers: [
    { x: 3820, z: 5230, height: 230 },
    { x: 4980, z: 5050, height: 170 },
  ],
} as const;

/** Negative on the water. */
export function distanceToLake(x: number, z: number): number {
  let nearest = Infinity;
  for (let i = 1; i < VALLEY.lake.length; i++) {
    const [ax, az, aWidth] = VALLEY.lake[i - 1];
    const [bx, bz, bWidth] = VALLEY.lake[i];
    const dx = bx - ax;
    const dz = bz - az;
    const t = Math.min(1, Math.max(0, ((x - ax) * dx + (z - az) * dz) / (dx * dx + dz * dz)));
    const offX = x - ax - t * dx;
    const offZ = z - az - t * dz;
    nearest = Math.min(nearest, Math.sqrt(offX * offX + offZ * offZ) - aWidth - t * (bWidth - aWidth));
  }
  return nearest;
}
