// Someone's program, copied beside an installed depthpick. It is run, and type-checked.
import { readFileSync } from 'node:fs';
import { Heightfield, Projector } from 'depthpick';
import { readHeightmap } from 'depthpick/io';
import { DepthPicker, screenToWorldWgsl } from 'depthpick/webgpu';

const view = [1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, -5, 5, -8, 1];
const projection = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -1, 0];
const projector = new Projector({ view, projection, width: 100, height: 100 });
const flat = new Heightfield({ heights: new Float32Array(4).fill(2), columns: 2, rows: 2, cellSize: [10, 10] });
const { field } = await readHeightmap(readFileSync(process.argv[2]), { name: process.argv[2] });

console.log(
  JSON.stringify({
    hit: flat.raycast(projector.ray(50, 50))?.point,
    size: [field.columns, field.rows],
    wgsl: screenToWorldWgsl.includes('fn screenToWorld') && 'pick' in DepthPicker.prototype,
  }),
);
