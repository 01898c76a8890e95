import { describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';

/** WebGPU would report these later, on the console, and draw nothing. */
export function checkDepthTexture(depth: GPUTexture, projector: Projector): void {
  if (typeof depth?.createView !== 'function') {
    throw new TypeError(`The depth texture must be a GPUTexture, got ${describe(depth)}`);
  }
  if (typeof projector?.screenToWorld !== 'function') {
    throw new TypeError(`projector must be a Projector, got ${describe(projector)}`);
  }
  if (!depth.format.startsWith('depth')) {
    throw new TypeError(`The depth texture must have a depth format, got ${depth.format}`);
  }
  checkBindable('The depth texture', depth);
  if (depth.width !== projector.width || depth.height !== projector.height) {
    throw new RangeError(
      `The depth texture must have the projector's size, ${projector.width}×${projector.height}, ` +
        `got ${depth.width}×${depth.height}`,
    );
  }
}

export function checkBindable(name: string, texture: GPUTexture): void {
  if (!(texture.usage & GPUTextureUsage.TEXTURE_BINDING)) {
    throw new TypeError(`${name} must be created with GPUTextureUsage.TEXTURE_BINDING, got usage ${texture.usage}`);
  }
}

/** What the depth buffer is cleared to. */
export function skyDepthOf(projector: Projector): number {
  return projector.reversedDepth ? 0 : 1;
}

export function depthLayoutEntry(sampleCount: number, visibility: GPUShaderStageFlags): GPUBindGroupLayoutEntry {
  return { binding: 0, visibility, texture: { sampleType: 'unfilterable-float', multisampled: sampleCount > 1 } };
}

export function depthEntry(depth: GPUTexture): GPUBindGroupEntry {
  return { binding: 0, resource: depth.createView({ aspect: 'depth-only', dimension: '2d', mipLevelCount: 1 }) };
}
