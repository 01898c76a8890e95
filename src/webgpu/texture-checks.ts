import { describe } from '../projection/checks.js';

/** WebGPU would report these later, on the console, and draw nothing. */
export function checkTexture(name: string, texture: GPUTexture, formats: RegExp, expected: string): void {
  if (typeof texture?.createView !== 'function') {
    throw new TypeError(`${name} must be a GPUTexture, got ${describe(texture)}`);
  }
  if (!formats.test(texture.format)) throw new TypeError(`${name} must have ${expected}, got ${texture.format}`);
  if (!(texture.usage & GPUTextureUsage.TEXTURE_BINDING)) {
    throw new TypeError(`${name} must be created with GPUTextureUsage.TEXTURE_BINDING, got usage ${texture.usage}`);
  }
}

export function checkPicture(name: string, texture: GPUTexture, allows32Bits: boolean): void {
  if (allows32Bits) checkTexture(name, texture, /^(?!depth).*(norm|float)/, 'a unorm or float colour format');
  else checkTexture(name, texture, /^(?!depth|.*32float).*(norm|float)/, 'a filterable colour format');
  const { sampleCount, dimension, depthOrArrayLayers } = texture;
  if (sampleCount > 1 || dimension !== '2d' || depthOrArrayLayers > 1) {
    throw new TypeError(
      `${name} must be a 2d texture of one layer and one sample, ` +
        `got a ${dimension} one with ${depthOrArrayLayers} and ${sampleCount}`,
    );
  }
}
