import icon from 'lucide-static/icons/circle-dot.svg?raw';
import { cursorRadius, cursorSize } from '../../model/cursor-radius.js';
import { resourceMemo } from '../../model/memo.js';
import { createTextureOf, levelsOf } from '../../renderer/mipmaps.js';
import type { App } from '../../shell/app.js';
import { find, onClick, onFileChosen } from '../../shell/dom.js';
import type { Feature } from '../../shell/feature.js';
import markup from './markup.html?raw';
import { compassLevels } from '../../renderer/compass-picture.js';
import { pictureOfImage } from './image-picture.js';
import { DEFAULT_COLOR, part } from './state.js';

/** The user's own image as the disc's texture. */
function listenForImages(app: App): void {
  let latest: File | null = null;
  onFileChosen(find('#disc-file', HTMLInputElement), async (file) => {
    latest = file;
    const discPicture = await app.track(pictureOfImage(file).catch(() => null));
    if (file !== latest) return;
    // White, so that the image first shows in its own colours.
    if (discPicture) app.change({ discPicture, settings: { ...app.state.settings, color: '#ffffff' }, alert: '' });
    else app.change({ alert: `${file.name} is not an image that this browser can read. Use PNG, JPEG or WebP.` });
  });
  onClick('#default-disc', () =>
    app.change({ discPicture: null, settings: { ...app.state.settings, color: DEFAULT_COLOR } }),
  );
}

/** The disc round the cursor. */
export const disc: Feature = {
  ...part,
  markup,
  buttons: [{ group: 'picking', icon, key: '3', tip: 'The disc that is draped from depth' }],
  start({ app }) {
    const restore = find('#default-disc', HTMLElement);
    const texture = resourceMemo<GPUTexture>();
    // While the device is on its way, and not within the first frame.
    setTimeout(compassLevels);
    listenForImages(app);
    return {
      onState: ({ discPicture }) => void (restore.hidden = !discPicture),
      drape({ state: { settings, discPicture, isTimed }, renderer, scene, encoder, frame, cursor }) {
        if (!cursor) return false;
        const { pixel, picked } = cursor;
        const tint = [1, 3, 5].map((at) => parseInt(settings.color.slice(at, at + 2), 16) / 255);
        renderer.overlay.draw(encoder, {
          ...frame,
          pixel,
          ...cursorSize(scene.view, settings.radius, picked),
          maxAngle: (settings.maxAngle / 180) * Math.PI,
          // Along a wall's normal, it would reach everything behind the wall too.
          ...(settings.onNormal && {
            axis: 'normal',
            heightBand: picked ? cursorRadius(scene.view, settings.radius, picked) : settings.radius,
          }),
          color: [...tint, settings.opacity / 100],
          texture: texture.get([renderer, discPicture], () =>
            createTextureOf(renderer.device, 'disc', discPicture ? levelsOf(discPicture, 'opacity') : compassLevels()),
          ),
          timestampWrites: isTimed ? renderer.timer?.writesFor('disc') : undefined,
        });
        return true;
      },
    };
  },
};
