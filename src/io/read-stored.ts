import { conversionCommand } from './conversion-command.js';
import { detectFormat, headerlessFormat, type Format } from './detect-format.js';
import { Refusal } from './errors.js';
import type { ReadContext, Reader, StoredTerrain } from './reader.js';

/** A .zip of .gz files is real; anything deeper is a mistake or a loop. */
const MAX_ARCHIVE_DEPTH = 2;

/** Finds the format, loads its reader and runs it, opening archives on the way. */
export async function readStoredTerrain(bytes: Uint8Array, context: ReadContext, depth = 0): Promise<StoredTerrain> {
  if (bytes.length === 0) throw new Refusal('the file is empty.');
  const format = detectFormat(bytes, context);
  const read = async (chosen: Format): Promise<StoredTerrain> => {
    const reader = await loadReader(chosen, depth).catch((error: unknown) => {
      throw new Refusal(`its decoder could not be loaded (${String(error)}).`);
    });
    return reader(bytes, context);
  };

  try {
    return await read(format);
  } catch (error) {
    // These two have three-byte signatures, which the first samples of a headerless file can spell by chance.
    const headerless = headerlessFormat(bytes, context);
    if ((format !== 'jpeg' && format !== 'gzip') || !headerless) throw error;
    return read(headerless).catch(() => Promise.reject(error));
  }
}

async function loadReader(format: Format, depth: number): Promise<Reader> {
  const readInner: Reader = (bytes, context) => {
    if (depth >= MAX_ARCHIVE_DEPTH) throw new Refusal('it holds archives within archives. Unpack it first.');
    return readStoredTerrain(bytes, context, depth + 1).catch((error: unknown) => {
      if (!(error instanceof Refusal && error.advice.convertible)) throw error;
      // GDAL has to be given the file inside, not the archive.
      const advice = `Unpack it, then convert it with: ${conversionCommand(context.name)}`;
      throw new Refusal(`${error.message} ${advice}`, { fixableBy: error.advice.fixableBy });
    });
  };
  switch (format) {
    case 'tiff':
      return (await import('./formats/tiff/read-tiff.js')).readTiff;
    case 'png':
      return (await import('./formats/png/read-png.js')).readPng;
    case 'jpeg':
      return (await import('./formats/read-jpeg.js')).readJpeg;
    case 'webp':
      return (await import('./formats/read-webp.js')).readWebp;
    case 'ascii-grid':
      return (await import('./formats/text/read-ascii-grid.js')).readAsciiGrid;
    case 'table':
      return (await import('./formats/text/read-table.js')).readTable;
    case 'hgt':
      return (await import('./formats/raw/read-hgt.js')).readHgt;
    case 'raw':
      return (await import('./formats/raw/read-raw.js')).readRaw;
    case 'zip':
      return (await import('./archives/read-zip.js')).zipReader(readInner);
    case 'gzip':
      return (await import('./archives/read-gzip.js')).gzipReader(readInner);
  }
}
