import icon from 'lucide-static/icons/eye.svg?raw';
import type { Vec3 } from 'depthpick';
import { curvatureOf } from '../../model/curvature.js';
import { eyeOver } from '../../model/ground-path.js';
import { Memo, resourceMemo } from '../../model/memo.js';
import { createTextureOf } from '../../renderer/mipmaps.js';
import { find, onClick } from '../../shell/dom.js';
import type { Feature, Frame } from '../../shell/feature.js';
import { exporter } from '../../shell/loading/export.js';
import { annotationLayer, Sketch } from '../../shell/sketch.js';
import { ViewshedWorker } from './viewshed-worker.js';
import markup from './markup.html?raw';
import type { ViewshedRequest } from './messages.js';
import { sightPanel } from './panel.js';
import { part } from './state.js';
import './style.css';

/** The viewshed from the cursor or a pin, draped as it moves. */
export const sight: Feature = {
  ...part,
  markup,
  buttons: [{ group: 'tools', icon, key: 'v', tip: 'What can be seen from a point' }],
  start({ app }) {
    const workers = new Memo<ViewshedWorker>((worker) => worker.close());
    const worker = (): ViewshedWorker => workers.get([app.state.terrain], () => new ViewshedWorker(app.state.terrain));
    const texture = resourceMemo<GPUTexture>();
    const layer = annotationLayer();
    const asked = new Memo<void>();
    /** The cursor's last place on the ground, which stands while it is over the sky. */
    const lastPlace = new Memo<{ point?: Vec3 }>();
    let isBusy = false;

    // One request at a time. When its answer brings the next frame, that asks about wherever the eye is by then.
    const ask = async (request: ViewshedRequest): Promise<void> => {
      const { terrain } = app.state;
      isBusy = true;
      try {
        const viewshedImage = await app.track(worker().look(request));
        app.change(app.state.terrain === terrain ? { viewshedImage } : {});
      } catch (error) {
        app.change({ alert: `The viewshed failed: ${(error as Error).message}` });
      }
      isBusy = false;
    };
    const follow = ({ state, picks }: Frame): void => {
      const { terrain, settings } = state;
      const last = lastPlace.get([terrain], () => ({}));
      last.point = picks?.surface ?? last.point;
      const place = state.pins.find(({ id }) => id === state.sightFrom)?.point ?? last.point;
      if (!place || isBusy) return;
      const request = {
        eye: eyeOver(terrain.field, place, settings.sightEye),
        targetHeight: settings.sightTarget,
        radius: settings.sightRange,
        ...curvatureOf(state, place[2]),
      };
      asked.get([terrain, terrain.heights.revision, ...Object.values(request).flat()], () => void ask(request));
    };

    const download = exporter(app, find('#sight-notes', HTMLElement));
    onClick('#export-sight', async () => {
      const { grid } = app.state.terrain;
      const heights = await app.track(worker().lastGrid());
      const legend = '1 is seen, 0 hidden, and no-data out of range.';
      if (heights) await download({ grid: { ...grid, heights }, format: 'geotiff', suffix: 'viewshed', legend });
    });

    return {
      needsFinalLand: true,
      onState: sightPanel(app),
      onFrame(frame) {
        const { settings, viewshedImage, terrain } = frame.state;
        if (settings.panel !== 'sight') {
          // The worker holds a copy of the heights.
          for (const memo of [workers, asked, lastPlace, texture]) memo.clear();
          return layer.replaceChildren();
        }
        follow(frame);
        const sketch = new Sketch(layer, frame.scene.view.projector);
        if (viewshedImage) {
          const [x, , z] = viewshedImage.eye;
          sketch.line([[x, terrain.field.heightAt(x, z) ?? viewshedImage.eye[1], z], viewshedImage.eye], 'mast');
          sketch.dot(viewshedImage.eye, 5, 'eye');
        }
        sketch.finish();
      },
      whileOpen: {
        drape({ state: { viewshedImage: image }, renderer, encoder, frame }) {
          if (!image) return true;
          renderer.overlay.draw(encoder, {
            ...frame,
            shape: 'square',
            center: image.center,
            radius: image.halfSide,
            texture: texture.get([renderer, image], () => createTextureOf(renderer.device, 'viewshed', image.levels)),
          });
          return true;
        },
      },
    };
  },
};
