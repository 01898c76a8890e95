// What a dab costs the CPU on a small and a large terrain: the heights, the cast's index, the chunks and the normals.
import { createServer } from 'vite';
import { median } from '../../support/close.js';
import { sized } from '../size.js';

const vite = await createServer({
  server: { middlewareMode: true, ws: false, watch: null },
  // No page is served, so nothing need be scanned or bundled for one.
  optimizeDeps: { noDiscovery: true },
  logLevel: 'error',
});
const load = (path) => vite.ssrLoadModule(`/${path}`);
const { Edits } = await load('src/demo/features/sculpt/edits.ts');
const { refreshNormals } = await load('src/demo/model/terrain/lighting.ts');
const { hills, terrainFrom } = await load('tests/unit/demo/worlds.js');
await vite.close();

const DABS = sized(200, 2);
const BRUSH = { mode: 'raise', strength: 1, falloff: 1, lift: 1, level: 0 };
/** Where a stroke starts, in metres, at 10 to a cell. */
const [x, z] = sized([3000, 5000], [300, 300]);
const sizes = sized([1025, 4097], [65, 129]);
const [smallName, largeName] = sizes.map((size) => `${size}²`);
const works = sizes.map((size) => new Edits(terrainFrom(size, size, hills)));

function millisecondsADab(edits, radius) {
  const { terrain } = edits;
  const unlit = terrain.heights.reader(terrain.heights.revision);
  const started = performance.now();
  for (let i = 0; i < DABS; i++) {
    Array.from(edits.dab({ ...BRUSH, radius, center: [x + 20 * i, 0, z] }));
    for (const region of unlit.take(Infinity)) refreshNormals(terrain.lighting, terrain.grid, region);
  }
  Array.from(edits.endStroke());
  return (performance.now() - started) / DABS;
}

for (const cells of [8, 32, 128]) {
  const passes = Array.from({ length: sized(9, 1) }, () => works.map((edits) => millisecondsADab(edits, 10 * cells)));
  const [small, large] = sizes.map((_, i) => median(passes.map((pass) => pass[i])));
  console.log(
    `Radius ${cells} cells: ${small.toFixed(3)} ms on ${smallName}, ${large.toFixed(3)} ms on ${largeName}, ${(large / small).toFixed(2)}×`,
  );
}

let [longest, last] = [0, performance.now()];
const started = last;
const middle = (10 * (sizes[1] - 1)) / 2;
const overAll = { ...BRUSH, radius: 30_000, center: [middle, 0, middle] };
for (const steps = works[1].dab(overAll); !steps.next().done;) {
  longest = Math.max(longest, performance.now() - last);
  last = performance.now();
}
console.log(
  `A dab over all of ${largeName}: ${(last - started).toFixed(0)} ms, in steps of at most ${longest.toFixed(0)} ms`,
);
