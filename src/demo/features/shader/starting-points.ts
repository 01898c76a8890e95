import classic from '../../../../shaders/classic-disc.wgsl?raw';

export const CLASSIC = classic;

const painting = (lines: string): string =>
  classic.replace(/ +let uv = .*\n.*\n/, lines.replace(/^\n/, '').replace(/^(?=.)/gm, '    '));

export const STARTING_POINTS: Readonly<Record<string, string>> = {
  'Contour rings': painting(`
// A line at every tenth of the radius, in height.
let level = (world.y - disc.center.y) / (0.1 * disc.radius);
let onLine = abs(fract(level) - 0.5) < 0.1;
return vec4f(disc.tint.rgb, select(0.2, 1.0, onLine));
`),
  'A grid': painting(`
// It is fixed to the world, so it stays put as the disc moves.
let cell = fract(world.xz / (0.25 * disc.radius));
let onLine = min(cell.x, cell.y) < 0.12;
return vec4f(disc.tint.rgb, select(0.2, 1.0, onLine));
`),
  'Bug: no y flip': classic.replace(
    /ndc\.y = .*/,
    '// The bug: ndc.y = -ndc.y is missing. The disc is right\n  // on the middle row, and slips away above and below it.',
  ),
  'Bug: no divide by w': classic.replace(
    'return point.xyz / point.w;',
    '// The bug: no / point.w, so no point is near the cursor\n  // and the disc is gone.\n  return point.xyz;',
  ),
};
