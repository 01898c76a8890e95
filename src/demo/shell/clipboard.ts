import type { App } from './app.js';

export function copyOnClick(app: App, button: HTMLButtonElement, textToCopy: () => string): void {
  const label = button.textContent;
  button.addEventListener('click', async () => {
    const text = textToCopy();
    try {
      await app.track(navigator.clipboard.writeText(text));
      button.textContent = 'Copied';
      setTimeout(() => (button.textContent = label), 1500);
    } catch {
      app.change({ alert: `The browser refused the clipboard. Copy it from here: ${text}` });
    }
  });
}
