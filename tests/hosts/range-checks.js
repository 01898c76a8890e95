import { vec3d } from 'wgpu-matrix';
import { assertClose } from '../support/close.js';
import { card, createCamera, degreesBetween, GROUND_NORMAL, groundQuad, onGround } from './camera.js';
import { assert, pixels } from './host.js';

const RED = [1, 0, 0, 1];

export const rangeChecks = {
  async 'with a depth range, discs are as they are without, and sky and other layers take none'(host) {
    const discs = [
      { center: [0, 0, 0], radius: 500, color: [0, 0, 1, 1] },
      { center: [-2, 0, 0], radius: 3, innerRadius: 1, heightBand: 1, maxAngle: 1, color: RED },
      { pixel: [70, 30], radius: 9, radiusUnits: 'pixels', axis: 'normal', color: [0, 1, 0, 1] },
      { pixel: [2, 2], radius: 500, color: RED },
    ];
    for (const [reversed, depthRange, sky, storage] of [
      [false, [0, 0.99], [0, 0.99], { format: 'depth24plus' }],
      [false, [0, 0.8], [0, 0.95], { format: 'depth24plus' }],
      [true, [0.3, 0.9], [0.3, 0.9], { sampleCount: 4 }],
    ]) {
      const whole = await host.drape(host.render(createCamera({ reversed }), [groundQuad()], storage), [{ discs }]);
      const camera = createCamera({ reversed, depthRange });
      const scene = host.render(camera, [groundQuad()], { ...storage, layers: [{ depthRange: sky }] });
      const [ranged, onSky, onGroundPick] = await Promise.all([
        host.drape(scene, [{ discs }]),
        host.picker.pick(scene.depth, scene.projector, 2, 2, { radius: 2 }),
        host.picker.pick(scene.depth, scene.projector, 40, 30, { normal: true }),
      ]);
      assertClose(ranged.differenceFrom(whole), 0, 1, `discs in ${depthRange}`);
      assert(onSky === null, `found ${onSky?.point} on the sky of ${depthRange}`);
      assertClose(onGroundPick?.point, onGround(camera, 40.5, 30.5).point, 0.02, `pick in ${depthRange}`);
      assertClose(degreesBetween(onGroundPick.normal, GROUND_NORMAL), 0, 1, `normal in ${depthRange}`);
    }
  },

  async 'a layer in front of the depth range is no surface, and hides only the samples that it covers'(host) {
    const camera = createCamera({ reversed: true, depthRange: [0, 0.7] });
    const layers = [{ depthRange: [0.7, 1], quads: [card(camera, [40.5, 20, 60, 40], 7)] }];
    const scene = host.render(camera, [groundQuad(30)], { sampleCount: 4, layers });
    const pick = (...rest) => host.picker.pick(scene.depth, scene.projector, ...rest);
    const [plain, draped, within, beside, onEdge] = await Promise.all([
      host.drape(scene, []),
      host.drape(scene, [{ center: [0, 0, 0], radius: 500, color: RED }]),
      pick(50, 30),
      pick(58, 30, { radius: 4 }),
      pick(40, 30, { normal: true }),
    ]);
    assert(within === null, `found ${within?.point} on the layer`);
    assertClose(beside?.point, onGround(camera, ...beside.pixel).point, 0.05, 'beside the layer');
    for (const [x, y] of pixels()) {
      const isCovered = x > 41 && x < 60 && y > 20 && y < 40;
      if (x !== 40.5) assertClose(draped(x, y), isCovered ? plain(x, y) : [255, 0, 0, 255], 0, `at ${x}, ${y}`);
    }
    if (!host.seesSamples) return;
    // One sample's depth, which is up to 3/8 of a pixel from the centre.
    assertClose(onEdge?.point && vec3d.dot(onEdge.point, GROUND_NORMAL), 0, 0.06, 'on the edge');
    assertClose(degreesBetween(onEdge.normal, GROUND_NORMAL), 0, 1, 'normal on the edge');
  },
};
