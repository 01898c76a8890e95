import { Heightfield } from 'depthpick';
import { writeHeightmap } from 'depthpick/io';
import { strToU8, zipSync } from 'fflate';
import { ENGINES, type EngineName } from './engines.js';
import type { Packed, WriteJob } from './jobs.js';

const isEngine = (format: string): format is EngineName => format in ENGINES;

/** Named after the first. Only an ASCII grid shrinks by enough to be worth the time. */
function zipped(files: { name: string; bytes: Uint8Array }[]): Pick<Packed, 'name' | 'bytes'> {
  const [{ name }] = files;
  const entries = Object.fromEntries(files.map((file) => [file.name, file.bytes]));
  return { name: `${name}.zip`, bytes: zipSync(entries, { level: name.endsWith('.asc') ? 1 : 0 }) as Packed['bytes'] };
}

/** Makes the one file that an export downloads as. */
export async function pack({ grid, map, unitless, format, name: source, suffix }: WriteJob): Promise<Packed> {
  const field = new Heightfield(grid);
  if (!isEngine(format)) {
    const written = await writeHeightmap({ field, map, unitless }, { format, name: source, suffix });
    const { name, bytes, notes, sideFiles } = written;
    if (sideFiles.length === 0) return { name, bytes, notes, settings: [] };
    const together = 'Its side files hold what the format can’t, so keep them together. The zip opens here as it is.';
    return { ...zipped([written, ...sideFiles]), notes: [together, ...notes], settings: [] };
  }

  const [lowest, highest] = field.heightRange ?? [0, 0];
  // An engine's metres are the ground's, and not a Mercator map's.
  const [east, south] = map?.groundScale ?? [1, 1];
  const plan = ENGINES[format](
    { ...grid, cellSize: [east * grid.cellSize[0], south * grid.cellSize[1]] },
    highest - lowest,
  );
  const { size, shrink } = plan;
  const options = { format: plan.format, size, name: source, suffix: `${suffix}-${format}` };
  const { name, bytes, levelRange = [0, 1] } = await writeHeightmap({ field }, options);
  const [low, high] = levelRange.map((height) => height / shrink);
  const notes = [
    (size[0] !== grid.columns || size[1] !== grid.rows) &&
      `It was resampled from ${grid.columns} × ${grid.rows} to ${size.join(' × ')}.`,
    grid.heights.some(Number.isNaN) && 'Holes became the lowest ground.',
    Boolean(map?.groundScale) && 'The sizes are those on the ground, and not on the map.',
    unitless && 'The heights have no unit, and were taken as metres.',
    shrink !== 1 &&
      `At full size it is past the engine’s limits, so these numbers make a model at ${shrink > 1 ? `1:${shrink}` : `${Math.round(1 / shrink)}:1`}.`,
    plan.where,
  ].filter((note) => note !== false);
  const settings = plan.settings(low, (high - low) / 65535);
  const heights = { name: name.replace(/\w+$/, plan.extension), bytes };
  const lines = [`How to import ${heights.name}`, '', ...notes, '', ...settings.map((pair) => pair.join(': ')), ''];
  return { ...zipped([heights, { name: 'README.txt', bytes: strToU8(lines.join('\r\n')) }]), notes, settings };
}
