import { existsSync, readFileSync } from 'node:fs';
import { fromArrayBuffer, writeArrayBuffer } from 'geotiff';
import { seededRandom } from '../support/random.js';
import { sized } from './size.js';

const EXTENT = 16_384;
const RELIEF = 2000;
const MACKAY = new URL('../../../shared/terrain/mackay_idaho_f32_deflate_utm.tif', import.meta.url);

/**
 * Mountains 16 km across with 2 km of relief, by midpoint displacement. `size` is 2ⁿ + 1; a larger one is the same
 * landscape with finer detail. High ground is rougher than the valleys, as in eroded terrain.
 */
export function generateTerrain(size) {
  const between = seededRandom(7);
  const heights = new Float32Array(size * size);
  const last = size - 1;
  let amplitude = 0.5;
  for (let r = 0; r <= last; r += last / 4) {
    for (let c = 0; c <= last; c += last / 4) heights[r * size + c] = between(0.1, 0.9);
  }
  for (let half = last / 8; half >= 1; half /= 2) {
    amplitude *= 0.55;
    for (let r = 0; r <= last; r += half) {
      const down = (r / half) % 2 ? half * size : 0;
      for (let c = 0; c <= last; c += half) {
        const across = (c / half) % 2 ? half : 0;
        if (!down && !across) continue;
        const i = r * size + c;
        const north = heights[i - down - across] + heights[i - down + across];
        const south = heights[i + down - across] + heights[i + down + across];
        heights[i] = (north + south) / 4 + between(-amplitude, amplitude);
      }
    }
  }
  // Squaring flattens the valleys and sharpens the peaks.
  const low = heights.reduce((a, b) => Math.min(a, b));
  const high = heights.reduce((a, b) => Math.max(a, b));
  for (let i = 0; i < heights.length; i++) heights[i] = RELIEF * ((heights[i] - low) / (high - low)) ** 2;
  return { name: `generated ${size}²`, heights, columns: size, rows: size, cellSize: [EXTENT / last, EXTENT / last] };
}

function mackayFile() {
  if (existsSync(MACKAY)) return { name: 'Mackay', bytes: new Uint8Array(readFileSync(MACKAY)) };
  console.log('The figures on real terrain are skipped: its file is not in ../shared/terrain.');
  return null;
}

function generatedFile() {
  const { heights, columns, rows, cellSize } = generateTerrain(65);
  const tiff = writeArrayBuffer(heights, {
    width: columns,
    height: rows,
    ModelPixelScale: [...cellSize, 0],
    ModelTiepoint: [0, 0, 0, 500_000, 4_000_000, 0],
    GTModelTypeGeoKey: 1,
    ProjectedCSTypeGeoKey: 32612,
  });
  return { name: 'Generated file', bytes: new Uint8Array(tiff) };
}

/** A GeoTIFF's `name` and `bytes`: real terrain, or generated in a tiny run. Without the file, reports a skip and is null. */
export const terrainFile = sized(mackayFile, generatedFile);

/** Such a file in the shape that `generateTerrain` returns. */
export async function decodeTerrain({ name, bytes }) {
  const image = await (await fromArrayBuffer(bytes.buffer)).getImage();
  const [heights] = await image.readRasters();
  const [columns, rows] = [image.getWidth(), image.getHeight()];
  const cellSize = image.getResolution().slice(0, 2).map(Math.abs);
  return { name: `${name} ${columns}×${rows}`, heights, columns, rows, cellSize };
}
