import type { Projector } from 'depthpick';
import type { DepthBuffer } from '../../depth/depth-buffer.js';
import { pickAll } from '../../depth/pick.js';
import type { Dispatch } from '../../depth/queries.js';
import type { DrapedShapes } from '../../depth/shape-table.js';
import { findOccluders } from '../../depth/visibility.js';
import type { Buffers, Depth } from '../core/graphics.js';
import type { DrawState, EngineTarget } from '../core/recorder.js';
import type { Coverage, Raster, Target } from '../frame/record.js';

/**
 * Where an adapter gets its facts from. The engine says who draws, and into what; this says what the GPU is told.
 * On WebGL that is heard from the context. On WebGPU it is the state from which the engine makes its pipelines.
 */
export interface Api {
  /** False while nothing that the engine does has any effect. */
  readonly isDrawing?: boolean;
  /** The same object for as long as it stays the same. */
  rasterIn(height: number): Raster;
  /**
   * The engine is about to draw. `report` is called if it really does, and before the GPU is told to. Draws with the same
   * `likeness` have one target and view, and are plain meshes. Of those, one with the last one's state is only counted.
   */
  beforeDraw(report: (state: DrawState) => void, likeness?: object, id?: number): void;
  /** The engine is about to clear, and says which buffers. What it really clears is recorded. */
  beforeClear(target: EngineTarget, color: boolean, depth: boolean): void;
  /** The engine's call to draw or to clear has returned. */
  afterCall?(): void;
  currentBuffers(target: EngineTarget): Buffers;
  isUnbreakable?(): boolean;
}

export function withBuffers(known: Target<object>, api: Pick<Api, 'currentBuffers' | 'isUnbreakable'>): EngineTarget {
  const target: EngineTarget = {
    ...known,
    buffers: () => api.currentBuffers(target),
    isUnbreakable: () => Boolean(api.isUnbreakable?.()),
  };
  return target;
}

/** `open` gives a depth as some camera has drawn it, and the way to query that. */
export const questionsTo = (
  open: (projector: Projector, shapes?: DrapedShapes) => [DepthBuffer, Dispatch],
): Pick<Depth, 'pick' | 'findOccluders'> => ({
  async pick(projector, places, options, shapes) {
    const [buffer, dispatch] = open(projector, shapes);
    return pickAll(buffer, places, options, dispatch, shapes?.list.shapes);
  },
  async findOccluders(projector, points) {
    const [buffer, dispatch] = open(projector);
    return findOccluders(buffer, points, dispatch);
  },
});

export const coverageOf = (writesColor: boolean, testsStencil: boolean, blends: boolean): Coverage =>
  !writesColor ? 'writes no color' : testsStencil ? 'masked' : blends ? 'blends' : 'replaces';
