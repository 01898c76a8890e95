import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import type { Attachment } from '../core/attachment.js';
import { WebGlGraphics } from '../graphics/webgl.js';
import { check, insideOf, type Internals, type RenderTargetWrapper, type Targets } from './internals.js';

/** What a WebGL 2 engine draws into. */
export class WebGlTargets extends WebGlGraphics implements Targets {
  readonly #inside: Internals;
  readonly #checkEffect = check.once('_currentEffect._samplers');

  constructor(engine: AbstractEngine, attachment: Attachment) {
    check(engine, '_gl', '_boundTexturesCache');
    super(insideOf(engine)._gl, attachment);
    this.#inside = insideOf(engine);
  }

  depthOf(wrapper: RenderTargetWrapper): object | undefined {
    return wrapper._depthStencilTexture ?? (wrapper._generateDepthBuffer ? wrapper : undefined);
  }

  isUpsideDown(): boolean {
    return false;
  }

  forEachRead(visit: (texture: object) => void): void {
    const { _currentEffect, _boundTexturesCache } = this.#inside;
    if (_currentEffect !== null) this.#checkEffect(this.#inside);
    const units = _currentEffect?._samplers;
    for (const name in units) {
      const texture = _boundTexturesCache[units[name]];
      if (texture) visit(texture);
    }
  }
}
