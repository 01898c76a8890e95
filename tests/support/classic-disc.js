import classicWgsl from '../../shaders/classic-disc.wgsl?raw';
import fullscreenWgsl from '../../shaders/fullscreen.wgsl?raw';

/** Draws shaders/classic-disc.wgsl over the whole frame, with none of the library's help. It reads one sample. */
export function classicDisc(device, format, sampleCount) {
  const multisampled = sampleCount > 1;
  const depth = `@group(0) @binding(0) var depthTexture: texture${multisampled ? '_multisampled' : ''}_2d<f32>;\n`;
  const module = device.createShaderModule({ code: depth + fullscreenWgsl + classicWgsl });
  const entries = [
    { texture: { sampleType: 'unfilterable-float', multisampled } },
    { buffer: {} },
    { texture: {} },
    { sampler: {} },
  ];
  const layout = device.createBindGroupLayout({
    entries: entries.map((entry, binding) => ({ binding, visibility: GPUShaderStage.FRAGMENT, ...entry })),
  });
  const blend = {
    color: { srcFactor: 'src-alpha', dstFactor: 'one-minus-src-alpha' },
    alpha: { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' },
  };
  const pipeline = device.createRenderPipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    vertex: { module },
    fragment: { module, targets: [{ format, blend }] },
  });
  const buffer = device.createBuffer({ size: 112, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  const sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear' });

  return (encoder, { target, depth, projector, center, radius, texture, color = [1, 1, 1, 1] }) => {
    const { width, height, reversedDepth } = projector;
    const values = [...projector.inverseViewProjection(), ...center, radius, ...color, width, height, +!reversedDepth];
    device.queue.writeBuffer(buffer, 0, new Float32Array(values));
    const resources = [depth.createView(), { buffer }, texture.createView(), sampler];
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view: target, loadOp: 'load', storeOp: 'store' }] });
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      device.createBindGroup({ layout, entries: resources.map((resource, binding) => ({ binding, resource })) }),
    );
    pass.draw(3);
    pass.end();
  };
}
