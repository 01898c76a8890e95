import { depthSteps } from './figures/depth-steps.js';
import { discPass } from './figures/disc-pass.js';
import { drawnOrGround } from './figures/drawn-or-ground.js';
import { lineTest } from './figures/line-test.js';
import { march } from './figures/march.js';
import { onePixel } from './figures/one-pixel.js';
import { pyramid } from './figures/pyramid.js';
import { twoRays } from './figures/two-rays.js';
import { unproject } from './figures/unproject.js';

const FIGURES = { onePixel, depthSteps, unproject, twoRays, march, pyramid, drawnOrGround, discPass, lineTest };

for (const [name, start] of Object.entries(FIGURES)) {
  const element = document.querySelector<HTMLElement>(`[data-figure=${name}]`);
  if (element) start(element);
}

for (const code of document.querySelectorAll('pre.to-copy')) {
  const button = Object.assign(document.createElement('button'), { type: 'button', textContent: 'Copy' });
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(code.textContent ?? '');
      button.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(code);
      button.textContent = 'Selected';
    }
    setTimeout(() => (button.textContent = 'Copy'), 1500);
  });
  code.after(button);
}
document.body.dataset.state = 'idle';
