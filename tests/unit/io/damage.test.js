import { readdirSync } from 'node:fs';
import { crc32, gzipSync } from 'node:zlib';
import { HeightmapError, readHeightmap } from 'depthpick/io';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { createTar } from 'nanotar';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { asciiGrid, fixture, points, rawBytes, table } from './support.js';
import { deepGrey, rowsOf, signedHeight } from './terrain.js';

// DAMAGE_SEED and DAMAGE_RUNS search further than the suite has time for.
const seed = Number(process.env.DAMAGE_SEED ?? 20113);
const numRuns = Number(process.env.DAMAGE_RUNS ?? 40);

const small = new TextEncoder().encode(asciiGrid(signedHeight, { columns: 5, rows: 4, extra: ['NODATA_value -9999'] }));
const binary = readdirSync(new URL('fixtures', import.meta.url)).filter((name) => !/\.js$|^lzma/.test(name));
const selfChecking = {
  ...Object.fromEntries(binary.map((name) => [name, fixture(name)])),
  'a.zip': zipSync({ 'a.asc': small }, { mtime: '2020-01-01' }),
  'a.asc.gz': gzipSync(small),
};
const files = {
  'a.tar': createTar([{ name: 'a.asc', data: small }], { attrs: { mtime: 0 } }),
  ...selfChecking,
  'a.asc': small,
  'utf16.asc': Buffer.from(`\ufeff${asciiGrid(signedHeight, { columns: 5, rows: 4 }).replaceAll('.', ',')}`, 'utf16le'),
  'a.xyz': Buffer.from(table(points(signedHeight).slice(0, 111))),
  'a.csv': Buffer.from(
    table(
      [
        ['x', 'y', 'z'],
        ...points(signedHeight)
          .filter(([x]) => x < 500100)
          .slice(0, 12),
      ],
      ',',
    ),
  ),
  'matrix.csv': Buffer.from(table(rowsOf(signedHeight, 9, 4), ';')),
  'a.raw': rawBytes(deepGrey, 'uint16', 'little', 12),
  'a.r32': rawBytes(signedHeight, 'float32', 'big', 12),
};

let consoleSpies;
beforeEach(() => {
  consoleSpies = ['log', 'info', 'warn', 'error'].map((method) => vi.spyOn(console, method));
});
afterEach(() => {
  for (const spy of consoleSpies) expect(spy).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});

/** Or nearly every corruption would stop at a checksum, and never reach the decoder. */
function withValidChecksums(bytes) {
  const png = Buffer.from(bytes);
  for (let at = 8; at + 12 <= png.length;) {
    const end = at + 8 + png.readUInt32BE(at);
    if (end + 4 <= png.length) png.writeUInt32BE(crc32(png.subarray(at + 4, end)), end);
    at = end + 4;
  }
  return png;
}

/** The field, or null for a refusal. Anything else fails the test. */
async function fieldOrRefusal(bytes, name) {
  const result = await readHeightmap(bytes, { name, maxSamples: 1e5 }).catch((error) => error);
  if (result instanceof Error) {
    expect(result).toBeInstanceOf(HeightmapError);
    expect(result.message).toContain(name);
    // A cause is an exception that a parser didn't foresee. Only the LERC library reports faults that way.
    if (!name.includes('lerc')) expect(result.cause).toBeUndefined();
    return null;
  }
  const { field, map } = result;
  expect(field.heights.some(Number.isFinite)).toBe(true);
  expect(field.heights.some((value) => Math.abs(value) === Infinity)).toBe(false);
  expect([...field.cellSize, ...(map?.origin ?? [])].every(Number.isFinite)).toBe(true);
  return field;
}

test.each(Object.keys(files))(`%s, cut or corrupted, gives a field or our own error (seed ${seed})`, async (name) => {
  const bytes = Uint8Array.from(files[name]);
  const whole = await fieldOrRefusal(bytes, name);
  expect(whole).not.toBeNull();

  const anywhere = fc.noBias(fc.nat(bytes.length - 1));
  const position = fc.oneof(anywhere, fc.noBias(fc.nat(Math.min(300, bytes.length - 1))));
  const value = fc.oneof(fc.noBias(fc.nat(255)), fc.constantFrom(0, 255, ...Buffer.from('\n ,-9e"')));
  const edits = fc.array(fc.tuple(position, value), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(anywhere, edits, async (length, changes) => {
    const cut = await fieldOrRefusal(bytes.subarray(0, length), name);
    // These formats say how long they are, so a cut can never pass for other heights.
    if (cut && name in selfChecking) expect(cut.heights).toEqual(whole.heights);
    const corrupted = bytes.slice();
    for (const [at, byte] of changes) corrupted[at] = byte;
    await fieldOrRefusal(name.endsWith('.png') ? withValidChecksums(corrupted) : corrupted, name);
  });
  await fc.assert(property, { seed, numRuns: name in selfChecking ? numRuns : numRuns * 10 });
});
