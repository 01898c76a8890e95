import { decimalsFor, fixed } from '../../model/format.js';
import { mapPlaceOf } from '../../model/map-place.js';
import { find, setText } from '../../shell/dom.js';
import type { FrameListener } from '../../shell/feature.js';

/** The ground under the cursor in the map's own terms. It is the exact cast's, which no level of detail moves. */
export function showPlace(): FrameListener {
  const row = find('#place', HTMLElement);
  const [coordinates, elevation, system] = row.children;
  return ({ state: { terrain }, picks }) => {
    const point = picks?.exact?.point;
    const place = point && mapPlaceOf(terrain, point);
    row.hidden = !terrain.file?.map;
    row.dataset.value = place ? [...place.coordinates, point[1]].join(' ') : '';
    setText(coordinates, place?.text ?? 'Off the map');
    const height = point && fixed(point[1], Math.max(decimalsFor(terrain), 1));
    setText(elevation, height ? height + (terrain.file?.unitless ? '' : ' m') : '');
    setText(system, terrain.file?.map?.crs ?? 'The file names no coordinate system');
  };
}
