import classicWgsl from '../../shaders/classic-disc.wgsl?raw';
import { classicDescriptor, ClassicPass } from '../../src/demo/renderer/classic-pass.ts';

export function classicDisc(device, format, sampleCount) {
  const pipeline = device.createRenderPipeline(classicDescriptor(device, format, classicWgsl, sampleCount > 1));
  const pass = new ClassicPass(device);
  return (encoder, disc) => pass.draw(encoder, pipeline, disc);
}
