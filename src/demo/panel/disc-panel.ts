import type { App } from '../app.js';
import { onFileChosen } from '../input/files.js';
import { pictureOfImage } from '../renderer/disc-picture.js';
import { defaultSettings } from '../settings.js';
import type { State } from '../state.js';
import { find, onClick } from './dom.js';

/** The user's own image as the disc's texture. */
export function discPanel(app: App): (state: State) => void {
  const restore = find('#default-disc', HTMLElement);
  let latest: File | null = null;
  onFileChosen(find('#disc-file', HTMLInputElement), async (file) => {
    latest = file;
    const discPicture = await app.track(pictureOfImage(file).catch(() => null));
    if (file !== latest) return;
    // White, so that the image first shows in its own colours.
    if (discPicture) app.change({ discPicture, settings: { ...app.state.settings, color: '#ffffff' }, alert: '' });
    else app.change({ alert: `${file.name} is not an image that this browser can read. Use PNG, JPEG or WebP.` });
  });
  onClick('#default-disc', () => {
    const { settings, terrain } = app.state;
    app.change({ discPicture: null, settings: { ...settings, color: defaultSettings(terrain, 1).color } });
  });
  return ({ discPicture }) => void (restore.hidden = !discPicture);
}
