import { Refusal } from '../errors.js';
import { baseName, withoutExtension } from '../file-name.js';
import { parseWkt } from '../formats/wkt.js';
import type { ReadContext, Reader, StoredTerrain } from '../reader.js';
import { innerContext, UNPACKING_SHARE } from './inner-context.js';
import { isByProduct, rankEntries } from './rank-entries.js';
import { listZip, type ZipEntry } from './zip-entries.js';

const MAX_PRJ_BYTES = 65536;
/** Each is decoded whole, and an archive of image tiles may hold thousands. */
const MAX_RIVALS = 3;

interface Opened {
  terrain: StoredTerrain;
  notes: string[];
}

export function zipReader(readInner: Reader): Reader {
  return async (bytes, context) => {
    const entries = listZip(bytes).filter(({ name }) => !/(^|\/)(__MACOSX\/|\.)|\/$/.test(name.replace(/^\.\//, '')));
    const [first, ...rivals] = rankEntries(entries);
    if (!first)
      throw new Refusal(entries.length === 0 ? 'the archive is empty.' : 'the archive holds no terrain file.');
    const open = (entry: ZipEntry): Promise<Opened> => openEntry(entry, entries, readInner, context);

    // A picture or an 8-bit image is more likely a view of the terrain than the terrain, if anything else is there.
    const { terrain, notes } = await open(first).then(
      async (opened) => {
        if (!isEightBitImage(opened.terrain)) return opened;
        return (
          (await findHeights(
            rivals.filter((entry) => !isByProduct(entry)),
            open,
          )) ?? opened
        );
      },
      async (error: unknown) => {
        const isPicture = error instanceof Refusal && error.advice.fixableBy === 'encoding';
        const opened = isPicture && (await findHeights(rivals, open));
        if (!opened) throw error;
        return opened;
      },
    );
    context.notes.push(...notes);
    return terrain;
  };
}

async function openEntry(
  entry: ZipEntry,
  entries: ZipEntry[],
  readInner: Reader,
  context: ReadContext,
): Promise<Opened> {
  const notes = entries.length > 1 ? [`Opened ${entry.name}, of ${entries.length} files in the archive.`] : [];
  const data = entry.extract((fraction) => context.progress(fraction * UNPACKING_SHARE));

  // The archive's name goes in front, since it may be the one that tells an encoding, a place or a size.
  const terrain = await readInner(data, innerContext({ ...context, notes }, `${baseName(context.name)}/${entry.name}`));
  const prjName = `${withoutExtension(entry.name)}.prj`.toLowerCase();
  const prj = entries.find(({ name, size }) => name.toLowerCase() === prjName && size < MAX_PRJ_BYTES);
  if (prj && terrain.georeference?.unit === null) {
    Object.assign(terrain.georeference, parseWkt(new TextDecoder().decode(prj.extract())));
  }
  return { terrain, notes };
}

/** The first entry that opens as more than an 8-bit image. */
async function findHeights(entries: ZipEntry[], open: (entry: ZipEntry) => Promise<Opened>): Promise<Opened | null> {
  for (const entry of entries.slice(0, MAX_RIVALS)) {
    const opened = await open(entry).catch((error: unknown) => {
      if (error instanceof Refusal) return null;
      throw error;
    });
    if (opened && !isEightBitImage(opened.terrain)) return opened;
  }
  return null;
}

const isEightBitImage = ({ format, grid }: StoredTerrain): boolean =>
  /TIFF|PNG|WebP|JPEG/.test(format) && grid.values.every((value) => value === (value & 255) || Number.isNaN(value));
