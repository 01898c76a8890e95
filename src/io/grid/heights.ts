import { damaged } from '../errors.js';
import type { LengthUnit, ReadContext, StoredTerrain } from '../reader.js';
import { validRange, type Range } from './holes.js';
import { HIGHEST_GROUND, METRE } from './units.js';
import { brief } from './wording.js';

/** The relief in metres, if the file is right about its units. */
export function statedRelief({ heightUnit, rescale, georeference }: StoredTerrain, stored: Range): number {
  const unit = typeof heightUnit === 'string' ? georeference?.unit : heightUnit;
  const metres = unit && unit !== 'degree' ? unit.metres : 1;
  return (stored.max - stored.min) * Math.abs(rescale?.scale ?? 1) * metres;
}

/** Brings the stored values to their final heights, in place. `gridUnit` is the unit of a projected grid. */
export function convertHeights(
  { grid, heightUnit, rescale, depths }: StoredTerrain,
  stored: Range,
  gridUnit: LengthUnit | undefined,
  { options: { heightRange }, notes }: ReadContext,
): { relief: number; unitless: boolean } {
  let { scale, offset } = rescale ?? { scale: 1, offset: 0 };
  const isDown = depths === 'stated' || (depths === 'named' && (stored.min + stored.max) * scale + 2 * offset > 0);
  if (isDown) {
    const outcome = 'so its values were taken as depths, and negated.';
    notes.push(
      depths === 'stated'
        ? `The file's vertical axis points down, ${outcome}`
        : { doubt: `The layer is named depth, ${outcome}` },
    );
    [scale, offset] = [-scale, 0 - offset];
  }
  let base = 0;
  let unitless = false;
  const span = stored.max - stored.min;

  if (heightRange) {
    // A negative scale in the file means that its largest stored value is its lowest point.
    base = scale < 0 ? stored.max : stored.min;
    scale = span > 0 ? (Math.sign(scale) * (heightRange[1] - heightRange[0])) / span : 0;
    offset = heightRange[0];
    if (span === 0) {
      notes.push({
        doubt: `All samples are equal, so there is no relief to stretch over the height range. They were set to its low end, ${brief(offset)} m.`,
      });
    }
  } else if (heightUnit === 'levels') {
    unitless = true;
    notes.push({
      doubt:
        `The file has levels from ${brief(stored.min * scale + offset)} to ${brief(stored.max * scale + offset)} with no unit, and they were kept as the ` +
        'heights. Set a height range to give them one.',
    });
  } else {
    if (rescale)
      notes.push(`Heights were multiplied by ${rescale.scale} and offset by ${rescale.offset}, as the file says.`);
    const furthest = Math.max(Math.abs(stored.min * scale + offset), Math.abs(stored.max * scale + offset));
    // A grid in kilometres usually has its heights in metres.
    const tooLarge = gridUnit && gridUnit.metres > 1 && furthest * gridUnit.metres > HIGHEST_GROUND;
    const unit = heightUnit !== 'unstated' ? heightUnit : gridUnit && !tooLarge ? gridUnit : METRE;
    const conversion = unit.metres === 1 ? '' : ' and converted to metres';
    if (heightUnit === 'unstated') {
      const likeGrid = unit.metres === 1 ? '' : ', like the grid,';
      const note = `The file gives no height unit, so heights were taken as ${unit.label}${likeGrid}${conversion}.`;
      // A map in feet often has heights in metres. The other way round is rare.
      notes.push(gridUnit && gridUnit.metres !== 1 ? { doubt: note } : note);
    } else if (conversion) notes.push(`Heights in ${unit.label} were converted to metres.`);
    scale *= unit.metres;
    offset *= unit.metres;
  }

  const convert = (value: number): number => (value - base) * scale + offset;
  if (![stored.min, stored.max].every((value) => Number.isFinite(Math.fround(convert(value))))) {
    throw damaged('its scale and offset make the heights infinite');
  }
  if (scale !== 1 || offset !== base) {
    const { values } = grid;
    for (let i = 0; i < values.length; i++) values[i] = convert(values[i]);
  }
  return { relief: span * Math.abs(scale), unitless };
}

/** Terrain editors export floats from 0 to 1. Any others are a measurement. */
export function unitOfFloats(values: Float32Array): 'levels' | 'unstated' {
  const { min, max } = validRange(values);
  return min >= 0 && max <= 1 ? 'levels' : 'unstated';
}
