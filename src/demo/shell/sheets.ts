import { html } from './dom.js';

/** In CSS pixels. A press that moves less is a tap. */
const LEAST_PULL = 12;

/** Gives each panel the grip by which it is pulled up and down on a phone. Elsewhere the grip doesn't show. */
export function addGrips(onSettled: () => void): void {
  for (const panel of document.querySelectorAll<HTMLElement>('.panel')) {
    const grip = html('button', { type: 'button', class: 'grip', 'aria-label': 'Pull up', 'aria-pressed': 'false' });
    let press: { y: number; height: number } | null = null;
    const settle = (isUp: boolean): void => {
      panel.style.maxHeight = '';
      panel.classList.toggle('up', isUp);
      grip.ariaPressed = String(isUp);
      if (!isUp) panel.scrollTop = 0;
      onSettled();
    };
    const toggle = (): void => settle(!panel.classList.contains('up'));

    grip.onpointerdown = ({ pointerId, clientY }) => {
      grip.setPointerCapture(pointerId);
      press = { y: clientY, height: panel.offsetHeight };
    };
    grip.onpointermove = ({ clientY }) => {
      if (press) panel.style.maxHeight = `${press.height + press.y - clientY}px`;
    };
    grip.onpointerup = ({ clientY }) => {
      const pull = (press?.y ?? clientY) - clientY;
      press = null;
      if (Math.abs(pull) < LEAST_PULL) toggle();
      else settle(pull > 0);
    };
    grip.onpointercancel = () => ((press = null), settle(false));
    // A pointer's click has been dealt with above. One from the keyboard counts no presses.
    grip.onclick = ({ detail }) => void (detail === 0 && toggle());
    panel.prepend(grip);
  }
}
