/**
 * For a page's own checks: `drive(device, action, x, y, more)` moves a real mouse, pen or finger in Chromium. `more` has
 * the `button`, a wheel's `deltaY`, or a `second` finger's [x, y].
 */
export async function pointerDriver(page) {
  const session = await page.context().newCDPSession(page);
  let held = 'none';
  return async (pointerType, action, x, y, { button = 'left', deltaY, second } = {}) => {
    if (pointerType === 'touch') {
      const type = { down: 'touchStart', move: 'touchMove', up: 'touchEnd' }[action];
      const fingers = [[x, y], second].filter(Boolean).map(([x, y], id) => ({ x, y, id }));
      return void (await session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: action === 'up' ? [] : fingers,
      }));
    }
    const type = { down: 'mousePressed', move: 'mouseMoved', up: 'mouseReleased', wheel: 'mouseWheel' }[action];
    if (action === 'down') held = button;
    const own = { wheel: { deltaX: 0, deltaY }, move: { button: held } }[action] ?? { button: held, clickCount: 1 };
    if (action === 'up') held = 'none';
    const buttons = { none: 0, left: 1, right: 2 }[held];
    await session.send('Input.dispatchMouseEvent', { type, x, y, pointerType, buttons, ...own });
  };
}
