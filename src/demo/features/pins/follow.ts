import { Memo } from '../../model/memo.js';
import type { State } from '../../model/state.js';
import type { App } from '../../shell/app.js';

/** Keeps the pins that are on the ground there when it changes, and offers all of them as landmarks. */
export function followGround(app: App): (state: State) => void {
  const grounded = new Memo<{ revision: number; ids: number[] }>();
  let offered = app.state.pins;

  return ({ pins, terrain: { field, extent }, revision }) => {
    const groundUnder = ([x, , z]: number[]): number => field.heightAt(x, z) ?? NaN;
    const seen = grounded.get([pins, field], () => ({
      revision,
      ids: pins.filter(({ point }) => Math.abs(point[1] - groundUnder(point)) < extent / 1e6).map(({ id }) => id),
    }));
    if (seen.revision !== revision && seen.ids.length > 0) {
      const moved = pins.map(({ id, point }) => ({
        id,
        point: seen.ids.includes(id) ? (point.with(1, groundUnder(point)) as typeof point) : point,
      }));
      app.change({ pins: moved });
    } else if (offered !== pins) {
      offered = pins;
      app.change({ landmarks: pins.map((pin) => ({ ...pin, name: `Pin ${pin.id}` })) });
    }
  };
}
