import { CHUNK_CELLS } from '../scene/chunk-tree.js';
import type { Grid } from '../scene/grid.js';
import type { Terrain } from '../scene/terrain.js';
import { createFilledBuffer } from './buffers.js';
import { ChunkSelection } from './chunk-selection.js';

/** The smallest texture size limit that a device may have. */
const PAGE_LIMIT = 4096;
const BAND_ROWS = 64;

/** The heights as the layers of an array texture, in equal pages. */
function uploadHeights(device: GPUDevice, { heights, columns, rows }: Grid): GPUTexture {
  const across = Math.ceil(columns / PAGE_LIMIT);
  const down = Math.ceil(rows / PAGE_LIMIT);
  const width = Math.ceil(columns / across);
  const height = Math.ceil(rows / down);
  const texture = device.createTexture({
    label: 'heights',
    size: [width, height, across * down],
    format: 'r32uint',
    textureBindingViewDimension: '2d-array',
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  // Through a small packed band: given the grid's own row pitch, the browser would copy the other pages' part too.
  const band = new Float32Array(width * BAND_ROWS);
  for (let page = 0; page < across * down; page++) {
    const left = (page % across) * width;
    const top = Math.floor(page / across) * height;
    const pageWidth = Math.min(width, columns - left);
    const pageHeight = Math.min(height, rows - top);
    for (let y = 0; y < pageHeight; y += BAND_ROWS) {
      const count = Math.min(BAND_ROWS, pageHeight - y);
      for (let row = 0; row < count; row++) {
        const start = (top + y + row) * columns + left;
        band.set(heights.subarray(start, start + pageWidth), row * width);
      }
      device.queue.writeTexture({ texture, origin: [0, y, page] }, band, { bytesPerRow: width * 4 }, [
        pageWidth,
        count,
      ]);
    }
  }
  return texture;
}

/** One chunk's triangles, each cell split from its north-east corner to its south-west one as the casts split it. */
export function chunkIndices(): Uint16Array<ArrayBuffer> {
  const side = CHUNK_CELLS + 1;
  const indices = new Uint16Array(CHUNK_CELLS * CHUNK_CELLS * 6);
  for (let cell = 0; cell < CHUNK_CELLS * CHUNK_CELLS; cell++) {
    const corner = Math.floor(cell / CHUNK_CELLS) * side + (cell % CHUNK_CELLS);
    indices.set([corner, corner + side, corner + 1, corner + 1, corner + side, corner + side + 1], cell * 6);
  }
  return indices;
}

/** What the GPU holds for one terrain. */
export class TerrainResources {
  readonly heights: GPUTexture;
  readonly selection: ChunkSelection;
  readonly chunks: GPUBuffer;
  readonly props: GPUBuffer;

  constructor(device: GPUDevice, terrain: Terrain) {
    this.heights = uploadHeights(device, terrain.grid);
    this.selection = new ChunkSelection(terrain.chunks);
    this.chunks = createFilledBuffer(device, 'chunks', GPUBufferUsage.VERTEX, this.selection.chunks);
    const vertices = terrain.props.flatMap(({ corners, normal, color }) =>
      corners.flatMap((corner) => [...corner, ...normal, ...color]),
    );
    this.props = createFilledBuffer(device, 'props', GPUBufferUsage.VERTEX, new Float32Array(vertices));
  }

  destroy(): void {
    this.heights.destroy();
    this.chunks.destroy();
    this.props.destroy();
  }
}
