import icon from 'lucide-static/icons/layers.svg?raw';
import { viewOf } from '../../model/camera/view.js';
import { Memo } from '../../model/memo.js';
import type { Renderer, Scene } from '../../renderer/renderer.js';
import { find } from '../../shell/dom.js';
import type { Feature } from '../../shell/feature.js';
import markup from './markup.html?raw';
import { InspectPass } from './inspect-pass.js';
import { inspectionOf, type Inspection } from './inspection.js';
import { legend } from './legend.js';
import { normalFacts } from './normals.js';
import { part } from './state.js';
import './style.css';

/** The same triangles again, as positions, sorted out by the best depth buffer there is. */
function drawTruth(renderer: Renderer, { view, lighting, quality }: Scene): GPUTexture {
  const best = viewOf({ ...view, settings: { ...view.settings, reversed: true, format: 'depth32float' } });
  const truth = renderer.targets('truth', best, { format: 'rgba32float' });
  renderer.scenePass.draw(truth, best, {
    lighting,
    tolerance: quality.tolerance,
    topOnly: quality.plain,
    shading: 'truth',
  });
  return truth.color;
}

/** The depth buffer's settings, and the views that show what they do. */
export const depth: Feature = {
  ...part,
  markup,
  buttons: [{ group: 'picking', icon, key: '2', tip: 'The depth buffer, and what its settings cost' }],
  start() {
    const planes = find('fieldset.perspective-only', HTMLFieldSetElement);
    const normals = find('#normals', HTMLElement);
    const showLegend = legend();
    const pass = new Memo<InspectPass>();
    let inspection: Inspection | null = null;
    return {
      onState: ({ settings }) => void (planes.disabled = settings.projection !== 'perspective'),
      onFrame({ state, depth }) {
        showLegend(state, inspection);
        if (state.settings.panel === 'depth') normals.replaceChildren(...normalFacts(depth));
      },
      repaint(scene, renderer) {
        inspection = inspectionOf(scene.view);
        const truth = inspection?.mode === 'error' ? drawTruth(renderer, scene) : undefined;
        if (!truth) renderer.release('truth');
        if (inspection)
          pass
            .get([renderer], () => new InspectPass(renderer.device))
            .draw(scene.targets, scene.view, inspection, truth);
      },
    };
  },
};
