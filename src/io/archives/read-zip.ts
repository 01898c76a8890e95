import { Refusal } from '../errors.js';
import { baseName, extension, withoutExtension } from '../file-name.js';
import { parseWkt } from '../formats/wkt.js';
import type { Reader } from '../reader.js';
import { innerContext, UNPACKING_SHARE } from './inner-context.js';
import { listZip, type ZipEntry } from './zip-entries.js';

/** Best first: a download often has a preview picture and a read-me beside the terrain. */
const PREFERENCE = [
  /^hgt$/,
  /^tiff?$/,
  /^asc$/,
  /^(xyz|r16|r32|raw|gz|zip)$/,
  // These are refused with advice, which is better than opening their preview in their place.
  /^(dem|img|dt[012]|adf|bil|flt|grd|nc)$/,
  /^(png|webp)$/,
  /^csv$/,
  /^jpe?g$/,
  /^txt$/,
] as const;
const MAX_PRJ_BYTES = 65536;

export function zipReader(readInner: Reader): Reader {
  return async (bytes, context) => {
    const entries = listZip(bytes).filter(({ name }) => !/(^|\/)(__MACOSX\/|\.)|\/$/.test(name.replace(/^\.\//, '')));
    const entry = chooseEntry(entries);
    if (entries.length > 1) context.notes.push(`Opened ${entry.name}, of ${entries.length} files in the archive.`);
    const data = entry.extract((fraction) => context.progress(fraction * UNPACKING_SHARE));

    // The archive's name goes in front, since it may be the one that tells an encoding.
    const terrain = await readInner(data, innerContext(context, `${baseName(context.name)}/${entry.name}`));
    const prjName = `${withoutExtension(entry.name)}.prj`.toLowerCase();
    const prj = entries.find(({ name, size }) => name.toLowerCase() === prjName && size < MAX_PRJ_BYTES);
    if (prj && terrain.georeference?.unit === null) {
      Object.assign(terrain.georeference, parseWkt(new TextDecoder().decode(prj.extract())));
    }
    return terrain;
  };
}

function chooseEntry(entries: ZipEntry[]): ZipEntry {
  if (entries.length === 1) return entries[0];
  const largestOf = (pattern: RegExp): ZipEntry | undefined =>
    entries.filter(({ name }) => pattern.test(extension(name))).sort((a, b) => b.size - a.size)[0];
  const entry = PREFERENCE.map(largestOf).find(Boolean);
  if (entry) return entry;
  throw new Refusal(entries.length === 0 ? 'the archive is empty.' : 'the archive holds no terrain file.');
}
