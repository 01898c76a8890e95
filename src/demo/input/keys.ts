import { resetCamera } from '../actions.js';
import type { App } from '../app.js';
import { centerOf, orbit, pan, pivotAt, zoom } from '../camera/moves.js';
import { cursorPosition, holdCursor } from '../cursor.js';
import { addPin, pinNear, removePin } from '../tools/pins.js';

/** Rightward and onward. */
export const ARROWS: Readonly<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const LETTERS: Readonly<Record<string, string>> = { a: 'ArrowLeft', d: 'ArrowRight', w: 'ArrowUp', s: 'ArrowDown' };

const PAN_SHARE = 0.06;
const TURN_DEGREES = 5;
const ZOOM_FACTOR = 1.2;

/** False when the key isn't one of ours. */
function handleKey(app: App, canvas: HTMLCanvasElement, event: KeyboardEvent): boolean {
  const { state } = app;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const arrow = ARROWS[LETTERS[key] ?? key];
  const cursor = cursorPosition(state, canvas);
  const turn = (rightward: number, upward: number): void =>
    app.moveCamera(orbit(state, pivotAt(state, centerOf(state)), -rightward * TURN_DEGREES, -upward * TURN_DEGREES));

  if (arrow && event.shiftKey) turn(...arrow);
  else if (arrow) app.moveCamera(pan(state, arrow[0] * PAN_SHARE, arrow[1] * PAN_SHARE));
  else if (key === 'q' || key === 'e') turn(key === 'q' ? 1 : -1, 0);
  else if (key === '+' || key === '=') app.moveCamera(zoom(state, centerOf(state), 1 / ZOOM_FACTOR));
  else if (key === '-') app.moveCamera(zoom(state, centerOf(state), ZOOM_FACTOR));
  else if (key === 'r' || key === 'Home') resetCamera(app);
  else if (key === 'h') holdCursor(app, canvas, !state.cursorHeld);
  else if (key === 'Enter' && cursor) addPin(app, cursor);
  else if ((key === 'Delete' || key === 'Backspace') && state.pins.length > 0) {
    const pin = (cursor && pinNear(state, cursor, 12 * devicePixelRatio)) ?? state.pins[state.pins.length - 1];
    removePin(app, pin.id);
  } else return false;
  return true;
}

const ONCE_A_PRESS = ['Enter', 'Delete', 'Backspace', 'h'];

/** A focused control keeps the keys that it has a use for. After a click on a button, the letters still steer. */
function isForTheView({ target, key }: KeyboardEvent, canvas: HTMLCanvasElement): boolean {
  if (target === canvas || target === document.body) return true;
  if (!(target instanceof Element) || target.matches('select, [type=number]')) return false;
  return key.length === 1 || (key in ARROWS && target.matches('nav button'));
}

export function listenToKeys(app: App, canvas: HTMLCanvasElement): void {
  addEventListener('keydown', (event) => {
    const taken = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
    if (taken || !isForTheView(event, canvas) || app.state.width * app.state.height === 0) return;
    if (event.repeat && ONCE_A_PRESS.includes(event.key)) return;
    if (handleKey(app, canvas, event)) event.preventDefault();
  });
}
