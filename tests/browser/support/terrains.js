import { Heightfield } from '../../../src/heightfield/index.ts';
import { generateTerrain } from '../../../src/demo/model/terrain/generate.ts';

export function asciiGrid(name, columns, rows, heightAt, header = 'xllcenter 500000\nyllcenter 4000000\ncellsize 10') {
  const lines = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => heightAt(column, row)).join(' '),
  );
  const text = `ncols ${columns}\nnrows ${rows}\n${header}\nNODATA_value -9999\n${lines.join('\n')}\n`;
  return { name, mimeType: 'text/plain', buffer: Buffer.from(text) };
}

/** 1000 m square, rising 1 in 10 to the east. Along z = 500 runs a wall 20 m thick at its foot and 50 m high. */
export const planeAt = (x) => 100 + x / 10;
export const WALL_FILE = asciiGrid('wall.asc', 101, 101, (column, row) => planeAt(10 * column) + (row === 50 ? 50 : 0));
export const OVER_THE_WALL = '500,700,1250,0,-40,900';

/** Where a ray meets that plane, wall aside. */
export function onPlane({ origin, direction }) {
  const t = (planeAt(origin[0]) - origin[1]) / (direction[1] - direction[0] / 10);
  return origin.map((value, axis) => value + t * direction[axis]);
}

export const generatedField = () => new Heightfield(generateTerrain(1, 1025));
