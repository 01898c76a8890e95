import { Heightfield, type RayLike, type Vec3 } from 'depthpick';
import type { Heightmap, ReadOptions } from 'depthpick/io';
import { tidy } from '../math.js';
import { buildChunkTree, groundRange, type ChunkTree } from './chunk-tree.js';
import { fingerprintOf, thinned, type Grid } from './grid.js';
import { evenScale, type GroundScale } from './ground-scale.js';
import { Heights } from './heights.js';
import { bakeLighting, LIGHTING_SIZE, type Lighting } from './lighting.js';
import { paletteOf, type Palette } from './palette.js';
import { castProps, type PropTriangle } from './props.js';
import { castSides } from './sides.js';
import { VALLEY } from './valley.js';

/** What the user set in place of the reader's guesses. */
export type Corrections = Pick<
  ReadOptions,
  'layer' | 'encoding' | 'cellSize' | 'heightRange' | 'columns' | 'rows' | 'sampleType' | 'byteOrder'
>;

export interface SeedSource {
  kind: 'seed';
  seed: number;
  size: number;
}

export interface FileSource {
  kind: 'file';
  name: string;
  /** Null for a file from the user's disk. */
  url: string | null;
  /** Kept, so that a correction needs no second download. Null until fetched. */
  bytes: Blob | null;
  /** Files that came with it. Beside a URL, each is null until fetched. */
  sideFiles?: { name: string; bytes: Blob | null }[];
  corrections: Corrections;
}

export type TerrainSource = SeedSource | FileSource;

export const nameOf = (source: TerrainSource): string => (source.kind === 'file' ? source.name : `seed ${source.seed}`);

export const DEFAULT_SOURCE: Readonly<SeedSource> = { kind: 'seed', seed: 1, size: 1025 };
export const GENERATED_SIZES: readonly number[] = [1025, 2049, 4097, 8193];
export const LARGEST_SEED = 999_999_999;

/** A terrain as the worker hands it over: plain data, with all the slow work done. */
export interface TerrainData {
  /** Null for what is shown until the first terrain arrives: emptiness, or a rough stage. Nothing is made on that. */
  source: TerrainSource | null;
  grid: Grid;
  /** The heightfield's. */
  index: Float32Array;
  /** Of the heights as they were opened. */
  fingerprint: string;
  /** The exaggeration that suits them. */
  exaggeration: number;
  palette: Palette;
  chunks: ChunkTree;
  props: PropTriangle[];
  lighting: Lighting;
  /** What the reader found and guessed; null when generated. */
  file: Omit<Heightmap, 'field'> | null;
}

export interface Terrain extends TerrainData, Pick<Heights, 'field' | 'low' | 'high'> {
  heights: Heights;
  scale: GroundScale;
  /** The longer side. */
  extent: number;
}

const extentOf = ({ columns, rows, cellSize }: Grid): number =>
  Math.max((columns - 1) * cellSize[0], (rows - 1) * cellSize[1]);

/** 1, unless the land would look flat (a continent) or like needles (heights and cells in different units). */
function fittedExaggeration({ grid, chunks }: Pick<TerrainData, 'grid' | 'chunks'>): number {
  const [low, high] = groundRange(chunks);
  const relief = (high - low) / extentOf(grid);
  // Relief is height over width: real mountains have 1/5 or so, and at under 1/80 none shows.
  if (relief > 2) return Math.max(tidy(0.5 / relief), 1e-4);
  return relief > 0 && relief < 1 / 80 ? Math.min(tidy(1 / 45 / relief), 200) : 1;
}

export function prepareTerrain(
  parts: Omit<TerrainData, 'index' | 'fingerprint' | 'exaggeration' | 'palette' | 'chunks' | 'lighting'>,
): TerrainData {
  const { grid, props } = parts;
  const chunks = buildChunkTree(grid);
  const exaggeration = fittedExaggeration({ grid, chunks });
  const lighting = bakeLighting(thinned(grid, LIGHTING_SIZE), props, exaggeration);
  return {
    ...parts,
    index: new Heightfield(grid).index,
    fingerprint: fingerprintOf(grid),
    exaggeration,
    palette: paletteOf(chunks, parts.source?.kind !== 'file', Boolean(parts.file?.unitless), extentOf(grid)),
    chunks,
    lighting,
  };
}

export function terrainOf(data: TerrainData, scale = evenScale(data.file?.map)): Terrain {
  const propHeights = data.props.flatMap(({ corners }) => corners.map(([, y]) => y));
  const propRange = propHeights.length > 0 ? [Math.min(...propHeights), Math.max(...propHeights)] : [];
  const heights = new Heights(data.grid, data.index, data.chunks, propRange);
  const { field, low, high } = heights;
  return { ...data, heights, field, low, high, scale, extent: extentOf(data.grid) };
}

export function emptyTerrain(): Terrain {
  const cellSize = [VALLEY.extent, VALLEY.extent] as const;
  const grid: Grid = { heights: new Float32Array(4).fill(NaN), columns: 2, rows: 2, cellSize };
  return terrainOf(prepareTerrain({ source: null, grid, props: [], file: null }));
}

export const isEmpty = ({ source, grid }: Terrain): boolean => !source && grid.columns === 2;

export function cornersOf({ low, high }: Terrain): Vec3[] {
  return Array.from({ length: 8 }, (_, i) => [
    (i & 1 ? high : low)[0],
    (i & 2 ? high : low)[1],
    (i & 4 ? high : low)[2],
  ]);
}

/** The distance to the first thing drawn on a ray that isn't ground: a prop, or the terrain's side. */
export const castStructures = (terrain: Terrain, ray: RayLike): number =>
  Math.min(castProps(terrain.props, ray), castSides(terrain.field, baseOf(terrain), ray));

/** The distance to the first thing drawn on a ray; Infinity for sky. */
export const castScene = (terrain: Terrain, ray: RayLike): number =>
  Math.min(terrain.field.raycast(ray)?.distance ?? Infinity, castStructures(terrain, ray));

/** The height that the terrain's sides go down to. As first drawn, they are at least 1/80 of its width high. */
export const baseOf = ({ low, extent, exaggeration }: Terrain): number => low[1] - extent / 80 / exaggeration;
