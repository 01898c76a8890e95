import type { Vec3 } from 'depthpick';
import { parseNumbers, type LinkReader } from '../../model/link/reader.js';
import { tidy } from '../../model/math.js';
import { linear, toggle } from '../../model/setting-specs.js';
import type { Pin, State } from '../../model/state.js';
import { baseOf, type Terrain } from '../../model/terrain/terrain.js';
import type { LinkEntry, StatePart } from '../../model/schema.js';

declare module '../../model/settings.js' {
  interface Settings {
    eyeHeight: number;
    /** Whether the pins, in their order, are the corners of an area. */
    area: boolean;
  }
}

declare module '../../model/state.js' {
  interface State {
    /** The ids of the two pins measured between. */
    measured: readonly [from: number, to: number] | null;
  }
}

/** Keeps a link to a length that chat programs and servers accept. */
export const MOST_PINS = 50;

/** Well above what a cast's rounding moves a point by, and well below what shows. */
const roundingOf = ({ extent }: Terrain): number => extent / 1e6;

const groundUnder = ({ field }: Terrain, [x, , z]: Vec3): number => field.heightAt(x, z) ?? NaN;

export function pinAt(terrain: Terrain, id: number, point: Vec3): Pin {
  return { id, point, isOnGround: Math.abs(point[1] - groundUnder(terrain, point)) < roundingOf(terrain) };
}

/** One on the terrain's side stays on that, when a pit is filled and the sides grow shorter. */
function followingGround(terrain: Terrain, pin: Pin): Pin {
  const [x, y, z] = pin.point;
  const height = pin.isOnGround ? groundUnder(terrain, pin.point) : Math.max(y, baseOf(terrain));
  return Math.abs(height - y) >= roundingOf(terrain) ? { ...pin, point: [x, height, z] } : pin;
}

export function lastTwo(pins: readonly Pin[]): State['measured'] {
  return pins.length < 2 ? null : [pins[pins.length - 2].id, pins[pins.length - 1].id];
}

export function measuredPins({ pins, measured }: State): Pin[] | null {
  const ends = measured?.flatMap((id) => pins.find((pin) => pin.id === id) ?? []);
  return ends?.length === 2 ? ends : null;
}

export const areaCorners = ({ pins, settings }: State): Vec3[] | null =>
  settings.area && pins.length > 2 ? pins.map(({ point }) => point) : null;

/** One mangled pin doesn't cost the others. */
function readPins(link: LinkReader, terrain: Terrain): Pin[] {
  const { high } = terrain;
  const low = [0, baseOf(terrain), 0];
  const pins: Pin[] = [];
  const margin = roundingOf(terrain);
  for (const text of link.text('pins')?.split(';') ?? []) {
    const [id, x, height, z] = parseNumbers(text, 4) ?? [];
    const y = link.isOnOtherHeights ? groundUnder(terrain, [x, height, z]) : height;
    const onTerrain = [x, y, z].every((value, axis) => value >= low[axis] - margin && value <= high[axis] + margin);
    const isNewId = Number.isInteger(id) && id >= 1 && id <= 1e6 && !pins.some((pin) => pin.id === id);
    if (onTerrain && isNewId && pins.length < MOST_PINS) pins.push(pinAt(terrain, id, [x, y, z]));
    else link.reject('pins');
  }
  return pins;
}

/** Pins stay on the same spots of the land when its scale is corrected. */
function carriedOver(pins: readonly Pin[], from: Terrain, to: Terrain): Pin[] {
  return pins.flatMap(({ id, point }) => {
    const x = (point[0] / from.high[0]) * to.high[0];
    const z = (point[2] / from.high[2]) * to.high[2];
    const y = to.field.heightAt(x, z);
    return y === null ? [] : [pinAt(to, id, [x, y, z])];
  });
}

export const part: StatePart = {
  panel: { name: 'pins', label: 'Pins' },
  settings: ({ extent }) => ({
    eyeHeight: linear('Eye height', 'm', 2, Math.max(100, tidy(extent / 8))),
    area: toggle('Close into an area', false),
  }),
  initial: { measured: null },
  derive({ pins: before, terrain }) {
    const pins = before.map((pin) => followingGround(terrain, pin));
    return pins.some((pin, i) => pin !== before[i]) ? { pins } : null;
  },
  onTerrain({ pins: before, measured, terrain }, corrected) {
    const pins = corrected ? carriedOver(before, corrected, terrain) : [];
    return { pins, measured: measured?.every((id) => pins.some((pin) => pin.id === id)) ? measured : null };
  },
  readLink(link, { terrain }) {
    const pins = readPins(link, terrain);
    const measured = link.numbers('measure', 2, (ids) => ids.every((id) => pins.some((pin) => pin.id === id)));
    return { pins, measured: measured ? [measured[0], measured[1]] : lastTwo(pins) };
  },
  writeLink({ pins, measured }) {
    const entries: LinkEntry[] =
      pins.length > 0 ? [['pins', pins.map(({ id, point }) => [id, ...point]).join(';')]] : [];
    return measured ? [...entries, ['measure', measured]] : entries;
  },
};
