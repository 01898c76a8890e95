import { baseName, extension } from '../file-name.js';
import type { ZipEntry } from './zip-entries.js';

/** Best first: a download often has a preview picture and a read-me beside the terrain. */
const PREFERENCE = [
  /^hgt$/,
  /^tiff?$/,
  /^asc$/,
  /^(xyz|r8|r16|r32|f32|raw|gz|zip)$/,
  // These are refused with advice, which is better than opening their preview in their place.
  /^(dem|img|dt[012]|adf|bil|flt|grd|nc)$/,
  /^(png|webp)$/,
  /^csv$/,
  /^jpe?g$/,
  /^txt$/,
] as const;
/** A name is only a hint (north_slope.tif), so by-products still come before tables and read-mes. */
const BY_PRODUCT_RANK = PREFERENCE.findIndex((pattern) => pattern.test('csv')) - 0.5;
const BY_PRODUCT =
  /hillshade|(^|[^a-z])(hs|shaded?|slope|aspect|preview|thumb(nail)?|browse|ortho(photo)?|colou?r|mask|num)([^a-z]|$)/i;

/** Named as something made from heights, or shipped beside them. */
export const isByProduct = ({ name }: ZipEntry): boolean => BY_PRODUCT.test(baseName(name));

/** The entries that may be terrain, likeliest first. */
export function rankEntries(entries: ZipEntry[]): ZipEntry[] {
  if (entries.length === 1) return entries;
  const kind = ({ name }: ZipEntry): number => PREFERENCE.findIndex((pattern) => pattern.test(extension(name)));
  const rank = (entry: ZipEntry): number => Math.max(kind(entry), isByProduct(entry) ? BY_PRODUCT_RANK : 0);
  return entries
    .filter((entry) => kind(entry) >= 0)
    .sort((a, b) => rank(a) - rank(b) || kind(a) - kind(b) || b.size - a.size);
}
