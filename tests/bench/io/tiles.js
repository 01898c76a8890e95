// How the time to open a zip of small tiles grows with their number: node tests/bench/io/tiles.js [LIBRARY...]
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { sized } from '../size.js';

const given = process.argv.slice(2).map((path) => pathToFileURL(path));
const libraries = given.length > 0 ? given : [new URL('../../../lib/io/index.js', import.meta.url)];
const [SIDE, ACROSS] = [8, 50];

function zipOf(count) {
  const tiles = Array.from({ length: count }, (_, i) => {
    const [x, y] = [SIDE * (i % ACROSS), SIDE * Math.floor(i / ACROSS)];
    const heights = Array.from({ length: SIDE ** 2 }, (_, at) => 500 + x + y + 2 * (at % SIDE) - Math.floor(at / SIDE));
    const header = `ncols ${SIDE}\nnrows ${SIDE}\nxllcorner ${500000 + x}\nyllcorner ${4000000 + y}\ncellsize 1`;
    return [`dem_${i}.asc`, Buffer.from(`${header}\n${heights.join(' ')}\n`)];
  });
  return zipSync(Object.fromEntries(tiles));
}

const counts = sized([300, 3000], [50, 100]);
const zips = counts.map(zipOf);
const heads = counts.map((count) => `${count.toLocaleString('en-US')} tiles`);
console.log(`| Library | ${heads.join(' | ')} | Ratio |\n|---|---|---|---|`);
for (const library of libraries) {
  const { readHeightmap } = await import(library);
  await readHeightmap(zips[0]); // Warms up.
  const times = [];
  for (const zip of zips) {
    // Processor time, which other work on the machine disturbs less.
    const start = process.cpuUsage();
    await readHeightmap(zip);
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1000);
  }
  const cells = [library.pathname, ...times.map((time) => `${time.toFixed(0)} ms`), (times[1] / times[0]).toFixed(1)];
  console.log(`| ${cells.join(' | ')} |`);
}
