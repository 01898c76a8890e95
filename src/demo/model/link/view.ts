import { HIGHEST_PITCH, LOWEST_PITCH, type Camera } from '../camera/camera.js';
import { limitedFocus, middleOf, rangeOf } from '../camera/clearance.js';
import { homeCamera } from '../camera/home.js';
import { distance } from '../math.js';
import type { LinkEntry, Schema } from '../schema.js';
import { parseSetting } from '../setting-specs.js';
import { aspectOf, AT_REST, isPointer, type State } from '../state.js';
import { contentOf } from './content.js';
import { LINK_VERSION, QUERY_KEYS, type LinkReader } from './reader.js';
import { sourceEntries } from './source.js';

/** The order in which links were first written, so that one view always has one address. Newer keys follow. */
const KEY_ORDER = (
  'camera radius marchStep near exaggeration color opacity boundedDisc marchCount marker view projection reversed ' +
  'format infiniteFar multisample eyeHeight fullDetail panel pins measure cursor hold observer'
).split(' ');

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

/** Everything in a link that needs the terrain to be judged. `before` already has that terrain. */
export function readView(schema: Schema, link: LinkReader, before: State): State {
  const settings = schema.settings(
    before.terrain,
    aspectOf(before),
    (name, spec) =>
      link.parsed(name, (text) => parseSetting(spec, text)) ?? (link.isSaved ? spec.whenUnsaid : undefined),
  );
  const state = { ...before, settings };
  state.camera = readCamera(link, state);
  const spot = link.numbers('cursor', 2, (shares) => shares.every((share) => share >= 0 && share < 1));
  state.cursor = spot ? [spot[0], spot[1]] : isPointer(before.cursor) ? before.cursor : AT_REST;
  state.cursorHeld = link.oneOf('hold', ['true', 'false']) === 'true';
  // Pins and the like wait for the final land.
  if (!state.terrain.source) return state;
  return Object.assign(state, ...schema.parts.map((part) => part.readLink?.(link, state)));
}

/** Numbers are written in full, so that a link brings back the very same pixels. */
function viewEntries(schema: Schema, state: State): LinkEntry[] {
  const { terrain, camera, settings, cursor, cursorHeld } = state;
  const entries: LinkEntry[] = [['camera', [...camera.eye, camera.yaw, camera.pitch, camera.focus]]];
  // Fitted values are always written: on another screen, or in a later release, they might be fitted otherwise.
  for (const [name, { fitted, initial, whenUnsaid = initial }] of schema.specs(terrain, aspectOf(state))) {
    if (fitted || settings[name] !== whenUnsaid) entries.push([name, settings[name]]);
  }
  if (Array.isArray(cursor)) entries.push(['cursor', cursor]);
  if (cursorHeld) entries.push(['hold', true]);
  entries.push(...schema.parts.flatMap((part) => part.writeLink?.(state) ?? []));
  const rank = ([key]: LinkEntry): number => (KEY_ORDER.includes(key) ? KEY_ORDER.indexOf(key) : KEY_ORDER.length);
  return entries.sort((a, b) => rank(a) - rank(b));
}

/** Commas and semicolons are legal in a fragment, and keep it readable. */
const encode = (value: unknown): string =>
  encodeURIComponent(String(value)).replaceAll('%2C', ',').replaceAll('%3B', ';');

export function linkTo(schema: Schema, state: State, page: string): string {
  const { source } = state.terrain;
  const url = new URL(page);
  if (!source) return page;
  for (const key of QUERY_KEYS) url.searchParams.delete(key);
  if (source.kind === 'file' && source.url) url.searchParams.set('terrain', source.url);
  const content = contentOf(state.terrain);
  const entries = [['v', LINK_VERSION], ...sourceEntries(source), ...viewEntries(schema, state)];
  if (content) entries.push(['content', content]);
  url.hash = entries.map(([key, value]) => `${key}=${encode(value)}`).join('&');
  return url.href;
}
