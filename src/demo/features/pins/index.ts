import icon from 'lucide-static/icons/map-pin.svg?raw';
import { onClick } from '../../shell/dom.js';
import type { Feature, Hooks } from '../../shell/feature.js';
import markup from './markup.html?raw';
import { annotations } from './annotations.js';
import { addPin, movePin, pinNear, removePin } from './pins.js';
import { part } from './state.js';
import './style.css';

/** How near a pin a pointer must be to take it, in the view's pixels. */
const reachOf = (pointerType: string): number => (pointerType === 'touch' ? 22 : 12) * devicePixelRatio;

/** Points pinned on the ground, and what lies between two of them. */
export const pins: Feature = {
  ...part,
  markup,
  buttons: [{ group: 'tools', icon, key: 'p', tip: 'Pin points and measure between them' }],
  start({ app, router }) {
    onClick('#clear-pins', () => {
      router.keepEntry();
      app.change({ pins: [], measured: null });
    });
    let paint: Hooks['paintCopy'];
    const load = async (): Promise<void> => {
      paint = (await import('./ground-marks.js')).groundMarks();
      // A new array has the frame draped again.
      app.change({ pins: [...app.state.pins] });
    };
    app.loadWhen((state) => state.pins.length >= 2, 'The line between pins', load);
    return {
      needsFinalLand: true,
      paintCopy: (...given) => paint?.(...given),
      onFrame: annotations(app),
      cursorAt: (pixel, { pointerType }) => (pinNear(app.state, pixel, reachOf(pointerType)) ? 'move' : undefined),
      onClick(pixel) {
        addPin(app, pixel);
        return true;
      },
      claim(start, { pointerType, shiftKey, ctrlKey, altKey, metaKey }) {
        const pin = shiftKey || ctrlKey || altKey || metaKey ? null : pinNear(app.state, start, reachOf(pointerType));
        // The pin keeps its offset from the pointer, so that it doesn't jump when taken by its rim.
        return (
          pin && { move: ([x, y]) => movePin(app, pin.id, [pin.pixel[0] + x - start[0], pin.pixel[1] + y - start[1]]) }
        );
      },
      onKey(key, { repeat }, cursor) {
        const { state } = app;
        const last = state.pins.at(-1);
        if (repeat) return false;
        if (key === 'Enter' && cursor) addPin(app, cursor);
        else if ((key === 'Delete' || key === 'Backspace') && last) {
          removePin(app, ((cursor && pinNear(state, cursor, reachOf('mouse'))) ?? last).id);
        } else return false;
        return true;
      },
    };
  },
};
