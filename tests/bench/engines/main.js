// Each engine's test rig, emptied and given hills.
import * as THREE from 'three/webgpu';
import { median } from '../../support/close.js';
import { finished, measureDisc } from './webgl-disc.js';

function hillsOf(cells) {
  const hills = new THREE.PlaneGeometry(30, 30, cells, cells).rotateX(-Math.PI / 2);
  const { position } = hills.attributes;
  for (let i = 0; i < position.count; i++) position.setY(i, Math.sin(position.getX(i)) * Math.cos(position.getZ(i)));
  return hills;
}

/** A place in a frame of 1280×720, as the pixel that shows the same in this one. */
const pixelOn = ({ width, height }, x, y) => [Math.round((x * width) / 1280), Math.round((y * height) / 720)];

const addThreeHills = (rig, { hills, x, y, width, height }) => {
  const mesh = new THREE.Mesh(hills, new THREE.MeshBasicMaterial());
  rig.scene.add(mesh);
  rig.boxes.push(mesh);
  return { Raycaster: () => rig.cpuPick(x / width, y / height) };
};

/**
 * Each loads a rig's `start`, and an `addHills` that returns the engine's own ways to pick. Together the engines take
 * seconds to parse, so a page loads only the one that it measures.
 */
const ENGINES = {
  'three.js': async () => ({ ...(await import('../../engines/three.js')), addHills: addThreeHills }),
  WebGLRenderer: async () => ({ ...(await import('../../engines/three-classic.js')), addHills: addThreeHills }),
  'Babylon.js': () => import('./babylon.js'),
  PlayCanvas: () => import('./playcanvas.js'),
};

/** In a running loop the pointer leaps. How many frames go by until the disc is there, by a pick and by its pixel? */
async function measureLag(rig, canvas, leaps) {
  const picking = rig.attach();
  const style = { radius: 1, color: [1, 0, 1, 1] };
  const { left, top } = canvas.getBoundingClientRect();
  const pen = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  const ways = {
    pick: async (x, y) => {
      const { point } = await picking.pick({ clientX: left + x, clientY: top + y });
      picking.discs = [{ ...style, center: point }];
    },
    pixel: (x, y) => (picking.discs = [{ ...style, pixel: [x, y] }]),
  };
  const lag = {};
  for (const [way, move] of Object.entries(ways)) {
    const counts = [];
    for (const across of [400, 800, 500, 900, 600].slice(0, leaps)) {
      const [x, y] = pixelOn(canvas, across, 400);
      const seen = [];
      // Each frame's pixel is copied as it is drawn and looked at afterwards, so that the loop never waits.
      await rig.frame(picking);
      const moved = move(x, y);
      for (let frame = 0; frame < 6; frame++) {
        await rig.frame(picking);
        seen.push(createImageBitmap(canvas, x, y, 1, 1));
      }
      await moved;
      const greens = (await Promise.all(seen)).map(
        (bitmap) => (pen.drawImage(bitmap, 0, 0), pen.getImageData(0, 0, 1, 1).data),
      );
      const first = greens.findIndex(([red, green]) => red > 200 && green < 50);
      counts.push(first < 0 ? Infinity : first);
    }
    lag[way] = median(counts);
  }
  picking.destroy();
  return lag;
}

window.measureDisc = ({ width, height, cells }, samples, passes) =>
  measureDisc(hillsOf(cells), [width, height], samples, passes);

window.measure = async ({ name, webgl, passes, size: { width, height, cells, leaps } }) => {
  const { start, addHills } = await ENGINES[name]();
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  document.body.replaceChildren(canvas);
  const rig = await start(canvas, { webgl, boxes: [{ center: [0, -9, 0], size: [1, 1, 1], grey: 1 }] });
  rig.resize(width, height, 1);
  const [x, y] = pixelOn(canvas, 600, 400);
  const own = addHills(rig, { hills: hillsOf(cells), x, y, width, height });
  const { left, top } = canvas.getBoundingClientRect();
  const times = {};
  const time = async (kind, run) => {
    const started = performance.now();
    if ((await run()) === null) throw new Error(`${kind} on ${name} found nothing`);
    (times[kind] ??= []).push(performance.now() - started);
  };
  const done = () => (webgl ? finished(rig.gl) : rig.device.queue.onSubmittedWorkDone());
  const frame = (picking) => rig.frame(picking).then(done);
  for (let pass = 0; pass < passes; pass++) {
    await frame();
    await time('bare', frame);
    const picking = rig.attach();
    const pick = () => picking.pick({ clientX: left + x, clientY: top + y });
    await frame(picking);
    await pick();
    await time('attached', () => frame(picking));
    // Until the browser has taken the canvas, which is no part of any pick.
    for (let wait = 0; wait < 3; wait++) await new Promise(requestAnimationFrame).then(done);
    await time('pick', pick);
    picking.destroy();
    for (const [kind, run] of Object.entries(own)) await time(kind, run);
  }
  const lag = await measureLag(rig, canvas, leaps);
  return { lag, ...Object.fromEntries(Object.entries(times).map(([kind, all]) => [kind, median(all)])) };
};
