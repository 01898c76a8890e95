import * as THREE from 'three';
import { assert } from '../../hosts/host.js';
import { seededRandom } from '../../support/random.js';
import { objectAt } from '../object.js';
import { eventAt, grid, HEIGHT, WIDTH } from './picture.js';
import { raycasterAt, threeView } from './three-view.js';

const paint = (color, more) => new THREE.MeshLambertMaterial({ color, ...more });
const nameOf = (found) => (found ? `${found.object.name} ${found.instanceId ?? ''}` : 'nothing');

/** A floor, 12 meshes in a turned group, and 150 instances, many of which cut through each other. */
function crowd() {
  const random = seededRandom(1);
  const scatter = (object) => {
    object.position.set(random(-8, 8), random(0, 3), random(-8, 8));
    object.rotation.set(random(0, 6), random(0, 6), 0);
    object.scale.set(random(0.6, 1.4), random(0.6, 1.4), random(0.6, 1.4));
    object.updateMatrix();
    return object;
  };
  const floor = new THREE.Mesh(new THREE.BoxGeometry(20, 0.1, 20), paint('#4d804d'));
  const group = new THREE.Group().rotateY(1);
  for (let i = 0; i < 12; i++) group.add(scatter(new THREE.Mesh(new THREE.TorusGeometry(1, 0.4, 8, 16), paint('tan'))));
  const boxes = new THREE.InstancedMesh(new THREE.BoxGeometry(), paint('#4d66b3'), 150).translateX(0.5);
  for (let i = 0; i < boxes.count; i++) boxes.setMatrixAt(i, scatter(new THREE.Object3D()).matrix);
  const scene = new THREE.Scene().add(floor, group, boxes, new THREE.HemisphereLight('white', 'black', 3));
  scene.traverse((object) => (object.name = `${object.type} ${object.id}`));
  return scene;
}

function aimed(camera) {
  camera.position.set(3, 9, 15);
  camera.lookAt(0, 0, 0);
  return camera;
}
const perspective = () => aimed(new THREE.PerspectiveCamera(45, WIDTH / HEIGHT, 0.5, 100));
const orthographic = () => aimed(new THREE.OrthographicCamera(-12, 12, 7.5, -7.5, 0.5, 100));

/** Points all round a pixel's centre, half a pixel away. */
const around = ([x, y]) => [-0.5, 0, 0.5].flatMap((dx) => [-0.5, 0, 0.5].map((dy) => [x + dx, y + dy]));

const agreesWithRaycaster = (camera, mostDiffering, options) => async () => {
  const scene = crowd();
  const { picking, draw } = threeView(scene, options);
  await draw(camera);
  const pixels = grid(12);
  const hits = await Promise.all(pixels.map((pixel) => picking.pick(eventAt(pixel))));
  picking.destroy();
  const castAt = (pixel) => raycasterAt(pixel, camera).intersectObject(scene)[0];
  const expectedAt = (pixel) => nameOf(castAt(pixel));
  const names = hits.map((hit) => nameOf(hit && objectAt(hit.point, camera, [scene])));
  const differing = pixels.map((pixel, i) => [pixel, names[i]]).filter(([pixel, name]) => name !== expectedAt(pixel));
  for (const [pixel, name] of differing) {
    // Depth is not taken at the very centre, which shows on outlines and on faces that are seen edge on.
    const center = castAt(pixel);
    const isApart = (found) =>
      nameOf(found) !== nameOf(center) || Math.abs(found?.distance / center?.distance - 1) > 0.01;
    assert(around(pixel).map(castAt).some(isApart), `at ${pixel}: expected ${expectedAt(pixel)}, got ${name}`);
  }
  assert(differing.length <= mostDiffering, `${differing.length} picks differ`);
  assert(new Set(names).size > 80, `only ${new Set(names).size} things were found`);
  const nulls = differing.filter(([, name]) => name === 'nothing').length;
  return `${differing.length} of ${pixels.length} differ, all on edges; ${nulls} of them are null`;
};

export const checks = {
  async 'it goes by what was drawn, and gives null for what a shader has moved'() {
    const wall = (name, z, material = paint('tan')) =>
      Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(4, 4), material).translateZ(z), { name });
    const drawn = wall('drawn', 0);
    drawn.layers.set(1);
    const hidden = Object.assign(wall('hidden', 0.05), { visible: false });
    const cutOut = wall('cut out', 1, paint('red', { opacity: 0.1, alphaTest: 0.5 }));
    const scene = new THREE.Scene().add(drawn, hidden, cutOut, new THREE.PointLight('white', 20).translateZ(3));
    const camera = perspective();
    camera.layers.enable(1);
    const { picking, draw } = threeView(scene);
    const found = async () => {
      await draw(camera);
      const { point } = await picking.pick(eventAt([WIDTH / 2, HEIGHT / 2]));
      return objectAt(point, camera, [scene]);
    };
    assert((await found())?.object === drawn, 'the wall that is drawn was not found');
    assert(raycasterAt([WIDTH / 2, HEIGHT / 2], camera).intersectObject(scene).length === 2, 'nothing is in the way');
    drawn.material = paint('tan');
    drawn.material.onBeforeCompile = (shader) => {
      shader.vertexShader = shader.vertexShader.replace('<begin_vertex>', '$&\ntransformed.z -= 1.0;');
    };
    assert((await found()) === null, 'a wall was found where none is drawn');
    picking.destroy();
  },
  'it agrees with a whole ray, in an orthographic view': agreesWithRaycaster(orthographic(), 3),
  'it agrees with a whole ray, in perspective': agreesWithRaycaster(perspective(), 3),
  'it agrees with a whole ray, with antialiasing': agreesWithRaycaster(perspective(), 25, { antialias: true }),
};
