import { checkGridSize } from '../limits.js';

export type Pair = [number, number];

/**
 * The samples kept from a file's grid: all of them, or every nth when there are too many. Readers fill it as they
 * decode, so a large grid is never held whole. Samples are picked and not averaged, so that every height is one the
 * file holds and no-data never bleeds into its neighbours.
 */
export class SampleGrid {
  readonly columns: number;
  readonly rows: number;
  readonly columnStride: number;
  readonly rowStride: number;
  readonly values: Float32Array;
  /** The size at full resolution. It exceeds the decoded size when an overview is read. */
  fullSize: Pair;

  constructor(
    readonly decodedColumns: number,
    readonly decodedRows: number,
    maxSamples: number,
  ) {
    checkGridSize(decodedColumns, decodedRows);
    let stride = 0;
    do {
      stride++;
      this.columnStride = Math.min(stride, decodedColumns - 1);
      this.rowStride = Math.min(stride, decodedRows - 1);
      this.columns = Math.ceil(decodedColumns / this.columnStride);
      this.rows = Math.ceil(decodedRows / this.rowStride);
    } while (this.columns * this.rows > maxSamples);
    this.values = new Float32Array(this.columns * this.rows);
    this.fullSize = [decodedColumns, decodedRows];
  }

  /** Full-resolution cells to one decoded cell. */
  get overviewScale(): Pair {
    return [this.fullSize[0] / this.decodedColumns, this.fullSize[1] / this.decodedRows];
  }

  /** Full-resolution cells between kept samples. */
  get spacing(): Pair {
    const [x, y] = this.overviewScale;
    return [x * this.columnStride, y * this.rowStride];
  }

  keepsRow(row: number): boolean {
    return row % this.rowStride === 0 && row < this.decodedRows;
  }

  /** Keeps its share of `count` samples of a decoded row, which belong at `firstColumn`, then every `columnStep`. */
  putRow(row: number, samples: Float32Array, count = this.decodedColumns, firstColumn = 0, columnStep = 1): void {
    if (!this.keepsRow(row)) return;
    const { values, columnStride } = this;
    const rowStart = (row / this.rowStride) * this.columns;
    const end = Math.min(count, Math.ceil((this.decodedColumns - firstColumn) / columnStep));
    if (columnStride === 1 && columnStep === 1) {
      values.set(samples.subarray(0, end), rowStart + firstColumn);
      return;
    }
    for (let i = 0, column = firstColumn; i < end; i++, column += columnStep) {
      if (column % columnStride === 0) values[rowStart + column / columnStride] = samples[i];
    }
  }
}
