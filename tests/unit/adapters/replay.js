import { inspectionOf } from '../../../src/adapters/frame/inspection.ts';
import { Planner } from '../../../src/adapters/frame/planner.ts';

/**
 * Runs what `picking.inspect()` returned through the planner, a few times over so that it has learnt from it. Returns the
 * last time's steps, as text, and its renders and what is shown.
 */
export function replay(record, times = 3) {
  let steps = [];
  const planner = new Planner((render, step) => steps.push(`${step.do}: ${render.identity}`));
  for (let number = 1; number <= times; number++) {
    planner.beginFrame({ ...record, number });
    steps = [];
    for (const pass of record.passes) {
      if (pass.kind !== 'scene') {
        planner[pass.kind](pass);
        continue;
      }
      planner.beginScene(pass);
      for (const run of pass.draws) planner.draw(pass, run);
      if (pass.isEnded) planner.endPass(pass.target.color);
    }
    planner.present();
  }
  return { steps, ...inspectionOf(planner.screen, planner.renders) };
}
