import { levelsOf, type Picture } from './mipmaps.js';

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
function compassPicture(): Picture {
  return paint((pen) => {
    const ring = (radius: number, width: number): void => {
      pen.lineWidth = width;
      pen.beginPath();
      pen.arc(0, 0, radius, 0, 2 * Math.PI);
      pen.stroke();
    };
    /** Every mark, `margin` wider than it is. */
    const marks = (color: string, margin: number): void => {
      const stroke = (path: string, width: number): void => {
        pen.lineWidth = width + margin;
        pen.stroke(new Path2D(path));
      };
      pen.strokeStyle = pen.fillStyle = color;
      ring(0.905, 0.09 + 2 * margin);
      ring(0.5, 0.018 + margin / 2);
      ring(0.025, 0.05 + margin);
      for (let tick = 1; tick <= 12; tick++) {
        pen.rotate(Math.PI / 6);
        if (tick % 3 !== 0) stroke('M0 -0.87 V-0.75', 0.024);
        else if (tick < 12) stroke('M0 -0.87 V-0.62', 0.04);
      }
      const arrow = 'M0 -0.88 L0.19 -0.52 L0 -0.6 L-0.19 -0.52 Z';
      stroke(arrow, 0.001);
      pen.fill(new Path2D(arrow));
      stroke('M-0.1 -0.13 V-0.41 L0.1 -0.15 V-0.43', 0.05);
    };
    pen.fillStyle = 'rgb(110 110 110 / 0.55)';
    pen.fillRect(-1, -1, 2, 2);
    pen.lineJoin = 'round';
    // A tint only darkens, so the face and this edge show on ground of the disc's own colour.
    marks('rgb(16 16 16 / 0.8)', 0.05);
    marks('white', 0);
  });
}

let levels: Picture[] | undefined;

/** The compass with its mips. It is painted once, for every texture and device. */
export const compassLevels = (): Picture[] => (levels ??= levelsOf(compassPicture(), 'opacity'));
