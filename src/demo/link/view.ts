import { HIGHEST_PITCH, LOWEST_PITCH, type Camera } from '../camera/camera.js';
import { homeCamera } from '../camera/home.js';
import { limitedFocus, middleOf, rangeOf } from '../camera/clearance.js';
import { distance } from '../math.js';
import type { Terrain } from '../scene/terrain.js';
import {
  defaultSettings,
  fittedSettings,
  parseSetting,
  specsFor,
  type SettingName,
  type Settings,
} from '../settings.js';
import { aspectOf, isPointer, type Pin, type State } from '../state.js';
import { lastTwo, MOST_PINS } from '../tools/pins.js';
import { parseNumbers, type LinkReader } from './reader.js';

function readSettings(link: LinkReader, state: State): Settings {
  const settings = defaultSettings(state.terrain, aspectOf(state));
  for (const [name, spec] of Object.entries(specsFor(state.terrain))) {
    const value = link.parsed(name, (text) => parseSetting(spec, text));
    if (value !== undefined) Object.assign(settings, { [name]: value });
  }
  return settings;
}

function readCamera(link: LinkReader, state: State): Camera {
  const values = link.numbers('camera', 6, ([x, y, z, yaw, pitch, focus]) => {
    const anglesSound = Math.abs(yaw) <= 360 && pitch >= LOWEST_PITCH && pitch <= HIGHEST_PITCH;
    return (
      anglesSound &&
      distance([x, y, z], middleOf(state)) <= 1.001 * rangeOf(state) &&
      focus === limitedFocus(state, focus)
    );
  });
  if (!values) return homeCamera(state.terrain, state.settings.exaggeration, aspectOf(state));
  const [x, y, z, yaw, pitch, focus] = values;
  return { eye: [x, y, z], yaw, pitch, focus };
}

/** One mangled pin doesn't cost the others. */
function readPins(link: LinkReader, { low, high, extent }: Terrain): Pin[] {
  const pins: Pin[] = [];
  const margin = extent / 1e6;
  for (const text of link.text('pins')?.split(';') ?? []) {
    const [id, x, y, z] = parseNumbers(text, 4) ?? [];
    const onTerrain = [x, y, z].every((value, axis) => value >= low[axis] - margin && value <= high[axis] + margin);
    const isNewId = Number.isInteger(id) && id >= 1 && id <= 1e6 && !pins.some((pin) => pin.id === id);
    if (onTerrain && isNewId && pins.length < MOST_PINS) pins.push({ id, point: [x, y, z] });
    else link.reject('pins');
  }
  return pins;
}

/** Everything in a link that needs the terrain to be judged. `state` already has that terrain. */
export function readView(link: LinkReader, state: State): Partial<State> {
  const settings = readSettings(link, state);
  const camera = readCamera(link, { ...state, settings });
  const pins = readPins(link, state.terrain);
  const measured = link.numbers('measure', 2, (ids) => ids.every((id) => pins.some((pin) => pin.id === id)));
  const spot = link.numbers('cursor', 2, (shares) => shares.every((share) => share >= 0 && share < 1));
  const [turn, tilt, share] =
    link.numbers(
      'observer',
      3,
      ([turn, tilt, share]) => Math.abs(turn) <= 360 && tilt >= 0 && tilt <= 90 && share >= 1e-4 && share <= 1,
    ) ?? [];
  return {
    settings,
    camera,
    pins,
    measured: measured ? [measured[0], measured[1]] : lastTwo(pins),
    cursor: spot ? [spot[0], spot[1]] : isPointer(state.cursor) ? state.cursor : 'home',
    cursorHeld: link.oneOf('hold', ['true', 'false']) === 'true',
    observer: turn === undefined ? state.observer : { ...state.observer, turn, tilt, share },
  };
}

/** Numbers are written in full, so that a link brings back the very same pixels. */
export function viewEntries(state: State): [string, unknown][] {
  const { terrain, camera, settings, pins, measured, cursor, cursorHeld, observer } = state;
  const defaults = defaultSettings(terrain, aspectOf(state));
  // Fitted values are always written: on another screen, or in a later release, they might be fitted otherwise.
  const fitted = fittedSettings(terrain, aspectOf(state));
  const entries: [string, unknown][] = [
    ['camera', [...camera.eye, camera.yaw, camera.pitch, camera.focus]],
    ...Object.entries(settings).filter(([name, value]) => name in fitted || value !== defaults[name as SettingName]),
  ];
  if (pins.length > 0) entries.push(['pins', pins.map(({ id, point }) => [id, ...point]).join(';')]);
  if (measured) entries.push(['measure', measured]);
  if (Array.isArray(cursor)) entries.push(['cursor', cursor]);
  if (cursorHeld) entries.push(['hold', true]);
  if (settings.panel === 'ray') entries.push(['observer', [observer.turn, observer.tilt, observer.share]]);
  return entries;
}
