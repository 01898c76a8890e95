// The recipes of docs/recipes.md, each beside the mistake that it mends.
import { Projector } from 'depthpick';
import { mat4d, vec3d } from 'wgpu-matrix';
import { assertClose, gap } from '../support/close.js';
import { createCamera, groundAt, groundQuad, HEIGHT, quadAround, WIDTH } from './camera.js';
import { assert } from './host.js';
import { depthWithMore, jittered } from './recipes.js';

export const recipeChecks = {
  async 'recipe: with the jittered matrix, picks stay on the ground'(host) {
    const camera = createCamera();
    const { view, projection } = camera.options;
    const [jitterX, jitterY] = [0.4, -0.45];
    const shaken = createCamera({ viewport: [jitterX, jitterY, WIDTH, HEIGHT] });
    const shift = mat4d.translation([(2 * jitterX) / WIDTH, (-2 * jitterY) / HEIGHT, 0]);
    const localViewProjection = mat4d.multiply(shift, camera.localViewProjection);
    const scene = host.render({ ...camera, localViewProjection }, [groundQuad()]);
    const projector = jittered({ view, projection, width: WIDTH, height: HEIGHT }, [jitterX, jitterY]);
    const [right, wrong] = await Promise.all(
      [projector, scene.projector].map((by) => host.picker.pick(scene.depth, by, 40, 30)),
    );
    const offGround = ({ point: [x, y, z] }) => Math.abs(y - groundAt(x, z));
    assertClose(projector.worldToScreen(shaken.pointAt(10, 20, 9)).slice(0, 2), [10, 20], 1e-9);
    assert(offGround(right) < 0.01 && offGround(wrong) > 0.03, `${offGround(right)} and ${offGround(wrong)} off`);
  },

  async 'recipe: what writes no depth is picked from a copy that it is drawn into'(host) {
    const { device } = host;
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad()], { format: 'depth24plus' });
    const water = quadAround([0, 0.1, 0], [6, 0, 0], [0, 0, 6]);
    const encoder = device.createCommandEncoder();
    const pickDepth = depthWithMore(device, encoder, scene.depth, (pass) =>
      host.drawInto(pass, camera, [water], scene.depth),
    );
    device.queue.submit([encoder.finish()]);
    const pickAt = async (depth, point) =>
      (await host.picker.pick(depth, scene.projector, ...scene.projector.worldToScreen(point).slice(0, 2))).point;
    const [overWater, onShore] = [
      [-3, 0.1, 0],
      [3, 0.6, 0],
    ];
    assertClose((await pickAt(pickDepth, overWater))[1], 0.1, 0.01);
    assertClose(await pickAt(pickDepth, onShore), await pickAt(scene.depth, onShore), 0);
    assert(gap(await pickAt(scene.depth, overWater), overWater) > 0.5, 'the scene’s own depth has the water');
  },

  async 'recipe: with the model matrix in the view, picks are in the model’s own space'(host) {
    const camera = createCamera();
    const model = mat4d.scale(mat4d.rotationZ(0.3), [1, 2, 0.8]);
    const scene = host.render(camera, [groundQuad().map((point) => vec3d.transformMat4(point, model))]);
    const projector = new Projector({ ...camera.options, view: mat4d.multiply(camera.options.view, model) });
    const [x, y, z] = (await host.picker.pick(scene.depth, projector, 40, 30)).point;
    assertClose(y, groundAt(x, z), 0.01);
  },
};
