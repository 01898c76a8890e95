import { SparkRenderer, SplatMesh } from '@sparkjsdev/spark';
import * as THREE from 'three';
import { assert } from '../../hosts/host.js';
import { assertClose, median } from '../../support/close.js';
import { addSplatDepth } from '../splats.js';
import { assertDisc, changedPixels, eventAt, grid, HEIGHT, moveMouse, WIDTH } from './picture.js';
import { raycasterAt, threeView } from './three-view.js';

const BALL = new THREE.Sphere(new THREE.Vector3(1, 0.5, -1), 2);
const COUNT = 12_000;
/** A splat's standard deviation along the surface. */
const SIGMA = 0.05;
/** A splat is drawn flat at its centre's depth, and its alpha falls to 0.3 this far out. */
const REACH = SIGMA * Math.sqrt(-2 * Math.log(0.3));

/** Flat splats in a sunflower's spiral over the ball, and a haze of faint ones round it. */
function constructSplats(splats) {
  for (let i = 0; i < COUNT; i++) {
    const normal = new THREE.Vector3().setFromSphericalCoords(1, Math.acos(1 - (2 * i + 1) / COUNT), i * 2.39996323);
    const turn = new THREE.Quaternion().setFromUnitVectors(new THREE.Vector3(0, 0, 1), normal);
    const color = new THREE.Color().setHSL(0.5 + 0.15 * normal.y, 0.6, i % 5 ? 0.5 : 0.35);
    const at = (radius) => normal.clone().multiplyScalar(radius);
    splats.pushSplat(at(BALL.radius), new THREE.Vector3(SIGMA, SIGMA, SIGMA / 10), turn, 1, color);
    if (i % 97 === 0) splats.pushSplat(at(BALL.radius + 0.5), new THREE.Vector3(0.1, 0.1, 0.1), turn, 0.2, color);
  }
}

const scene = new THREE.Scene();
const { renderer, picking, draw } = threeView(scene);
const camera = new THREE.PerspectiveCamera(45, WIDTH / HEIGHT, 0.5, 100);
const spark = new SparkRenderer({ renderer });
const splats = new SplatMesh({ constructSplats });
splats.position.copy(BALL.center);
const floor = new THREE.Mesh(new THREE.BoxGeometry(9, 0.2, 9), new THREE.MeshBasicMaterial({ color: '#4d804d' }));
// Drawn after the splats and behind them, so depth that came too early would hide it.
const tint = new THREE.MeshBasicMaterial({ color: 'red', transparent: true, opacity: 0.2, depthWrite: false });
const glass = Object.assign(new THREE.Mesh(new THREE.BoxGeometry(2, 0.1, 2), tint), { renderOrder: 1 });
scene.add(spark, splats, floor.translateY(-2.2), glass.translateY(-2).translateZ(-2));
await splats.initialized;
// Sorted only when asked, so that two pictures can be compared.
spark.autoUpdate = false;

function moveTo(eye) {
  camera.position.set(...eye);
  camera.lookAt(BALL.center);
}

async function lookFrom(...eye) {
  moveTo(eye);
  scene.updateMatrixWorld();
  await spark.update({ scene, camera });
  return draw(camera);
}

const ballAt = (pixel) => raycasterAt(pixel, camera).ray.intersectSphere(BALL, new THREE.Vector3());
const pickAll = (pixels) => Promise.all(pixels.map((pixel) => picking.pick(eventAt(pixel))));
const heightOf = (hit) => (hit ? BALL.distanceToPoint(new THREE.Vector3(...hit.point)) : NaN);

// They run in order, and the first adds the second draw.
export const checks = {
  async 'splats are picked only with the second draw, which changes no pixel'() {
    const before = await lookFrom(1, 5, 4);
    const [through] = await pickAll([[WIDTH / 2, HEIGHT / 2]]);
    assertClose(through?.point[1], -2.1, 0.01, 'the floor behind the splats');
    addSplatDepth(spark);
    assertClose(changedPixels(before, await draw(camera)).length, 0, 0, 'pixels changed');
    assertClose(heightOf((await pickAll([[WIDTH / 2, HEIGHT / 2]]))[0]), 0, REACH, 'the height over the ball');
  },

  async 'the cursor is draped on the ball, round the pointer'() {
    const before = await lookFrom(2, 6, 3);
    const pointer = [250.5, 105.5];
    picking.cursor = { radius: 0.8, heightBand: 1 };
    await moveMouse(pointer);
    const center = ballAt(pointer);
    const distanceAt = (pixel) => ballAt(pixel)?.sub(center).setY(0).length() ?? Infinity;
    return assertDisc(before, await draw(camera), distanceAt, 0.8, 2 * REACH);
  },

  async 'picks land on the ball and not on the haze, in the first frame after a move'() {
    // As in an app: Spark then draws into its own targets in the midst of the scene's render.
    spark.autoUpdate = true;
    const heights = [];
    for (const eye of [
      [-5, 2, -4],
      [2, 6, 3],
    ]) {
      moveTo(eye);
      await draw(camera);
      heights.push(...(await pickAll(grid(12).filter(ballAt))).map(heightOf));
    }
    assert(heights.length > 300, `only ${heights.length} picks`);
    for (const height of heights) assertClose(height, 0, REACH, 'the height over the ball');
    const sizes = heights.map(Math.abs);
    return `${sizes.length} picks, off by ${median(sizes).toFixed(3)} at the median and ${Math.max(...sizes).toFixed(3)} at most`;
  },
};
