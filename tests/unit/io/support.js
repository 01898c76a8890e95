import { readFileSync } from 'node:fs';
import { HeightmapError, readHeightmap } from 'depthpick/io';
import { PNG } from 'pngjs';
import { expect } from 'vitest';
import { COLUMNS, height, ROWS, rowsOf } from './terrain.js';

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
export const openFixture = (name, options) => readHeightmap(fixture(name), { name, ...options });
export const openText = (text, name, options) => readHeightmap(Buffer.from(text), { name, ...options });

/** NaN on either side fails. */
export function expectClose(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [[actual].flat(), [expected].flat()];
  expect(found).toHaveLength(wanted.length);
  wanted.forEach((value, i) =>
    expect(Math.abs(found[i] - value), `${found} against ${wanted}`).toBeLessThanOrEqual(tolerance),
  );
}

/** Every sample is within tolerance, and the holes are exactly where `sample` gives NaN. */
export function expectHeights({ field }, sample, { columns = COLUMNS, rows = ROWS, tolerance = 0 } = {}) {
  expect([field.columns, field.rows]).toEqual([columns, rows]);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const [found, wanted] = [field.heights[row * columns + column], Math.fround(sample(column, row))];
      const agrees = Number.isNaN(wanted) ? Number.isNaN(found) : Math.abs(found - wanted) <= tolerance;
      if (!agrees) expect.fail(`(${column}, ${row}) is ${found}, not ${wanted}`);
    }
  }
}

export const expectNote = ({ notes }, pattern) => expect(notes.join('\n')).toMatch(pattern);

/** Returns the error, which must be ours and name the file and the cause. */
export async function expectRefusal(bytes, name, cause, options) {
  const error = await readHeightmap(Buffer.from(bytes), { name, ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(HeightmapError);
  expect(error.message).toContain(name);
  expect(error.message).toMatch(cause);
  return error;
}

export function asciiGrid(
  sample = height,
  { columns = COLUMNS, rows = ROWS, x = 500000, y = 4000000, cell = 30, extra = [] } = {},
) {
  const header = [
    `ncols ${columns}`,
    `nrows ${rows}`,
    `xllcorner ${x}`,
    `yllcorner ${y}`,
    `cellsize ${cell}`,
    ...extra,
  ];
  return [...header, ...rowsOf(sample, columns, rows).map((row) => row.join(' ')), ''].join('\n');
}

/** [x, y, z] for each sample of the same grid as `asciiGrid`, north first. */
export const points = (sample = height) =>
  rowsOf((column, row) => [500015 + 30 * column, 4000855 - 30 * row, sample(column, row)]).flat();
export const table = (rows, separator = ' ') => rows.map((row) => `${row.join(separator)}\n`).join('');

/** `pixel` gives [r, g, b] or [r, g, b, a]. */
export function colourPng(pixel, columns = COLUMNS, rows = ROWS, options = {}) {
  const data = Buffer.from(rowsOf((column, row) => [...pixel(column, row), 255].slice(0, 4), columns, rows).flat(2));
  return PNG.sync.write({ width: columns, height: rows, data }, options);
}

export function rawBytes(sample, type, byteOrder, columns, rows = columns) {
  const size = Number(/\d+/.exec(type)[0]) / 8;
  const view = new DataView(new ArrayBuffer(columns * rows * size));
  const write = view[`set${type[0].toUpperCase()}${type.slice(1)}`].bind(view);
  for (let i = 0; i < columns * rows; i++)
    write(i * size, sample(i % columns, Math.floor(i / columns)), byteOrder === 'little');
  return new Uint8Array(view.buffer);
}

/** A copy of a little-endian classic TIFF with single-valued tags of its first directory replaced. */
export function withTiffTags(tiff, values) {
  const copy = Buffer.from(tiff);
  const start = copy.readUInt32LE(4);
  for (let i = 0, at = start + 2; i < copy.readUInt16LE(start); i++, at += 12) {
    const value = values[copy.readUInt16LE(at)];
    if (value === undefined) continue;
    copy.writeUInt16LE(4, at + 2);
    copy.writeUInt32LE(value, at + 8);
  }
  return copy;
}
