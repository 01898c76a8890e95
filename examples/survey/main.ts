import { attach, autoDepth } from 'depthpick/three';
import { MapControls } from 'three/addons/controls/MapControls.js';
import * as THREE from 'three/webgpu';
import { canvas, on, start, track } from '../page.js';
import { liftAboveGround } from '../three/scene.js';
import { cornersOf, createFeature, firstFeatures, setCorners, setSelected, type Feature } from './features.js';
import { cornerHandles } from './handles.js';
import { createScene } from './scene.js';

const [route, parcel, finish] = document.querySelectorAll('button');
const status = document.querySelector('[role=status]') as HTMLElement;

start(['WebGPU', 'WebGL 2'], async (isWebGpu) => {
  // It would fall back by itself, but with a warning.
  const renderer = await new THREE.WebGPURenderer({ canvas, antialias: true, forceWebGL: !isWebGpu }).init();
  const { scene, camera, buildings } = createScene(canvas.width / canvas.height);
  let needsFrame = true;
  const picking = attach(renderer, scene, camera, { requestFrame: () => (needsFrame = true) });
  picking.exclude = [buildings];
  const controls = Object.assign(new MapControls(camera, canvas), { maxPolarAngle: 1.5, maxDistance: 90 });
  controls.target.set(0, 0, -4);
  controls.update();
  controls.addEventListener('change', () => (needsFrame = true));
  addEventListener('resize', () => (needsFrame = true));
  autoDepth(picking, controls);

  const handles = cornerHandles(camera);
  let features = firstFeatures();
  let selected: Feature | undefined;
  let isDrawing = false;
  /** The number of the selected feature's corner that is being dragged. */
  let dragged = -1;

  function show(): void {
    for (const feature of features) setSelected(feature, feature === selected);
    const corners = selected ? cornersOf(selected) : [];
    picking.shapes = features;
    finish.disabled = !isDrawing;
    const next = isDrawing ? 'Click the ground to add one.' : 'Drag one to move it.';
    status.textContent = selected ? `${selected.name}. Corners: ${corners.length}. ${next}` : 'Nothing is selected.';
  }

  function draw(kind?: 'Route' | 'Parcel'): void {
    features = features.filter((feature) => cornersOf(feature).length > 0);
    if (kind) features.push(createFeature(kind));
    selected = kind ? features.at(-1) : features.find((feature) => feature === selected);
    isDrawing = Boolean(kind);
    show();
  }
  route.onclick = () => draw('Route');
  parcel.onclick = () => draw('Parcel');
  finish.onclick = () => draw();

  let pressed = { x: 0, y: 0 };
  // It captures, so as to come before the controls.
  canvas.addEventListener(
    'pointerdown',
    (event) => {
      dragged = event.button === 0 && event.isPrimary ? handles.under(event) : -1;
      pressed = event;
      controls.enabled = dragged < 0;
      if (dragged >= 0) canvas.setPointerCapture(event.pointerId);
    },
    true,
  );
  canvas.addEventListener('lostpointercapture', () => (controls.enabled = true));
  on('point', async (event) => {
    const [feature, corner] = [selected, dragged];
    const hit =
      feature && corner >= 0 && event.type === 'pointermove' && event.buttons === 1 && (await picking.pick(event));
    if (!hit) return;
    setCorners(
      feature,
      cornersOf(feature).map((point, i) => (i === corner ? hit.point : point)),
    );
    show();
  });
  canvas.addEventListener('click', (event) => {
    // The end of a drag is no click.
    if (dragged >= 0 || Math.hypot(event.x - pressed.x, event.y - pressed.y) > 5) return;
    const drawn = isDrawing ? selected : undefined;
    void track(async () => {
      const hit = await picking.pick(event);
      if (!drawn) selected = hit?.shape as Feature | undefined;
      else if (hit) setCorners(drawn, [...cornersOf(drawn), hit.point]);
      show();
    });
  });

  show();
  await picking.prepare();
  await renderer.setAnimationLoop(() => {
    if (!needsFrame) return;
    needsFrame = false;
    liftAboveGround(camera, controls.target);
    renderer.render(scene, camera);
    handles.show(selected ? cornersOf(selected) : []);
  });
});
