import classic from '../../../../shaders/classic-disc.wgsl?raw';

/** The editor counts a line's end as one character, whatever the file had. */
export const CLASSIC = classic.replaceAll('\r\n', '\n');

function replacing(part: RegExp, replacement: string): string {
  if (!part.test(CLASSIC)) throw new Error(`classic-disc.wgsl has nothing that matches ${part}`);
  return CLASSIC.replace(part, replacement);
}

const painting = (lines: string): string =>
  replacing(/ +let uv = .*\n.*\n/, lines.replace(/^\n/, '').replace(/^(?=.)/gm, '    '));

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
  'Bug: no y flip': replacing(
    /ndc\.y = .*/,
    '// The bug: ndc.y = -ndc.y is missing. The disc is right\n  // on the middle row, and slips away above and below it.',
  ),
  'Bug: no divide by w': replacing(
    /return point\.xyz \/ point\.w;/,
    '// The bug: no / point.w, so no point is near the cursor\n  // and the disc is gone.\n  return point.xyz;',
  ),
};

export const isOurs = (text: string): boolean => text === CLASSIC || Object.values(STARTING_POINTS).includes(text);
