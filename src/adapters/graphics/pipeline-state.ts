import type { DrawState, Recorder } from '../core/recorder.js';
import type { Coverage, Raster } from '../frame/record.js';

/** On WebGPU, the state that an engine makes a draw's pipeline of. One object serves for all draws. */
export class PipelineState implements DrawState {
  testsDepth = true;
  writesDepth = true;
  coverage: Coverage = 'replaces';
  readonly #recorder: Recorder;
  #raster: Raster | undefined;
  #likeness: object | undefined;

  constructor(recorder: Recorder) {
    this.#recorder = recorder;
  }

  /** Takes the next draw's. Leave out `raster` if it can't change within a pass. */
  set(testsDepth: boolean, writesDepth: boolean, coverage: Coverage, raster?: Raster): this {
    const isSame = testsDepth === this.testsDepth && writesDepth === this.writesDepth && coverage === this.coverage;
    // What writes no colour may be an outline's shell.
    if (!isSame || raster !== this.#raster || coverage === 'writes no color') this.#likeness = undefined;
    this.testsDepth = testsDepth;
    this.writesDepth = writesDepth;
    this.coverage = coverage;
    this.#raster = raster;
    return this;
  }

  /** As `Api.beforeDraw`. */
  beforeDraw(report: (state: DrawState) => void, likeness: object | undefined, id = 0): void {
    if (likeness !== undefined && likeness === this.#likeness && this.#recorder.drawAgain(id)) return;
    this.#likeness = likeness;
    report(this);
  }
}
