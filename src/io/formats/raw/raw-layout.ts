import { SAMPLE_BYTES } from '../../codecs/samples.js';
import { Refusal } from '../../errors.js';
import { baseName, extension } from '../../file-name.js';
import { checkGridSize } from '../../limits.js';
import type { ReadContext } from '../../reader.js';
import type { ByteOrder, RawLayout, ReadOptions, SampleType } from '../../types.js';
import { readRawRow } from './raw-samples.js';

const TYPES_BY_EXTENSION: Readonly<Record<string, SampleType[] | undefined>> = {
  r8: ['uint8'],
  r16: ['uint16'],
  r32: ['float32'],
  f32: ['float32'],
};
const PROBED_ROWS = 64;
/** Fewer samples say too little about smoothness to overrule a convention. */
const ENOUGH_TO_JUDGE = 64;

/** Completes the layout from the byte count, then takes the conventional reading unless another is far smoother. */
export function inferRawLayout(bytes: Uint8Array, { name, options }: ReadContext): RawLayout {
  const suffix = extension(name);
  const byName = Object.hasOwn(TYPES_BY_EXTENSION, suffix) ? TYPES_BY_EXTENSION[suffix] : undefined;
  const types: SampleType[] = options.sampleType ? [options.sampleType] : (byName ?? ['uint16', 'float32', 'uint8']);
  const orders: ByteOrder[] = options.byteOrder ? [options.byteOrder] : ['little', 'big'];
  const layoutsFor = (size: Pick<ReadOptions, 'columns' | 'rows'>): RawLayout[] =>
    types.flatMap((sampleType) => {
      const shape = completeShape(bytes.length / SAMPLE_BYTES[sampleType], size);
      return shape ? orders.map((byteOrder) => ({ ...shape, sampleType, byteOrder })) : [];
    });

  const sizeInName = options.columns || options.rows ? null : /(\d+)[x×](\d+)/i.exec(baseName(name));
  const named = sizeInName ? layoutsFor({ columns: Number(sizeInName[1]), rows: Number(sizeInName[2]) }) : [];
  const candidates = named.length > 0 ? named : layoutsFor(options);
  if (candidates.length === 0) throw misfit(bytes.length, types, options);
  checkGridSize(candidates[0].columns, candidates[0].rows);

  const scored = candidates.map((layout) => ({ layout, score: roughness(probe(bytes, layout), layout.columns) }));
  const best = scored.reduce((chosen, other) => (other.score < chosen.score / 2 ? other : chosen));
  if (best.score === Infinity && !options.sampleType) {
    const cause = "its bytes don't read as floating-point heights. Give the sample type and byte order.";
    throw new Refusal(cause, { fixableBy: 'raw-layout' });
  }
  const { layout } = best;
  const signed = !options.sampleType && layout.sampleType === 'uint16' && wrapsAtZero(probe(bytes, layout));
  return signed ? { ...layout, sampleType: 'int16' } : layout;
}

function completeShape(
  count: number,
  size: Pick<ReadOptions, 'columns' | 'rows'>,
): { columns: number; rows: number } | null {
  const columns = size.columns ?? (size.rows ? count / size.rows : Math.sqrt(count));
  const rows = size.rows ?? count / columns;
  const fits = [columns, rows].every((side) => Number.isInteger(side) && side >= 2) && columns * rows === count;
  return fits ? { columns, rows } : null;
}

function misfit(byteLength: number, types: SampleType[], { columns, rows }: ReadOptions): Refusal {
  const shape = columns || rows ? `${columns ?? 'any'} columns by ${rows ?? 'any'} rows` : 'a square grid';
  return new Refusal(
    `its ${byteLength.toLocaleString('en')} bytes don't make ${shape} of ${types.join(' or ')} samples. ` +
      "If it isn't truncated, give its columns, rows and sample type.",
    { fixableBy: 'raw-layout' },
  );
}

/** Rows spread over the grid, end to end. */
function probe(bytes: Uint8Array, layout: RawLayout): Float32Array {
  const count = Math.min(layout.rows, PROBED_ROWS);
  const samples = new Float32Array(count * layout.columns);
  for (let i = 0; i < count; i++) {
    readRawRow(bytes, layout, Math.floor((i * layout.rows) / count), samples.subarray(i * layout.columns));
  }
  return samples;
}

/**
 * The step between neighbours over the step between distant samples: near 0 for terrain and near 1 for misread bytes.
 * Infinite when many values are ones that only misread floats have.
 */
function roughness(samples: Float32Array, columns: number): number {
  let [wild, near, far] = [0, 0, 0];
  const isHeight = (value: number): boolean => value === 0 || (Math.abs(value) > 1e-20 && Math.abs(value) < 1e7);
  const distant = Math.floor(samples.length / 3) + Math.floor(columns / 3);
  for (let i = 0; i < samples.length; i++) {
    const [value, other] = [samples[i], samples[(i + distant) % samples.length]];
    if (!isHeight(value)) {
      if (Math.abs(value) < 1e38) wild++;
      continue;
    }
    if (i % columns > 0 && isHeight(samples[i - 1])) near += Math.abs(value - samples[i - 1]);
    if (isHeight(other)) far += Math.abs(value - other);
  }
  if (wild > samples.length / 10) return Infinity;
  return samples.length >= ENOUGH_TO_JUDGE && far > 0 ? near / far : 1;
}

/** Signed heights read as unsigned leap by nearly 65,536 wherever they cross zero, and signed voids read as 32,768. */
function wrapsAtZero(samples: Float32Array): boolean {
  const half = 32768;
  let [unsignedLeaps, signedLeaps, voids, nearHalf] = [0, 0, 0, 0];
  for (let i = 1; i < samples.length; i++) {
    const [a, b] = [samples[i - 1], samples[i]];
    if (b === half) voids++;
    else if (Math.abs(b - half) < half / 2) nearHalf++;
    // A cliff from black to white is a mask, not a coast.
    if (a === half || b === half || Math.abs(a - b) === 65535) continue;
    if (Math.abs(a - b) > half) unsignedLeaps++;
    if (Math.abs(((a << 16) >> 16) - ((b << 16) >> 16)) > half) signedLeaps++;
  }
  if (samples.length < ENOUGH_TO_JUDGE || signedLeaps > 0) return false;
  return nearHalf === 0 && (unsignedLeaps >= 4 || (voids > 0 && new Set(samples).size > 8));
}
