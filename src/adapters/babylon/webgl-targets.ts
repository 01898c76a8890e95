import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import type { Attachment } from '../core/attachment.js';
import { WebGlGraphics } from '../graphics/webgl.js';
import { check, insideOf, type Internals, type RenderTargetWrapper, type Targets } from './internals.js';

/** What a WebGL 2 engine draws into. */
export class WebGlTargets extends WebGlGraphics implements Targets {
  readonly #inside: Internals;

  constructor(engine: AbstractEngine, attachment: Attachment) {
    super(insideOf(engine)._gl, attachment);
    check(engine, '_boundTexturesCache');
    this.#inside = insideOf(engine);
  }

  depthOf(wrapper: RenderTargetWrapper): object | undefined {
    return wrapper._depthStencilTexture ?? (wrapper._generateDepthBuffer ? wrapper : undefined);
  }

  isUpsideDown(): boolean {
    return false;
  }

  texturesRead(): object[] {
    const { _currentEffect, _boundTexturesCache } = this.#inside;
    return Object.values(_currentEffect?._samplers ?? {}).flatMap((unit) => _boundTexturesCache[unit] ?? []);
  }
}
