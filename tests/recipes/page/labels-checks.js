import * as THREE from 'three';
import { assert } from '../../hosts/host.js';
import { assertClose } from '../../support/close.js';
import { seededRandom } from '../../support/random.js';
import { hidingLabels } from '../labels.js';
import { HEIGHT, WIDTH } from './picture.js';
import { raycasterAt, threeView } from './three-view.js';

export const checks = {
  async 'labels on hills hide as a Raycaster says, when the camera moves and when something else does'() {
    const geometry = new THREE.PlaneGeometry(40, 40, 30, 30).rotateX(-Math.PI / 2);
    const { position } = geometry.attributes;
    for (let i = 0; i < position.count; i++) {
      position.setY(i, 2.5 * Math.sin(0.4 * position.getX(i)) * Math.cos(0.4 * position.getZ(i)));
    }
    const material = new THREE.MeshBasicMaterial({ side: THREE.DoubleSide });
    const [hills, wall] = [geometry, new THREE.BoxGeometry(14, 14, 1)].map((one) => new THREE.Mesh(one, material));
    wall.position.set(0, -30, 20);
    const scene = new THREE.Scene().add(hills, wall);
    const { renderer, picking, draw } = threeView(scene, { antialias: true });
    const camera = new THREE.PerspectiveCamera(45, WIDTH / HEIGHT, 0.5, 200);

    const random = seededRandom(27);
    const labels = Array.from({ length: 80 }, () => {
      const down = new THREE.Raycaster(
        new THREE.Vector3(random(-12, 12), 9, random(-19, 10)),
        new THREE.Vector3(0, -1, 0),
      );
      const element = document.body.appendChild(document.createElement('div'));
      element.style.cssText = 'position: fixed; left: 0; top: 0; visibility: hidden';
      return { element, position: down.intersectObject(hills)[0].point };
    });
    const update = hidingLabels(picking, camera, renderer.domElement, labels);

    const check = () => {
      const counts = { visible: 0, hidden: 0 };
      const corner = renderer.domElement.getBoundingClientRect();
      for (const { element, position: point } of labels) {
        const { left, top } = element.getBoundingClientRect();
        const pixel = [left - corner.left, top - corner.top];
        assertClose(raycasterAt(pixel, camera).ray.distanceToPoint(point), 0, 0.005, 'a label’s place');
        const coverAt = (dx, dy) =>
          camera.position.distanceTo(point) -
          (raycasterAt([pixel[0] + dx, pixel[1] + dy], camera).intersectObject(scene)[0]?.distance ?? Infinity);
        const isCovered = () => [-2, 2].every((dx) => [-2, 2].every((dy) => coverAt(dx, dy) > 0.5));
        const truth = coverAt(0, 0) < 0.01 ? 'visible' : isCovered() && 'hidden';
        if (truth) counts[truth]++;
        assert(!truth || element.style.visibility === truth, `the label at ${pixel} should be ${truth}`);
      }
      return counts;
    };
    // The second frame comes while the first one's answer is on its way.
    const drawTwice = async (change) => {
      await draw(camera);
      const first = update();
      change();
      renderer.render(scene, camera);
      await Promise.all([first, update()]);
      return check();
    };
    const place = (x) => (camera.position.set(x, 9, 36), camera.lookAt(0, 0, 0));
    place(-6);
    const open = await drawTwice(() => place(3));
    const walled = await drawTwice(() => (wall.position.y = 0));
    assert(open.visible > 25 && open.hidden > 10 && walled.hidden > open.hidden + 15, JSON.stringify([open, walled]));
    return JSON.stringify([open, walled]);
  },
};
