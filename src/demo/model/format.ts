import { clamp } from './math.js';
import type { Terrain } from './terrain/terrain.js';

/** Three significant digits or so, in a unit that suits. */
export function formatLength(metres: number): string {
  const size = Math.abs(metres);
  const [value, unit] = size >= 10_000 ? [metres / 1000, 'km'] : size >= 0.9995 ? [metres, 'm'] : [metres * 1000, 'mm'];
  if (size < 1e-6) return size === 0 ? '0 m' : '<0.001 mm';
  return `${Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3))} ${unit}`;
}

export function formatArea(squareMetres: number, digits = 3): string {
  const [value, unit] = squareMetres >= 1e5 ? [squareMetres / 1e6, 'km²'] : [squareMetres, 'm²'];
  return `${Number(value.toPrecision(digits)).toLocaleString('en', { maximumSignificantDigits: digits })} ${unit}`;
}

export function formatTime(milliseconds: number): string {
  const [value, unit] = milliseconds < 1 ? [milliseconds * 1000, 'µs'] : [milliseconds, 'ms'];
  return `${value.toFixed(value < 10 ? 1 : 0)} ${unit}`;
}

/** Chrome rounds timestamps to this many milliseconds. */
const TIMESTAMP_STEP = 0.1;

/** The mean of timings, down to the digit that their rounding and their scatter leave standing. */
export function formatMean(milliseconds: number[]): string {
  const count = milliseconds.length;
  const mean = milliseconds.reduce((sum, time) => sum + time) / count;
  const scatter = Math.hypot(...milliseconds.map((time) => time - mean)) / Math.sqrt(count);
  const doubt = Math.max(Math.max(scatter, TIMESTAMP_STEP) / Math.sqrt(count), mean / 1000);
  const decimals = -Math.round(Math.log10(doubt));
  const step = 10 ** -decimals;
  return mean < step
    ? `<${step.toFixed(Math.max(decimals, 0))} ms`
    : `${(Math.round(mean / step) * step).toFixed(Math.max(decimals, 0))} ms`;
}

/** As many decimals as the terrain's size makes meaningful. */
export const decimalsFor = ({ extent }: Terrain): number => clamp(5 - Math.round(Math.log10(extent)), 0, 6);

/** `toFixed`, with no sign on a zero. */
export const fixed = (value: number, decimals: number): string => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');

export const formatPoint = (point: ArrayLike<number>, decimals: number): string =>
  Array.from(point, (value) => fixed(value, decimals)).join(', ');

export const formatDigits = (values: ArrayLike<number>, digits: number): string =>
  Array.from(values, (value) => String(Number(value.toPrecision(digits)))).join(', ');
