import { unitOfSize } from '../grid/units.js';
import type { CoordinateSystem } from '../reader.js';

/** The name and unit of a coordinate system in the well-known text of a .prj file. */
export function parseWkt(wkt: string): CoordinateSystem | null {
  const [horizontal] = wkt.split(/VERT_?CS\[/);
  const system = /(PROJCS|GEOGCS)\["([^"]*)"/.exec(horizontal);
  if (!system) return null;
  const [, kind, name] = system;
  const size = Number(/SPHEROID\["[^"]*",\s*([\d.]+)/.exec(horizontal)?.[1]);
  const shared = {
    radius: size > 1 && size < 1e9 ? size : undefined,
    definition: horizontal.slice(system.index).replace(/[\s,|\0]+$/, ''),
  };
  if (kind === 'GEOGCS') return { ...shared, crs: name, unit: 'degree' };
  // The first unit is the angular one of the underlying geographic system.
  const units = [...horizontal.matchAll(/UNIT\["[^"]*",\s*([\d.]+)/g)];
  return {
    ...shared,
    crs: /Web.Mercator|Pseudo.Mercator/i.test(name) ? 'EPSG:3857' : name,
    unit: units.length > 1 ? unitOfSize(Number(units.at(-1)?.[1])) : null,
  };
}
