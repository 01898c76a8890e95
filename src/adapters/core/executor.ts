import type { DrapedShapes } from '../../depth/shape-table.js';
import type { Copy } from '../frame/inspection.js';
import type { Step } from '../frame/render-state.js';
import { refusalOf, type Render } from '../frame/render.js';
import { asError } from './errors.js';
import type { Buffers, Depth, Wanted } from './graphics.js';
import { RenderDepth } from './render-depth.js';

/** Does the planner's steps on the GPU, and reads the depth that they leave. */
export class Executor {
  /** Those of the current frame. */
  copies: Copy[] = [];
  /** By a render's id. Once a step has failed, its error stands in for the depth, and waits for a pick. */
  readonly #depths = new Map<number, RenderDepth | Error>();
  readonly #drape: (render: Render, depth: RenderDepth) => void;
  #purpose = '';

  constructor(drape: (render: Render, depth: RenderDepth) => void) {
    this.#drape = drape;
  }

  /** `buffers` gives those of the pass that the engine is in. */
  perform(render: Render, step: Step, buffers: () => Buffers): void {
    const depth = this.#depths.get(render.id);
    this.#purpose = step.do;
    if (step.do === 'release') this.#depths.delete(render.id);
    if (depth instanceof Error) return;
    try {
      if (depth) return this.#performOn(depth, render, step, buffers);
      const onCopy = (): void => void this.copies.push({ render: render.id, for: this.#purpose });
      this.#depths.set(render.id, new RenderDepth(render, buffers(), onCopy));
    } catch (error) {
      depth?.release();
      this.#depths.set(render.id, asError(error));
    }
  }

  errorOf(render: Render): Error | undefined {
    const [refusal, depth] = [refusalOf(render), this.#depths.get(render.id)];
    return refusal ? new Error(refusal) : depth instanceof Error ? depth : undefined;
  }

  /** Undefined for a render whose depth can't be read. */
  prepare(render: Render, wanted: Wanted): Promise<unknown> | undefined {
    const depth = this.#depths.get(render.id);
    return depth instanceof RenderDepth ? depth.prepare(wanted) : undefined;
  }

  /** A render's depth for picks, or why it can't be read. */
  read(render: Render, includeExcluded: boolean): Depth | Error {
    this.#purpose = 'pick';
    return this.errorOf(render) ?? (this.#depths.get(render.id) as RenderDepth).read(includeExcluded);
  }

  shapesOn(render: Render): DrapedShapes | undefined {
    const depth = this.#depths.get(render.id);
    return depth instanceof RenderDepth ? depth.shapes : undefined;
  }

  #performOn(depth: RenderDepth, render: Render, step: Step, buffers: () => Buffers): void {
    switch (step.do) {
      case 'open':
        return depth.reopen(buffers());
      case 'sift out earlier depth': {
        const earlier = step.inherit === undefined ? undefined : this.#depths.get(step.inherit);
        if (earlier instanceof Error) throw earlier;
        return depth.siftOutEarlierDepth(earlier);
      }
      case 'sift':
        return depth.sift(step.how);
      case 'note what is draped':
        return depth.noteDraped();
      case 'end':
        return depth.end(step.how);
      case 'drape':
        return this.#drape(render, depth);
      case 'keep':
        return depth.keep();
      case 'release':
        return depth.release();
    }
  }
}
