// What the terrain importers of three game engines take, and what to type into them.
import type { Grid } from '../../model/terrain/grid.js';

export type EngineName = 'unity' | 'unreal' | 'godot';
export type Setting = [field: string, value: string];
type Pair = [number, number];

export interface ImportPlan {
  format: 'png' | 'r16';
  extension: string;
  size: Pair;
  /** Where the importer is. */
  where: string;
  /** Metres of ground in a metre of the engine's world: 1, unless the terrain is past the engine's limits. */
  shrink: number;
  /** From the height of level 0 and the rise from one level to the next, both in the engine's metres. */
  settings(low: number, step: number): Setting[];
}

/** Engines keep 32-bit floats, which have no more digits. */
const typed = (value: number): string => String(Number(value.toPrecision(8)));
const groundOf = ({ columns, rows, cellSize }: Grid): Pair => [(columns - 1) * cellSize[0], (rows - 1) * cellSize[1]];
/** The least power of ten that brings a ratio down to 1. */
const tenfold = (ratio: number): number => 10 ** Math.max(0, Math.ceil(Math.log10(ratio)));

/** The least power of two of blocks that holds the cells. A twentieth may go, so that 1024 cells don't become 2016. */
const blocksFor = (cells: number, block: number, most: number): number =>
  Math.min(most, 2 ** Math.max(0, Math.ceil(Math.log2((0.95 * cells) / block))));

/** The heightmap is a square of 2ⁿ + 1, from 33 to 4097, which Terrain Size stretches back over the ground. */
function unity(grid: Grid, relief: number): ImportPlan {
  const side = 32 * blocksFor(Math.max(grid.columns, grid.rows) - 1, 32, 128) + 1;
  const [width, length] = groundOf(grid);
  // The editor's limits, with room for the level above the highest.
  const shrink = tenfold(Math.max(width / 100_000, length / 100_000, relief / 9999));
  return {
    format: 'r16',
    extension: 'raw',
    size: [side, side],
    where: 'In Unity, open Terrain Settings and choose Import Raw. The position is in the terrain’s Transform.',
    shrink,
    settings: (low, step) => [
      ['Depth', 'Bit 16'],
      ['Resolution', `${side}`],
      ['Byte Order', 'Windows'],
      ['Flip Vertically', 'On'], // Its first row is at z = 0, the south.
      ['Terrain Size X', typed(width / shrink)],
      ['Terrain Size Y', typed(65536 * step)], // It divides levels by 2¹⁶.
      ['Terrain Size Z', typed(length / shrink)],
      ['Position Y', typed(low)],
    ],
  };
}

/** Each side is one of the recommended sizes: up to 32 components, of 2 × 2 sections. Lengths are centimetres. */
function unreal(grid: Grid): ImportPlan {
  const cells = [grid.columns - 1, grid.rows - 1];
  const section = blocksFor(Math.max(...cells), 126, 64) > 32 ? 127 : 63;
  const components = cells.map((count) => blocksFor(count, 2 * section, 32));
  const size = components.map((count) => 2 * section * count + 1) as Pair;
  const [x, y] = groundOf(grid).map((metres, axis) => (100 * metres) / (size[axis] - 1));
  return {
    format: 'png',
    extension: 'png',
    size,
    where: 'In Unreal’s Landscape mode, choose Import from File, and leave Flip Y Axis off.',
    shrink: 1,
    // Level 32768 lies at the landscape's location, and a level is 1/128 of the Z scale.
    settings: (low, step) => [
      ['Section Size', `${section}×${section} Quads`],
      ['Sections Per Component', '2×2'],
      ['Number of Components X', `${components[0]}`],
      ['Number of Components Y', `${components[1]}`],
      ['Overall Resolution X', `${size[0]}`],
      ['Overall Resolution Y', `${size[1]}`],
      ['Scale X', typed(x)],
      ['Scale Y', typed(y)],
      ['Scale Z', typed(100 * 128 * step)],
      ['Location Z', typed(100 * (low + 32768 * step))],
    ],
  };
}

/** Terrain3D 1.0's limits. Its world is 32 regions across, of 256 samples unless changed, with the origin in the middle. */
const TERRAIN_3D = { finest: 0.25, coarsest: 100, stepsAMetre: 20, side: 8192 };
/** How many more samples a side may have, for the sake of a spacing that fits the ground. */
const SPARE_SAMPLES = 256;
const NOTABLE_STRETCH = 1e-4;

/** For the Terrain3D add-on, which takes any size. It has one spacing for both axes, in steps of 0.05 m. */
function godot(grid: Grid): ImportPlan {
  const { finest, coarsest, stepsAMetre, side } = TERRAIN_3D;
  const tightest = Math.max(...groundOf(grid)) / (side - 1);
  const cell = Math.max(Math.min(...grid.cellSize), tightest);
  const shrink = cell < finest ? 1 / tenfold(finest / cell) : tenfold(tightest / coarsest);
  const ground = groundOf(grid).map((metres) => metres / shrink);
  const cellsAt = (steps: number): number[] =>
    ground.map((metres) => Math.max(1, Math.round((metres * stepsAMetre) / steps)));
  const stretchAt = (steps: number): number =>
    Math.max(...cellsAt(steps).map((count, axis) => Math.abs((count * steps) / stepsAMetre / ground[axis] - 1)));

  const least = Math.ceil(Math.max(finest, tightest / shrink) * stepsAMetre);
  let best = Math.max(least, Math.floor(Math.min(cell / shrink, coarsest) * stepsAMetre + 1e-6));
  const most = Math.max(...cellsAt(best)) + SPARE_SAMPLES;
  for (let steps = best; steps >= least && Math.max(...cellsAt(steps)) <= most; steps--) {
    if (stretchAt(best) > NOTABLE_STRETCH && stretchAt(steps) < stretchAt(best)) best = steps;
  }
  const size = cellsAt(best).map((count) => count + 1) as Pair;
  const [x, y] = size.map((count) => (count > side / 2 ? -side / 2 : 0));
  const misfit = `No spacing fits the ground exactly, so lengths are up to ${(100 * stretchAt(best)).toPrecision(1)}% off. `;
  return {
    format: 'r16',
    extension: 'r16',
    size,
    // At any other spacing the importer takes its position in metres, and its rounding may drop whole strips.
    where:
      (stretchAt(best) > NOTABLE_STRETCH ? misfit : '') +
      'In Godot, open Terrain3D’s importer.tscn, and import with Vertex Spacing left at 1. Then set the Vertex Spacing of the terrain that uses the saved data.',
    shrink,
    settings: (low, step) => [
      ['Import Position X', `${x}`],
      ['Import Position Y', `${y}`],
      ['Import Scale', '1'],
      ['Height Offset', '0'],
      ['R16 Range X', typed(low)],
      ['R16 Range Y', typed(low + 65535 * step)],
      ['R16 Size X', `${size[0]}`],
      ['R16 Size Y', `${size[1]}`],
      ['Vertex Spacing, afterwards', `${best / stepsAMetre}`],
    ],
  };
}

export const ENGINES: Record<EngineName, (grid: Grid, relief: number) => ImportPlan> = { unity, unreal, godot };
