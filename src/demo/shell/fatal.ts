import { FatalError } from '../renderer/device.js';
import { find, html } from './dom.js';
import { listExamples } from './example-links.js';

/** Replaces the demo with why it can't run, what does run, and what to do. */
export function showFatal(error: unknown): void {
  const [reason, advice] =
    error instanceof FatalError
      ? [error.message, error.advice]
      : [`Drawing failed: ${error instanceof Error ? error.message : String(error)}`, 'Reload the page to try again.'];
  const examples = html('ul', { class: 'examples' });
  void listExamples(examples, false);
  find('main', HTMLElement).replaceChildren(
    html(
      'div',
      { class: 'fatal card', role: 'alert' },
      html('h1', {}, 'depthpick’s demo can’t run here'),
      html('p', {}, reason),
      html(
        'p',
        {},
        html('a', { href: 'learn/index.html' }, 'Learn how it works'),
        ': what point of the world is under a pixel? The figures run in any browser.',
      ),
      html('div', {}, html('p', {}, 'These examples do run here:'), examples),
      html('p', {}, advice),
      html('img', { src: 'screenshot.jpg', alt: 'The demo: a disc draped over the shore of a mountain lake.' }),
    ),
  );
}
