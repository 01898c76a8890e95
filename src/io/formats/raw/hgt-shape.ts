/** Columns and rows: three arc-seconds, one, and one with the halved columns used north of 50°. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
] as const;

export function hgtShape(byteLength: number): readonly [number, number] | undefined {
  return SHAPES.find(([columns, rows]) => columns * rows * 2 === byteLength);
}
