import { homeCamera } from './camera/home.js';
import { distance, scaleHeight, tidy } from './math.js';
import { cornersOf, fittedExaggeration, type Terrain } from './scene/terrain.js';
import { VALLEY } from './scene/valley.js';

/** Everything that a control sets and a link holds. The names are the link's keys, and so are public. */
export interface Settings {
  radius: number;
  color: string;
  opacity: number;
  /** Has no effect, and is here for the links that hold it. */
  boundedDisc: boolean;
  marchStep: number;
  marchCount: number;
  /** The share of the way from the camera to the hit, in percent. */
  marker: number;
  view: 'shaded' | 'raw' | 'linear' | 'position' | 'error';
  projection: 'perspective' | 'orthographic';
  reversed: boolean;
  format: 'depth16unorm' | 'depth24plus' | 'depth32float';
  near: number;
  infiniteFar: boolean;
  multisample: boolean;
  eyeHeight: number;
  exaggeration: number;
  fullDetail: boolean;
  panel: 'none' | 'disc' | 'ray' | 'depth' | 'pins' | 'terrain' | 'speed' | 'help';
}

export type SettingName = keyof Settings;
export type SettingValue = Settings[SettingName];

export interface NumberSpec {
  kind: 'number';
  label: string;
  unit: string;
  min: number;
  max: number;
  scale: 'linear' | 'log';
  whole?: boolean;
}

export type Spec =
  | NumberSpec
  | { kind: 'choice'; label: string; options: Record<string, string> }
  | { kind: 'switch'; label: string }
  | { kind: 'color'; label: string };

const MARCH_COUNT = 150;

/** The settings that are lengths, or otherwise follow the terrain. */
export function fittedSettings(
  terrain: Terrain,
  aspect: number,
): Pick<Settings, 'radius' | 'marchStep' | 'near' | 'exaggeration'> {
  const scale = terrain.extent / VALLEY.extent;
  const exaggeration = fittedExaggeration(terrain);
  const eye = scaleHeight(homeCamera(terrain, exaggeration, aspect).eye, 1 / exaggeration);
  const reach = Math.max(...cornersOf(terrain).map((corner) => distance(eye, corner)));
  const marchStep = tidy(Math.min((1.05 * reach) / MARCH_COUNT, terrain.extent));
  // A file is first seen whole, from further off than the valley.
  const radius = terrain.source?.kind === 'file' ? tidy(terrain.extent / 16) : 300;
  return { radius, marchStep, near: tidy(scale), exaggeration };
}

export function defaultSettings(terrain: Terrain, aspect: number): Settings {
  return {
    ...fittedSettings(terrain, aspect),
    color: '#ffb02e',
    opacity: 90,
    boundedDisc: true,
    marchCount: MARCH_COUNT,
    marker: 50,
    view: 'shaded',
    projection: 'perspective',
    reversed: true,
    format: 'depth32float',
    infiniteFar: true,
    multisample: true,
    eyeHeight: 2,
    fullDetail: false,
    panel: 'none',
  };
}

export function specsFor({ extent }: Terrain): Record<SettingName, Spec> {
  const log = (label: string, unit: string, min: number, max: number): NumberSpec => {
    return { kind: 'number', label, unit, min: tidy(min), max: tidy(max), scale: 'log' };
  };
  const linear = (label: string, unit: string, max: number): NumberSpec => {
    return { kind: 'number', label, unit, min: 0, max, scale: 'linear' };
  };
  const choice = (label: string, options: Record<string, string>): Spec => ({ kind: 'choice', label, options });
  const toggle = (label: string): Spec => ({ kind: 'switch', label });
  return {
    radius: log('Radius', 'm', extent / 8192, extent),
    color: { kind: 'color', label: 'Colour' },
    opacity: linear('Opacity', '%', 100),
    boundedDisc: toggle('Shade only the disc’s box'),
    marchStep: log('March step', 'm', extent / 8192, extent),
    marchCount: { ...log('March count', '', 1, 5000), whole: true },
    marker: linear('Marker along the ray', '%', 150),
    view: choice('View', {
      shaded: 'Shaded',
      raw: 'Raw depth',
      linear: 'Linear depth',
      position: 'World position',
      error: 'Reconstruction error',
    }),
    projection: choice('Projection', { perspective: 'Perspective', orthographic: 'Orthographic' }),
    reversed: toggle('Reversed depth'),
    format: choice('Depth format', {
      depth16unorm: 'depth16unorm',
      depth24plus: 'depth24plus',
      depth32float: 'depth32float',
    }),
    near: log('Near plane', 'm', extent / 819_200, extent / 4),
    infiniteFar: toggle('Infinite far plane'),
    multisample: toggle('4× multisampling'),
    eyeHeight: linear('Eye height', 'm', Math.max(100, tidy(extent / 8))),
    exaggeration: log('Vertical exaggeration', '×', 1e-4, 1000),
    fullDetail: toggle('Full detail'),
    panel: choice('Panel', {
      none: 'None',
      disc: 'Disc',
      ray: 'Ray',
      depth: 'Depth',
      pins: 'Pins',
      terrain: 'Terrain',
      speed: 'Speed',
      help: 'Help',
    }),
  };
}

/** Unlike `Number`, takes no empty text, hexadecimal or infinity: those give NaN. */
export function parseDecimal(text: string): number {
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The value that text from a control or a link stands for; null when the setting can't take it. */
export function parseSetting(spec: Spec, text: string): SettingValue | null {
  switch (spec.kind) {
    case 'number': {
      const value = parseDecimal(text);
      return value >= spec.min && value <= spec.max && (!spec.whole || Number.isInteger(value)) ? value : null;
    }
    case 'choice':
      return Object.hasOwn(spec.options, text) ? text : null;
    case 'switch':
      return text === 'true' || text === 'false' ? text === 'true' : null;
    case 'color':
      return /^#[0-9a-f]{6}$/i.test(text) ? text.toLowerCase() : null;
  }
}
