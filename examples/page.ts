// The page round an example: nothing here is needed to use the library.

export const canvas = document.querySelector('canvas') as HTMLCanvasElement;

export function showPoint(point: ArrayLike<number> | undefined): void {
  const output = document.querySelector('[data-pick]') as HTMLElement;
  const values = Array.from(point ?? []);
  output.dataset.point = values.join(' ');
  output.textContent = values.map((value) => value.toFixed(3)).join(', ') || 'no hit';
}

const { dataset } = document.body;
let running = 0;

/** Keeps `<body data-state>` true to the work, and shows why it failed. */
export async function track(work: () => Promise<void>): Promise<void> {
  running++;
  if (dataset.state === 'idle') dataset.state = 'busy';
  try {
    await work();
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  } catch (error) {
    dataset.state = 'error';
    (document.querySelector('[role=alert]') as HTMLElement).textContent = String(error);
  }
  if (--running === 0 && dataset.state !== 'error') dataset.state = 'idle';
}

export const start = (setUp: () => Promise<void>): void => void track(setUp);

export const hasWebGpu = async (): Promise<boolean> => Boolean(await navigator.gpu?.requestAdapter());

export function showApi(isWebGpu: boolean): void {
  (document.querySelector('[data-api]') as HTMLElement).textContent = isWebGpu ? 'WebGPU' : 'WebGL 2';
}

/** Handles one event at a time. Of those that come meanwhile, only the last counts. */
export function on(type: 'pointermove' | 'click', handle: (event: MouseEvent) => Promise<void>): void {
  let latest: MouseEvent | null = null;
  canvas.addEventListener(type, (event) => {
    const isBusy = latest !== null;
    latest = event;
    if (isBusy) return;
    void track(async () => {
      for (let handled; latest && handled !== latest;) await handle((handled = latest));
      latest = null;
    });
  });
}
