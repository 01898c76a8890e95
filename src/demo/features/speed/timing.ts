import { bisectRay, marchRay, type Ray } from 'depthpick';
import type { View } from '../../model/camera/view.js';
import { Memo } from '../../model/memo.js';
import type { Settings } from '../../model/settings.js';
import type { App } from '../../shell/app.js';
import type { Frame } from '../../shell/feature.js';

/** Milliseconds a call. One call is far below the clock's resolution, so calls are counted between its ticks. */
function timed(call: () => unknown): number {
  let best = Infinity;
  let start = performance.now();
  // The first round starts somewhere within a tick, and only warms up.
  for (let round = 0; round < 4; round++) {
    let calls = 0;
    let now = start;
    // Just under Chrome's tick of 0.1 ms. The count ends the wait where the clock is far coarser.
    for (; now - start < 0.09 && calls < 5000; calls++) {
      call();
      now = performance.now();
    }
    if (round > 0) best = Math.min(best, (now - start) / calls);
    start = now;
  }
  return best;
}

export type CpuTimes = Record<'exact' | 'march' | 'bisect', number>;

function callsOf({ terrain: { field } }: View, ray: Ray, settings: Settings): (() => unknown)[] {
  const options = { stepSize: settings.marchStep, maxSteps: settings.marchCount };
  return [() => field.raycast(ray), () => marchRay(field, ray, options), () => bisectRay(field, ray, options)];
}

function timeCpuPicks(view: View, ray: Ray, settings: Settings): CpuTimes {
  const [exact, march, bisect] = callsOf(view, ray, settings).map(timed);
  return { exact, march, bisect };
}

/** The engine compiles hot code on another thread, so this takes several tasks. Before it, timings are the interpreter's. */
async function warmUp(view: View, ray: Ray, settings: Settings): Promise<void> {
  for (let round = 0; round < 12; round++) {
    for (const call of callsOf(view, ray, settings)) {
      for (const until = performance.now() + 1.5; performance.now() < until;) timed(call);
    }
    await new Promise((resolve) => setTimeout(resolve, 4));
  }
}

/** Gives the latest times of the CPU's methods. Timing takes a millisecond, so it waits until the picks have settled. */
export function cpuTimer(app: App): (frame: Frame) => CpuTimes | null {
  const timings = new Memo<CpuTimes>();
  // For each terrain, as another may undo what the engine has compiled.
  const warmUps = new Memo<{ isDone: boolean }>();
  let times: CpuTimes | null = null;
  return ({ state: { terrain, settings }, scene: { view }, picks, depth }) => {
    if (!picks || depth?.picks !== picks || !terrain.source) return times;
    const warming = warmUps.get([terrain], () => {
      const run = { isDone: false };
      void app.track(warmUp(view, picks.ray, settings)).then(() => {
        run.isDone = true;
        app.requestFrame();
      });
      return run;
    });
    if (warming.isDone) times = timings.get([picks], () => timeCpuPicks(view, picks.ray, settings));
    return times;
  };
}
