// The page round an example: nothing here is needed to use the library.

export const canvas = document.querySelector('canvas') as HTMLCanvasElement;

export function showPoint(point: ArrayLike<number> | undefined): void {
  const output = document.querySelector('[data-pick]') as HTMLElement;
  const values = Array.from(point ?? []);
  output.dataset.point = values.join(' ');
  output.textContent = values.map((value) => value.toFixed(3)).join(', ') || 'no hit';
}

export type Frame = (pointer: PointerEvent | null) => Promise<void>;

/** Runs `frame` once, and again when the pointer has moved, never two at a time. */
export async function run(setUp: () => Promise<Frame>): Promise<void> {
  const { dataset } = document.body;
  let pointer: PointerEvent | null = null;
  let wake = (): void => {};
  for (const type of ['pointermove', 'pointerdown'] as const) {
    canvas.addEventListener(type, (event) => {
      if (dataset.state === 'idle') dataset.state = 'busy';
      pointer = event;
      wake();
    });
  }
  try {
    if (!(await navigator.gpu?.requestAdapter())) throw new Error('This page needs a browser with WebGPU.');
    const frame = await setUp();
    for (;;) {
      const drawn: PointerEvent | null = pointer;
      await frame(drawn);
      if (pointer !== drawn) continue;
      dataset.state = 'idle';
      await new Promise<void>((resolve) => (wake = resolve));
    }
  } catch (error) {
    dataset.state = 'error';
    (document.querySelector('[role=alert]') as HTMLElement).textContent = String(error);
  }
}
