import { unitOfName } from '../../grid/units.js';
import type { LengthUnit, StoredTerrain } from '../../reader.js';
import type { Directory } from './directory.js';

/** What GDAL's private tags say about a band. */
export function readBandMetadata(
  directory: Directory,
  band: number,
): Pick<StoredTerrain, 'noData' | 'rescale'> & { heightUnit: LengthUnit | null; description?: string } {
  const roles = new Map<string, string>();
  for (const [, attributes, value] of directory.text('gdalMetadata').matchAll(/<Item([^<>]*)>([^<]*)</g)) {
    const role = /\brole="(\w+)"/.exec(attributes)?.[1];
    if (role && attributes.includes(`sample="${band}"`)) roles.set(role, value);
  }
  const scale = parseFloat(roles.get('scale') ?? '') || 1;
  const offset = parseFloat(roles.get('offset') ?? '') || 0;
  // Some versions wrote the value in the user's locale.
  const noData = directory.text('gdalNoData').trim().replace(',', '.');
  return {
    description: roles.get('description'),
    noData: noData ? Number(noData.replace(/inf$/i, 'Infinity')) : undefined,
    rescale: scale === 1 && offset === 0 ? undefined : { scale, offset },
    heightUnit: unitOfName(roles.get('unittype') ?? ''),
  };
}
