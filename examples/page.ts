// The page round an example: nothing here is needed to use the library.

export const canvas = document.querySelector('canvas') as HTMLCanvasElement;

export function showPoint(point: ArrayLike<number> | undefined): void {
  const output = document.querySelector('[data-pick]') as HTMLElement;
  const values = Array.from(point ?? []);
  output.dataset.point = values.join(' ');
  output.textContent = values.map((value) => value.toFixed(3).replace('-0.000', '0.000')).join(', ') || 'no hit';
}

const { dataset } = document.body;
let running = 0;

function fail(reason: string): void {
  dataset.state = 'error';
  (document.querySelector('[role=alert]') as HTMLElement).textContent = reason;
}

export function showError(error: unknown): void {
  // After the first failure, the others are only its effects.
  if (dataset.state !== 'error') fail(`This example has stopped. ${(error as Error).message}`);
}

/** Keeps `<body data-state>` true to the work, and shows why it failed. */
export async function track(work: () => Promise<void>): Promise<void> {
  running++;
  if (dataset.state === 'idle') dataset.state = 'busy';
  try {
    await work();
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  } catch (error) {
    showError(error);
  }
  if (--running === 0 && dataset.state !== 'error') dataset.state = 'idle';
}

const hasWebGpu = async (): Promise<boolean> => Boolean(await navigator.gpu?.requestAdapter());

function hasWebGl(): boolean {
  const gl = document.createElement('canvas').getContext('webgl2');
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return gl !== null;
}

const onLoss = (): void =>
  fail('The browser has taken the GPU from this page, as it may after a driver’s reset. Reload the page to go on.');

/** Runs `setUp` on the first of these APIs that the browser has. */
export function start(apis: ('WebGPU' | 'WebGL 2')[], setUp: (isWebGpu: boolean) => Promise<void>): void {
  canvas.addEventListener('webglcontextlost', onLoss);
  void track(async () => {
    const isWebGpu = apis.includes('WebGPU') && (await hasWebGpu());
    if (!isWebGpu && !(apis.includes('WebGL 2') && hasWebGl())) {
      const advice = 'Use a current browser, and switch on hardware acceleration in its settings.';
      return fail(`This example needs ${apis.join(' or ')}, which this browser doesn’t offer. ${advice}`);
    }
    document.querySelector('[data-api]')?.replaceChildren(isWebGpu ? 'WebGPU' : 'WebGL 2');
    await setUp(isWebGpu);
    if (!isWebGpu) return;
    // An engine may set up its canvas only with its first frame.
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    const context = canvas.getContext('webgpu') as GPUCanvasContext | null;
    void context?.getConfiguration()?.device.lost.then(onLoss);
  });
}

/** Handles one event at a time. Of those that come meanwhile, only the last counts. */
export function on(type: 'point' | 'click', handle: (event: MouseEvent) => Promise<void>): void {
  let latest: MouseEvent | null = null;
  const listener = (event: MouseEvent): void => {
    const isBusy = latest !== null;
    latest = event;
    if (isBusy) return;
    void track(async () => {
      for (let handled; latest && handled !== latest;) await handle((handled = latest));
      latest = null;
    });
  };
  // A finger that taps makes no move.
  const events = type === 'point' ? (['pointermove', 'pointerdown'] as const) : [type];
  for (const name of events) canvas.addEventListener(name, listener);
}
