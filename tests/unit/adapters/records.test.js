// What `picking.inspect()` returned in real engines, replayed with no GPU.
import { expect, test } from 'vitest';
import babylonSky from './records/babylon-sky-fxaa.json';
import threeBloom from './records/three-bloom.json';
import { replay } from './replay.js';

const stepsOn = ({ steps }, render) => steps.filter((step) => step.includes(render)).map((step) => step.split(':')[0]);

test('three.js with an UnrealBloomPass: the scene is draped once, and fills the canvas', () => {
  const replayed = replay(threeBloom);
  expect(replayed.renders).toMatchObject([{ role: 'picture', draws: 3 }]);
  expect(replayed.shown).toMatchObject([{ area: [0, 0, 1, 1], holes: [] }]);
  expect(stepsOn(replayed, 'camera 1')).toEqual(['release', 'open', 'end', 'drape']);
});

test('Babylon.js with a thumbnail, a sky box and FXAA: the sky is sifted out, and the thumbnail left alone', () => {
  const replayed = replay(babylonSky);
  expect(replayed.renders.map(({ role }) => role)).toEqual(['hidden', 'picture']);
  expect(stepsOn(replayed, 'camera 1')).toEqual(['release', 'open', 'end']);
  expect(stepsOn(replayed, 'camera 2')).toEqual(['release', 'open', 'open', 'sift', 'open', 'end', 'drape']);
});
