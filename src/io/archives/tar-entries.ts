import { parseTar, type ParsedTarFileItem } from 'nanotar';
import { truncated } from '../errors.js';
import { checkUnpackedSize } from '../limits.js';
import type { Entry } from './read-entries.js';

const BLOCK = 512;

export function listTar(bytes: Uint8Array): Entry[] {
  const cut = truncated('the tar archive ends early, or a header in it is damaged');
  // It ends in empty blocks. Without them, whole files may be missing.
  if (bytes.length % BLOCK !== 0 || bytes.subarray(-BLOCK).some(Boolean)) throw cut;
  let items: ParsedTarFileItem[];
  try {
    // The library reads the whole buffer behind a view.
    items = parseTar(bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice());
  } catch {
    throw cut;
  }
  if (items.some(({ size }) => !(size >= 0))) throw cut;
  return items
    .filter(({ type }) => type === 'file')
    .map(({ name, size, data = new Uint8Array() }) => ({ name, size, extract: () => (checkUnpackedSize(size), data) }));
}
