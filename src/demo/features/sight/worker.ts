// Keeps a copy of the heights, and works out viewsheds on it away from the pointer.
import { Heightfield, viewshed } from 'depthpick';
import { pasteRegion, widened } from '../../model/terrain/grid.js';
import { levelsOf } from '../../renderer/mipmaps.js';
import { SEEN, UNSEEN, type ViewshedRequest, type ViewshedImage, type ToWorker } from './messages.js';

const LARGEST_PICTURE = 2048;

let field: Heightfield;
let cellAreas: number[];
/** The last viewshed at a sample: 1, 0, or NaN where it has no say. */
let markAt: (column: number, row: number) => number;

function look(request: ViewshedRequest): ViewshedImage {
  const { heights, columns, cellSize } = field;
  const { eye, radius, groundScale } = request;
  const marks = viewshed(field, request);
  markAt = (column, row) => {
    const east = (column * cellSize[0] - eye[0]) * groundScale[0];
    const south = (row * cellSize[1] - eye[2]) * groundScale[1];
    const isInRange = east * east + south * south <= radius * radius;
    return isInRange ? marks[row * columns + column] + 0 * heights[row * columns + column] : NaN;
  };

  const reach = groundScale.map((scale) => radius / scale);
  const [column, row] = reach.map((far, axis) => Math.floor((eye[2 * axis] - far) / cellSize[axis]));
  const [across, down] = reach.map((far, axis) => Math.ceil((2 * far) / cellSize[axis]) + 2);
  const region = widened({ column, row, columns: across, rows: down }, 0, field);
  const areas = [0, 0];
  for (let z = region.row; z < region.row + region.rows; z++) {
    for (let x = region.column; x < region.column + region.columns; x++) {
      const mark = markAt(x, z);
      if (mark === mark) areas[mark] += cellAreas[z];
    }
  }

  // With square cells, a texel is a sample for as long as the picture has room.
  const side = Math.max(region.columns * cellSize[0], region.rows * cellSize[1], ...cellSize);
  const size = Math.min(Math.round(side / Math.min(...cellSize)), LARGEST_PICTURE);
  const texels = new Uint8Array(4 * size * size);
  const words = new Uint32Array(texels.buffer);
  const colors = new Uint32Array(Uint8Array.from([...UNSEEN, ...SEEN]).buffer);
  for (let y = 0; y < size; y++) {
    const z = Math.floor(((y + 0.5) * side) / size / cellSize[1]);
    for (let x = 0; x < size && z < region.rows; x++) {
      const along = Math.floor(((x + 0.5) * side) / size / cellSize[0]);
      const mark = along < region.columns ? markAt(region.column + along, region.row + z) : NaN;
      if (mark === mark) words[y * size + x] = colors[mark];
    }
  }
  return {
    eye,
    center: [(region.column - 0.5) * cellSize[0] + side / 2, eye[1], (region.row - 0.5) * cellSize[1] + side / 2],
    halfSide: side / 2,
    levels: levelsOf({ width: size, height: size, texels }, 'opacity'),
    inRange: areas[0] + areas[1],
    visible: areas[1],
  };
}

self.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if (data.kind === 'open') {
    cellAreas = data.cellAreas;
    field = new Heightfield({ ...data.grid, heights: new Float32Array(data.grid.columns * data.grid.rows) });
  } else if (data.kind === 'heights') {
    pasteRegion(field, data.region, data.heights);
    field.update(data.region);
  } else if (data.kind === 'look') {
    const image = look(data.request);
    self.postMessage(image, { transfer: image.levels.map(({ texels }) => texels.buffer) });
  } else {
    const values = field.heights.map((_, i) => markAt(i % field.columns, Math.floor(i / field.columns)));
    self.postMessage(values, { transfer: [values.buffer] });
  }
};
