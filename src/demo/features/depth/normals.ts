import type { Vec3 } from 'depthpick';
import { formatPoint } from '../../model/format.js';
import { DEGREE, distance } from '../../model/math.js';
import { facts } from '../../shell/dom.js';
import type { DepthReading } from '../../shell/feature.js';

/** The normal that the depth pick found, against that of the cast's triangle. */
export function normalFacts(reading: DepthReading | null): HTMLElement[] {
  const picked = reading?.pick?.normal;
  const exact = reading?.picks.onProp ? undefined : reading?.picks.exact?.normal;
  const row = (term: string, normal: Vec3 | undefined): [string, string, string] => [
    term,
    normal ? formatPoint(normal, 2) : '–',
    normal?.join(' ') ?? '',
  ];
  const angle = picked && exact && (2 * Math.asin(Math.min(1, distance(picked, exact) / 2))) / DEGREE;
  return facts([
    row('From depth', picked),
    row('From the triangle', exact),
    ['Angle between', angle === undefined ? '–' : `${angle.toFixed(1)}°`],
  ]);
}
