// Time and memory of readHeightmap for each format: npm run bench:io [-- --large] [-- --only=PNG]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { zipSync } from 'fflate';
import { sized } from '../size.js';

const { values: flags } = parseArgs({
  options: {
    large: { type: 'boolean' },
    only: { type: 'string', default: '' },
    runs: { type: 'string', default: sized('3', '1') },
    library: { type: 'string', default: new URL('../../../lib/io/index.js', import.meta.url).href },
  },
});
if (spawnSync('gdal_translate', ['--version']).error) throw new Error('Found no gdal_translate. Install GDAL.');
const folder = mkdtempSync(join(tmpdir(), 'bench-io-'));

/** Hills at three scales with a little noise, so that it compresses about as badly as real terrain. */
function terrain(size) {
  const waves = (periods) => Float32Array.from({ length: size }, (_, i) => Math.sin((i / size) * periods));
  const [broad, ridges, fine] = [9, 61, 397].map(waves);
  const heights = new Float32Array(size * size);
  for (let row = 0, i = 0; row < size; row++) {
    for (let column = 0; column < size; column++, i++) {
      const noise = (Math.imul(i ^ (i >>> 7), 0x9e3779b1) >>> 24) / 256;
      heights[i] =
        1500 +
        900 * broad[row] * broad[column] +
        120 * ridges[row] * ridges[column] +
        15 * (fine[row] + fine[column]) +
        noise;
    }
  }
  return heights;
}

/** A raw file with the header that lets GDAL read it. */
function writeSource(name, size, samples, bands) {
  const path = join(folder, name);
  writeFileSync(path, samples);
  const layout = `samples = ${size}\nlines = ${size}\nbands = ${bands}\ndata type = ${bands === 1 ? 4 : 1}\ninterleave = bip`;
  const place = 'map info = {UTM, 1, 1, 500000, 4000000, 10, 10, 12, North, WGS-84}';
  writeFileSync(`${path}.hdr`, `ENVI\n${layout}\nbyte order = 0\n${place}\n`);
  return path;
}

function writeSources(size) {
  const heights = terrain(size);
  const colours = new Uint8Array(heights.length * 3);
  for (let i = 0; i < heights.length; i++) {
    const colour = Math.round((heights[i] + 10000) * 10);
    for (let channel = 0; channel < 3; channel++) colours[3 * i + channel] = colour >> (16 - 8 * channel);
  }
  return { heights: writeSource('heights', size, heights, 1), colours: writeSource('colours', size, colours, 3) };
}

const gdal =
  (options, source = 'heights') =>
  (sources, path) =>
    execFileSync('gdal_translate', ['-q', ...options.split(' '), sources[source], path], { stdio: 'pipe' });
const hgt = gdal('-of ENVI -ot Int16');
function writeHgt(sources, path) {
  hgt(sources, path);
  const tile = readFileSync(path).swap16();
  writeFileSync(path, path.endsWith('.zip') ? zipSync({ 'N44W072.hgt': tile }) : tile);
}

const DEFLATE = '-co COMPRESS=DEFLATE -co PREDICTOR=3 -co ZLEVEL=1';
const GREY16 = '-of PNG -ot UInt16 -scale 0 3000 0 65535 -co ZLEVEL=1';
const GREY8 = '-of JPEG -ot Byte -scale 0 3000 0 255';
const GROUPS = flags.large
  ? [
      { sizes: [8193], formats: [['GeoTIFF, float, uncompressed', 'a.tif', gdal('-of GTiff')]] },
      {
        sizes: [10812],
        formats: [
          ['GeoTIFF, float, deflate, no overviews', 'a.tif', gdal(`${DEFLATE} -co TILED=YES`)],
          ['COG, float, LZW, overviews', 'a.tif', gdal('-of COG -co COMPRESS=LZW -co PREDICTOR=YES -r nearest')],
          ['PNG, 16-bit grey', 'a.png', gdal(GREY16)],
          ['JPEG', 'a.jpg', gdal(GREY8)],
        ],
      },
    ]
  : [
      {
        sizes: sized([1025, 4097], [65]),
        formats: [
          ['GeoTIFF, float, uncompressed', 'a.tif', gdal('-of GTiff')],
          ['GeoTIFF, float, deflate', 'a.tif', gdal(`${DEFLATE} -co TILED=YES`)],
          ['GeoTIFF, int16, LZW', 'a.tif', gdal('-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2')],
          ['PNG, 16-bit grey', 'a.png', gdal(GREY16)],
          ['PNG, Terrain-RGB', 'a.png', gdal('-of PNG -co ZLEVEL=1', 'colours')],
          ['WebP, Terrain-RGB', 'a.webp', gdal('-of WEBP -co LOSSLESS=YES -co METHOD=0 -co QUALITY=10', 'colours')],
          ['JPEG', 'a.jpg', gdal(GREY8)],
          ['ESRI ASCII grid', 'a.asc', gdal('-of AAIGrid -co DECIMAL_PRECISION=2')],
          ['XYZ', 'a.xyz', gdal('-of XYZ -co SIGNIFICANT_DIGITS=7')],
          ['.r16', 'a.r16', gdal('-of ENVI -ot UInt16')],
          ['.r32', 'a.r32', gdal('-of ENVI')],
        ],
      },
      {
        sizes: sized([1201, 3601], [1201]),
        formats: [
          ['.hgt', 'N44W072.hgt', writeHgt],
          ['.hgt in a .zip', 'N44W072.zip', writeHgt],
        ],
      },
    ];

function measure(path) {
  const script = fileURLToPath(new URL('measure.js', import.meta.url));
  const once = () => JSON.parse(execFileSync(process.execPath, [script, flags.library, path]));
  return Array.from({ length: Number(flags.runs) }, once).sort((a, b) => a.milliseconds - b.milliseconds)[0];
}

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}, best of ${flags.runs}\n`);
console.log('| Format | Grid | File | Opens as | Time | Memory |\n|---|---|---|---|---|---|');
try {
  for (const { sizes, formats } of GROUPS) {
    const chosen = formats.filter(([label]) => label.includes(flags.only));
    for (const size of chosen.length > 0 ? sizes : []) {
      const sources = writeSources(size);
      for (const [label, name, write] of chosen) {
        const path = join(folder, name);
        write(sources, path);
        const { milliseconds, peak, fileBytes, columns } = measure(path);
        const cells = [
          label,
          `${size}²`,
          megabytes(fileBytes),
          `${columns}²`,
          `${milliseconds.toFixed(0)} ms`,
          megabytes(peak),
        ];
        console.log(`| ${cells.join(' | ')} |`);
        rmSync(path);
      }
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
