// The exact cast against its peers, as Markdown tables. `--quick` runs one terrain with fewer passes, for tuning.

import { cpus } from 'node:os';
import { sized } from '../size.js';
import { decodeTerrain, generateTerrain, terrainFile } from '../terrain.js';
import { compareWithPeers } from './peers.js';
import { figure, printTable, ratio } from './report.js';
import { measureScaling } from './scaling.js';

const quick = process.argv.includes('--quick');
const settings = sized(
  { rayCount: 10_000, passes: quick ? 5 : 9, buildPasses: 3 },
  { rayCount: 200, passes: 1, buildPasses: 1 },
);

console.log(`## CPU cast\n\n${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}.`);
console.log(`${figure(settings.rayCount)} rays a set; medians of ${settings.passes} interleaved passes.`);

console.log("three's plain Raycaster is timed once, on a few rays of each set.");

const terrains = [generateTerrain(sized(1025, 17))];
if (!quick) {
  terrains.push(generateTerrain(sized(2049, 33)));
  const file = terrainFile();
  if (file) terrains.push(await decodeTerrain(file));
}

const results = [];
for (const terrain of terrains) results.push(await compareWithPeers(terrain, settings));
if (!quick) measureScaling(settings);

const row = (title, cell) => [title, ...results.map(cell)];
printTable(
  'Summary, on mixed rays',
  ['What', ...results.map(({ name }) => name)],
  [
    row('`raycast` against the fastest peer', (result) => ratio(result.singleSpeedup)),
    row('`raycastMany` against the fastest peer', (result) => ratio(result.manySpeedup)),
    row('`raycastMany`, heap bytes a ray', (result) => result.bytesPerRay.toFixed(1)),
    row("Build against the BVH's", (result) => ratio(result.bvhBuild / result.ourBuild)),
    row('Build: ours, BVH', (result) => `${figure(result.ourBuild)} ms, ${figure(result.bvhBuild)} ms`),
    row("Index memory against the heights'", (result) => ratio(result.ourMemory)),
    row('The same for the BVH and its mesh', (result) => ratio(result.bvhMemory)),
  ],
);
