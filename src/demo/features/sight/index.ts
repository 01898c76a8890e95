import type { Vec3 } from 'depthpick';
import { curvatureOf } from '../../model/curvature.js';
import { Memo, resourceMemo } from '../../model/memo.js';
import { createTextureOf } from '../../renderer/mipmaps.js';
import { find, onClick, setText } from '../../shell/dom.js';
import type { Feature, Frame } from '../../shell/feature.js';
import { exportGrid } from '../../shell/loading/export.js';
import { annotationLayer, Sketch } from '../../shell/sketch.js';
import { Lookout } from './lookout.js';
import markup from './markup.html?raw';
import type { Question } from './messages.js';
import { sightPanel } from './panel.js';
import { part } from './state.js';
import './style.css';

/** The viewshed from the cursor or a pin, draped as it moves. */
export const sight: Feature = {
  ...part,
  markup,
  start({ app }) {
    const lookouts = new Memo<Lookout>((lookout) => lookout.close());
    const lookout = (): Lookout => lookouts.get([app.state.terrain], () => new Lookout(app.state.terrain));
    const texture = resourceMemo<GPUTexture>();
    const layer = annotationLayer();
    const asked = new Memo<void>();
    /** The cursor's last place on the ground, which stands while it is over the sky. */
    const lastPlace = new Memo<{ point?: Vec3 }>();
    let isBusy = false;

    // One question at a time. When its answer brings the next frame, that asks about wherever the eye is by then.
    const ask = async (question: Question): Promise<void> => {
      const { terrain } = app.state;
      isBusy = true;
      try {
        const sighting = await app.track(lookout().look(question));
        app.change(app.state.terrain === terrain ? { sighting } : {});
      } catch (error) {
        app.change({ alert: `The viewshed failed: ${(error as Error).message}` });
      }
      isBusy = false;
    };
    const follow = ({ state, picks }: Frame): void => {
      const { terrain, settings, revision } = state;
      const last = lastPlace.get([terrain], () => ({}));
      last.point = picks?.surface ?? last.point;
      const place = state.landmarks.find(({ id }) => id === state.sightFrom)?.point ?? last.point;
      if (!place || isBusy) return;
      const ground = terrain.field.heightAt(place[0], place[2]) ?? -Infinity;
      const eye: Vec3 = [place[0], Math.max(place[1], ground) + settings.sightEye, place[2]];
      const rest = {
        targetHeight: settings.sightTarget,
        radius: settings.sightRange,
        earthRadius: curvatureOf(state).radius,
      };
      asked.get([terrain, revision, ...eye, ...Object.values(rest)], () => void ask({ eye, ...rest }));
    };

    onClick('#export-sight', async () => {
      const { grid } = app.state.terrain;
      const heights = await app.track(lookout().lastGrid());
      const written = heights && (await exportGrid(app, { ...grid, heights }, 'geotiff', 'viewshed', false));
      setText(
        find('#sight-notes', HTMLElement),
        written ? `${written} 1 is seen, 0 hidden, and no-data out of range.` : '',
      );
    });

    return {
      onState: sightPanel(app),
      onFrame(frame) {
        const { settings, sighting, terrain } = frame.state;
        if (settings.panel !== 'sight') {
          // The worker holds a copy of the heights.
          for (const memo of [lookouts, asked, lastPlace, texture]) memo.clear();
          if (sighting) app.change({ sighting: null });
          return layer.replaceChildren();
        }
        follow(frame);
        const sketch = new Sketch(layer, frame.scene.view.projector);
        if (sighting) {
          const [x, , z] = sighting.eye;
          sketch.line([[x, terrain.field.heightAt(x, z) ?? sighting.eye[1], z], sighting.eye], 'mast');
          sketch.dot(sighting.eye, 5, 'eye');
        }
        sketch.finish();
      },
      drape({ state: { sighting, settings }, renderer, encoder, frame }) {
        if (!sighting || settings.panel !== 'sight') return;
        renderer.overlay.draw(encoder, {
          ...frame,
          shape: 'square',
          center: sighting.center,
          radius: sighting.halfSide,
          texture: texture.get([renderer, sighting], () =>
            createTextureOf(renderer.device, 'viewshed', sighting.levels),
          ),
        });
      },
      drapeCursor: ({ state }) => state.settings.panel === 'sight',
    };
  },
};
