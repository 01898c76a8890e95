// docs/recipes.md shows these functions as they are.
import { Projector } from 'depthpick';
import { mat4d, vec3d } from 'wgpu-matrix';

export function jittered({ projection, width, height, ...rest }, [jitterX, jitterY]) {
  const shift = mat4d.translation([(2 * jitterX) / width, (-2 * jitterY) / height, 0]);
  return new Projector({ ...rest, width, height, projection: mat4d.multiply(shift, projection) });
}

export function depthWithMore(device, encoder, depth, drawMore) {
  const { width, height, format, usage } = depth;
  const copy = device.createTexture({ size: [width, height], format, usage: usage | GPUTextureUsage.COPY_DST });
  encoder.copyTextureToTexture({ texture: depth }, { texture: copy }, [width, height]);
  const depthStencilAttachment = { view: copy.createView(), depthLoadOp: 'load', depthStoreOp: 'store' };
  const pass = encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment });
  drawMore(pass);
  pass.end();
  return copy;
}

export function castAtModel(field, model, { origin, direction }) {
  const toField = mat4d.inverse(model);
  const hit = field.raycast({
    origin: vec3d.transformMat4(origin, toField),
    direction: vec3d.transformMat4Upper3x3(direction, toField),
  });
  if (!hit) return null;
  const point = vec3d.transformMat4(hit.point, model);
  const normal = vec3d.normalize(vec3d.transformMat4Upper3x3(hit.normal, mat4d.transpose(toField)));
  return { point, normal, distance: vec3d.distance(origin, point) };
}
