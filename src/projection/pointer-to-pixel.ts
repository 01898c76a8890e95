import { checkFinite } from './checks.js';

/**
 * Where a pointer is on a canvas, in framebuffer pixels; outside 0..size when it is beside the canvas.
 * Null when the canvas takes up no room on the page.
 */
export function pointerToPixel(
  event: { readonly clientX: number; readonly clientY: number },
  canvas: HTMLCanvasElement,
): [x: number, y: number] | null {
  checkFinite('event.clientX', event?.clientX);
  checkFinite('event.clientY', event?.clientY);
  const shown = canvas.getBoundingClientRect();
  const style = getComputedStyle(canvas);
  const pixels = (property: string): number => parseFloat(style.getPropertyValue(property)) || 0;
  const inset = (side: string): number => pixels(`border-${side}-width`) + pixels(`padding-${side}`);

  // The rectangle is after CSS transforms and the style is before them, so they meet only as a fraction.
  const fractionOfContent = (fractionOfBox: number, size: number, before: number, after: number): number => {
    const content = style.boxSizing === 'border-box' ? size - before - after : size;
    return (fractionOfBox * (before + content + after) - before) / content;
  };
  const u = (event.clientX - shown.left) / shown.width;
  const v = (event.clientY - shown.top) / shown.height;
  const x = fractionOfContent(u, pixels('width'), inset('left'), inset('right')) * canvas.width;
  const y = fractionOfContent(v, pixels('height'), inset('top'), inset('bottom')) * canvas.height;
  return Number.isFinite(x) && Number.isFinite(y) ? [withoutRounding(x), withoutRounding(y)] : null;
}

/** A pointer on a pixel's edge must not come out as 99.99999999999999 and be floored into the pixel before. */
function withoutRounding(value: number): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) < 1e-9 ? whole : value;
}
