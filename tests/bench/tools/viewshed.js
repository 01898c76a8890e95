// The viewshed beside one cast a sample, and beside gdal_viewshed and GRASS where they are installed.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { viewshed } from '../../../lib/index.js';
import { mapCoordinates, readHeightmap, writeHeightmap } from '../../../lib/io/index.js';
import { median } from '../../support/close.js';
import { sightOracle } from '../../support/viewshed-oracle.js';
import { sized } from '../size.js';
import { terrainFile } from '../terrain.js';

const PASSES = sized(5, 1);
const file = terrainFile();
if (!file) process.exit();
const { field, map } = await readHeightmap(file.bytes);
const { columns, rows, cellSize, heights } = field;
const folder = mkdtempSync(join(tmpdir(), 'depthpick-viewshed-'));
writeFileSync(join(folder, 'dem.tif'), (await writeHeightmap({ field, map }, { format: 'geotiff' })).bytes);

function timed(run) {
  const started = performance.now();
  run();
  return performance.now() - started;
}
const shell = (script) => spawnSync('bash', ['-ec', script], { cwd: folder, encoding: 'utf8' });

/** Prints the least milliseconds of a few runs, less those of only starting the program. */
const timedLine = (
  run,
  idle,
  runs,
) => `least() { for i in $(seq ${runs}); do a=$(date +%s%N); eval "$1" >/dev/null; echo $(($(date +%s%N) - a)); done | sort -n | head -1; }
  echo $((($(least "${run}") - $(least "${idle}")) / 1000000))`;
/** Each writes out.tif. */
const PEERS = {
  gdal_viewshed: (x, y, above) =>
    timedLine(
      ...['', '-md 1'].map(
        (limit) =>
          `gdal_viewshed -q ${limit} -cc 0 -vv 1 -ox ${x} -oy ${y} -oz ${above} dem.tif ${limit ? 'idle' : 'out'}.tif || true`,
      ),
      sized(9, 1),
    ),
  grass: (x, y, above) =>
    `grass --tmp-location dem.tif --exec bash -c 'r.in.gdal dem.tif output=dem; g.region raster=dem; ${timedLine(
      `r.viewshed -b dem output=seen coordinates=${x},${y} observer_elevation=${above}`,
      'true',
      1,
    )}; r.out.gdal -c seen output=out.tif type=Int16 --overwrite'`,
};
const peers = Object.keys(PEERS).filter((name) => shell(`command -v ${name}`).status === 0);
for (const name of Object.keys(PEERS))
  if (!peers.includes(name)) console.log(`${name} is skipped: it isn't installed.`);

function raysFrom(eye) {
  const rays = new Float64Array(6 * heights.length);
  heights.forEach((height, i) => {
    const sample = [(i % columns) * cellSize[0], height, Math.floor(i / columns) * cellSize[1]];
    rays.set([...eye, ...sample.map((value, axis) => value - eye[axis])], 6 * i);
  });
  return rays;
}

const indexOf = (u, v) => Math.round(v * (rows - 1)) * columns + Math.round(u * (columns - 1));
const EYES = {
  'The summit, 2 m': [heights.indexOf(field.heightRange[1]), 2],
  'The valley floor, 2 m': [indexOf(0.6, 0.5), 2],
  'A hillside, 2 m': [indexOf(0.3, 0.75), 2],
  'A mast of 100 m': [indexOf(0.5, 0.3), 100],
  'A plane at 3000 m': [indexOf(0.5, 0.5), 3000],
};
console.log(
  `${file.name}, ${columns} × ${rows}. Medians of ${PASSES}. A peer's disagreement is a share of our visible area.\n`,
);
console.log(
  `| Eye | Visible | viewshed | raycastMany ÷ viewshed | ${peers.join(' | ')} |\n|${' --- |'.repeat(4 + peers.length)}`,
);
for (const [name, [index, above]] of Object.entries(EYES)) {
  const [column, row] = [index % columns, Math.floor(index / columns)];
  const options = { eye: [column * cellSize[0], heights[index] + above, row * cellSize[1]] };
  const ours = viewshed(field, options);
  const oracle = sightOracle(field, options);
  if (ours.some((mark, i) => i % 101 === 0 && mark !== (oracle(i) ?? mark))) throw new Error(`${name}: a wrong answer`);
  const rays = raysFrom(options.eye);
  const distances = new Float64Array(heights.length);
  const passes = Array.from({ length: PASSES }, () => [
    timed(() => viewshed(field, options)),
    timed(() => field.raycastMany(rays, distances)),
  ]);
  const [time, castTime] = [0, 1].map((i) => median(passes.map((pass) => pass[i])));
  const visible = ours.reduce((sum, mark) => sum + mark, 0);

  const cells = [];
  for (const peer of peers) {
    const { stdout } = shell(`rm -f out.tif; ${PEERS[peer](...mapCoordinates(map, column, row), above)}`);
    const theirs = (await readHeightmap(readFileSync(join(folder, 'out.tif')))).field.heights;
    const differing = ours.reduce((sum, mark, i) => sum + Number(mark !== Number(theirs[i] === 1)), 0);
    cells.push(`${stdout.trim().split('\n').pop()} ms, ${((100 * differing) / visible).toFixed(1)}%`);
  }
  const share = ((100 * visible) / heights.length).toFixed(0);
  console.log(
    `| ${[name, `${share}%`, `${time.toFixed(1)} ms`, `${(castTime / time).toFixed(1)}×`, ...cells].join(' | ')} |`,
  );
}
rmSync(folder, { recursive: true });
