import { Heightfield } from '../../../lib/index.js';
import { sized } from '../size.js';
import { generateTerrain } from '../terrain.js';
import { interleave } from './measure.js';
import { makeRaySets } from './rays.js';
import { figure, printTable, ratio } from './report.js';

const SIZES = sized([257, 1025, 4097], [129, 257]);
const PATCH = 64;
const UPDATES = sized(200, 2);

/** Prints how the cost of a ray and of an update grow with the grid, on one landscape at several resolutions. */
export function measureScaling({ rayCount, passes }) {
  const fields = SIZES.map((size) => new Heightfield(generateTerrain(size)));
  const sets = fields.map((field) => makeRaySets(field, rayCount));
  const distances = new Float64Array(rayCount);
  const measure = (tasks, count) => interleave(tasks, { passes, warmUps: 2 }).map((time) => (1000 * time) / count);

  const rows = Object.keys(sets[0]).map((set) => {
    const micros = measure(
      fields.map((field, i) => () => field.raycastMany(sets[i][set], distances)),
      rayCount,
    );
    return [`\`raycastMany\`, ${set}`, ...micros.map(figure), ratio(micros.at(-1) / micros[0])];
  });

  const updateAllOver = (field) => () => {
    const room = field.columns - PATCH;
    for (let i = 0; i < UPDATES; i++) {
      field.update({ column: (i * 617) % room, row: (i * 389) % room, columns: PATCH, rows: PATCH });
    }
  };
  const micros = measure(fields.map(updateAllOver), UPDATES);
  const growth = ratio(micros.at(-1) / micros[0]);
  rows.push([`\`update\` of ${PATCH}×${PATCH} samples`, ...micros.map(figure), growth]);

  const sizes = SIZES.map((size) => `${size}²`);
  printTable('Scaling: µs a ray or an update', ['What', ...sizes, `${sizes.at(-1)} against ${sizes[0]}`], rows);
}
