import { existsSync, readFileSync } from 'node:fs';
import { readHeightmap } from 'depthpick/io';
import { expect, test } from 'vitest';
import { expectClose } from './support.js';

// Real public files are too large and too variously licensed for the repository. They are tested when they lie beside it.
const folder = new URL('../../../../shared/terrain/', import.meta.url);
const manifest = new URL('manifest.json', folder);
const deliveries = new URL('../deliveries/', folder);
const metresIn = (unit) => (/survey foot/.test(unit) ? 1200 / 3937 : 1);

if (!existsSync(manifest)) test.skip('real terrain files: ../shared/terrain is not beside the checkout');
else {
  test.each(JSON.parse(readFileSync(manifest, 'utf8')))('$file matches the manifest', async (entry) => {
    const { field, map, unitless } = await readHeightmap(readFileSync(new URL(entry.file, folder)), {
      name: entry.file,
    });
    expect([field.columns, field.rows]).toEqual([entry.width, entry.height]);
    expect(unitless).toBe(/level/.test(entry.heightUnit));

    const scale = metresIn(entry.heightUnit);
    const tolerance = /JPEG/.test(entry.format) ? 2 : 1e-3;
    for (const [column, row, value] of entry.samples) {
      expectClose(field.heights[row * field.columns + column], value * scale, tolerance);
    }
    let [min, max, holes] = [Infinity, -Infinity, 0];
    for (let i = 0; i < field.heights.length; i++) {
      const value = field.heights[i];
      if (Number.isNaN(value)) holes++;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    expectClose([min, max], [entry.min * scale, entry.max * scale], tolerance);
    expect(holes).toBe(entry.nodataCells);

    if (!entry.cellSize) expect(map).toBeNull();
    else if (/degree/.test(entry.cellSizeUnit)) {
      // A sphere is within 0.7% of the ellipsoid.
      const latitude = map.origin[1] - (entry.cellSize[1] * (entry.height - 1)) / 2;
      const onSphere = [entry.cellSize[0] * Math.cos((latitude * Math.PI) / 180), entry.cellSize[1]];
      expectClose(
        onSphere.map((degrees, axis) => field.cellSize[axis] / (degrees * 111195)),
        [1, 1],
        0.007,
      );
    } else {
      expectClose(
        [...field.cellSize],
        entry.cellSize.map((size) => size * metresIn(entry.cellSizeUnit)),
      );
    }
  });
}

if (existsSync(new URL('manifest.json', deliveries))) {
  test.each(JSON.parse(readFileSync(new URL('manifest.json', deliveries), 'utf8')))(
    'the delivery $file',
    async (entry) => {
      const open = (options) =>
        readHeightmap(readFileSync(new URL(entry.file, deliveries)), { name: entry.file, ...options });
      const { field, map } = await open(entry.options).catch((error) => {
        expect([entry.file, error.fixableBy]).toEqual(['two_by_one.raw', 'raw-layout']);
        return open({ columns: entry.width, rows: entry.height });
      });
      expect([field.columns, field.rows]).toEqual([entry.width, entry.height]);
      expectClose([...field.heightRange], [entry.min, entry.max], 1e-3);
      for (const [column, row, value] of entry.samples)
        expectClose(field.heights[row * field.columns + column], value, 1e-3);
      if (entry.cellSize) expectClose([map.columnStep[0], -map.rowStep[1]], entry.cellSize);
    },
  );
}
