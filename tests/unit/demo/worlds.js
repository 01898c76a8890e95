import { homeCamera } from '../../../src/demo/model/camera/home.ts';
import { prepareTerrain, terrainOf } from '../../../src/demo/model/terrain/terrain.ts';
import { Schema } from '../../../src/demo/model/schema.ts';

const parts = import.meta.glob('../../../src/demo/features/*/state.ts', { eager: true, import: 'part' });
export const schema = new Schema(Object.values(parts));

export const hills = (column, row) =>
  60 * Math.sin(column / 17) * Math.cos(row / 23) + 9 * Math.sin(column / 3.1 + row / 4.3) * Math.sin(row / 40);

export function terrainFrom(columns, rows, heightAt, cellSize = [10, 10]) {
  const heights = Float32Array.from({ length: columns * rows }, (_, i) =>
    heightAt(i % columns, Math.floor(i / columns)),
  );
  const source = { kind: 'file', name: 'hills.tif', url: 'maps/hills.tif', bytes: null, corrections: {} };
  return terrainOf(prepareTerrain({ source, grid: { heights, columns, rows, cellSize }, props: [], file: null }));
}

export function stateOn(terrain, changes = {}) {
  const settings = { ...schema.settings(terrain, 1.6), ...changes };
  return {
    ...schema.initialState(),
    terrain,
    settings,
    camera: homeCamera(terrain, settings.exaggeration, 1.6),
    width: 800,
    height: 500,
  };
}
