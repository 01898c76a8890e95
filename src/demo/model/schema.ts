import { homeCamera } from './camera/home.js';
import type { LinkReader } from './link/reader.js';
import { choice, parseSetting, type Spec } from './setting-specs.js';
import { sharedSpecs, type SettingName, type Settings, type Specs } from './settings.js';
import { aspectOf, AT_REST, isPointer, type State } from './state.js';
import { emptyTerrain, type Terrain } from './terrain/terrain.js';

export type LinkEntry = [key: string, value: unknown];

/** What a feature adds to the state and to links. */
export interface StatePart {
  /** Its button in the toolbar. The markup has the panel, as `#NAME-panel`. */
  panel?: { name: string; label: string };
  settings?(terrain: Terrain): Specs;
  initial?: Partial<State>;
  /** Its members for a terrain that has just opened. `corrected` is the one before, if that was the same file. */
  onTerrain?(state: State, corrected: Terrain | null): Partial<State>;
  /** Its members that follow from others. It is part of every change, before any watcher sees that. */
  derive?(state: Readonly<State>, before: Readonly<State>): Partial<State> | null;
  /** Its members when the view is reset. */
  onReset?(state: State): Partial<State>;
  /** `state` already has the link's terrain and settings. */
  readLink?(link: LinkReader, state: State): Partial<State>;
  writeLink?(state: State): LinkEntry[];
}

/** The state's shape, given the features that there are. */
export class Schema {
  readonly parts: readonly StatePart[];

  constructor(parts: readonly StatePart[]) {
    this.parts = parts;
  }

  specs(terrain: Terrain, aspect: number): [SettingName, Spec][] {
    const panels = this.parts.flatMap(({ panel }) => (panel ? [[panel.name, panel.label]] : []));
    const all = Object.assign(sharedSpecs(terrain, aspect), ...this.parts.map((part) => part.settings?.(terrain)), {
      panel: choice('Panel', 'none', { none: 'None', ...Object.fromEntries(panels) }),
    });
    return Object.entries(all) as [SettingName, Spec][];
  }

  /** Each setting as `valueOf` has it, or else at its initial value. */
  settings(terrain: Terrain, aspect: number, valueOf?: (name: SettingName, spec: Spec) => unknown): Settings {
    const entries = this.specs(terrain, aspect).map(([name, spec]) => [name, valueOf?.(name, spec) ?? spec.initial]);
    return Object.fromEntries(entries);
  }

  initialState(): State {
    const terrain = emptyTerrain();
    const shared: Partial<State> = {
      terrain,
      lighting: terrain.lighting,
      camera: homeCamera(terrain, 1, 1),
      settings: this.settings(terrain, 1),
      width: 0,
      height: 0,
      cursor: AT_REST,
      cursorHeld: false,
      moving: false,
      pins: [],
      droppedPin: null,
      isTimed: false,
      loading: null,
      unread: null,
      alert: '',
    };
    return Object.assign(shared, ...this.parts.map(({ initial }) => initial));
  }

  /** Lengths and the camera are fitted anew; the user's other choices carry over where the terrain allows them. */
  startingWith(terrain: Terrain, before: State): State {
    const aspect = aspectOf(before);
    const untouched = this.settings(before.terrain, aspect);
    const settings = this.settings(terrain, aspect, (name, spec) =>
      spec.fitted || before.settings[name] === untouched[name]
        ? null
        : parseSetting(spec, String(before.settings[name])),
    );
    const state: State = {
      ...before,
      terrain,
      lighting: terrain.lighting,
      settings,
      camera: homeCamera(terrain, settings.exaggeration, aspect),
      cursor: isPointer(before.cursor) ? before.cursor : AT_REST,
      loading: null,
      unread: null,
      alert: '',
    };
    const [old, opened] = [before.terrain.source, terrain.source];
    const isSameFile = old?.kind === 'file' && opened?.kind === 'file' && old.bytes === opened.bytes;
    return Object.assign(
      state,
      ...this.parts.map((part) => part.onTerrain?.(state, isSameFile ? before.terrain : null)),
    );
  }
}
