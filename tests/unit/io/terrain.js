// The synthetic terrain behind every fixture. It has no symmetry, so a flip or a transposition can't pass.

export const COLUMNS = 37;
export const ROWS = 29;

/** Whole metres, from about 500 to 1700. */
export const height = (column, row) =>
  Math.round(900 + 300 * Math.sin(column / 7 + 0.4) * Math.cos(row / 9) + 14 * column - 5 * row);
/** Crosses zero, with fractions that a float holds exactly. */
export const signedHeight = (column, row) => height(column, row) - 1000 + ((column + 3 * row) % 4) / 4;
export const grey = (column, row) => Math.round((height(column, row) - 450) / 6);
export const deepGrey = (column, row) => height(column, row) * 37 + column;
export const noise = (column, row) => 1000 * Math.sin(column * 12.9 + row * 78.2);
export const isLake = (column, row) => column >= 20 && column < 25 && row >= 3 && row < 7;
export const withLake =
  (sample, fill = NaN) =>
  (column, row) =>
    isLake(column, row) ? fill : sample(column, row);

const channels = (colour) => [colour >> 16, (colour >> 8) & 255, colour & 255];
export const terrainRgb = (metres) => channels(Math.round((metres + 10000) * 10));
export const terrarium = (metres) => channels(Math.round((metres + 32768) * 256));

export const rowsOf = (sample, columns = COLUMNS, rows = ROWS) =>
  Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => sample(column, row)));
