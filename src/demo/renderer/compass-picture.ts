import type { Picture } from './mipmaps.js';

const SIZE = 1024;

/** Paints on a square that runs from -1 to 1 both ways. */
export function paint(draw: (pen: OffscreenCanvasRenderingContext2D) => void): Picture {
  const pen = new OffscreenCanvas(SIZE, SIZE).getContext('2d', { willReadFrequently: true });
  if (!pen) throw new Error('The browser gave no 2D canvas to paint the disc on');
  pen.setTransform(SIZE / 2, 0, 0, SIZE / 2, SIZE / 2, SIZE / 2);
  draw(pen);
  return { width: SIZE, height: SIZE, texels: new Uint8Array(pen.getImageData(0, 0, SIZE, SIZE).data.buffer) };
}

/** A compass in greys, to be tinted. The arrow shows a flipped v, and the N, which has no mirror line, a flipped u. */
export function compassPicture(): Picture {
  return paint((pen) => {
    const ring = (radius: number, width: number): void => {
      pen.lineWidth = width;
      pen.beginPath();
      pen.arc(0, 0, radius, 0, 2 * Math.PI);
      pen.stroke();
    };
    pen.fillStyle = 'rgb(255 255 255 / 0.3)';
    pen.fillRect(-1, -1, 2, 2);
    pen.strokeStyle = 'rgb(20 20 20 / 0.55)';
    ring(0.89, 0.05);
    pen.strokeStyle = pen.fillStyle = 'white';
    ring(1.01, 0.2);
    ring(0.5, 0.018);
    ring(0.025, 0.05);
    for (let tick = 1; tick < 12; tick++) {
      pen.rotate(Math.PI / 6);
      if (tick % 3 === 0) pen.fillRect(-0.02, -0.92, 0.04, 0.3);
      else pen.fillRect(-0.012, -0.92, 0.024, 0.14);
    }
    pen.rotate(Math.PI / 6);
    pen.fill(new Path2D('M0 -0.93 L0.2 -0.52 L0 -0.61 L-0.2 -0.52 Z'));
    pen.lineWidth = 0.05;
    pen.lineJoin = 'round';
    pen.stroke(new Path2D('M-0.1 -0.13 V-0.41 L0.1 -0.15 V-0.43'));
  });
}
