import * as THREE from 'three/webgpu';
import { canvas } from '../page.js';
import type { Point } from './features.js';

interface Handles {
  show(corners: Point[]): void;
  /** The number of the corner that a pointer is on, or -1. */
  under(event: PointerEvent): number;
}

/** They are HTML over the canvas, so that a corner behind a hill or a house can still be taken. */
export function cornerHandles(camera: THREE.Camera): Handles {
  const layer = document.body.appendChild(document.createElement('div'));
  let places: ([x: number, y: number] | null)[] = [];
  return {
    show(corners) {
      places = corners.map((corner) => {
        const { x, y, z } = new THREE.Vector3(...corner).project(camera);
        return Math.max(Math.abs(x), Math.abs(y), z) < 1 ? [(1 + x) / 2, (1 - y) / 2] : null;
      });
      const { left, top, width, height } = canvas.getBoundingClientRect();
      const handleAt = ([x, y]: number[]): HTMLElement => {
        const handle = Object.assign(document.createElement('div'), { className: 'corner' });
        handle.style.translate = `${scrollX + left + x * width}px ${scrollY + top + y * height}px`;
        return handle;
      };
      layer.replaceChildren(...places.flatMap((place) => (place ? handleAt(place) : [])));
    },
    under({ offsetX, offsetY, pointerType }) {
      const gaps = places.map((place) =>
        place
          ? Math.hypot(place[0] * canvas.clientWidth - offsetX, place[1] * canvas.clientHeight - offsetY)
          : Infinity,
      );
      return gaps.indexOf(Math.min(...gaps, pointerType === 'touch' ? 22 : 12));
    },
  };
}
