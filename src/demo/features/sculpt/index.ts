import icon from 'lucide-static/icons/paintbrush.svg?raw';
import type { Disc } from 'depthpick/webgpu';
import type { Pixel } from '../../model/camera/moves.js';
import { viewOf } from '../../model/camera/view.js';
import { cursorRadius } from '../../model/cursor-radius.js';
import { clamp, tidy } from '../../model/math.js';
import { lengthRange } from '../../model/settings.js';
import { setSetting } from '../../shell/actions.js';
import type { App } from '../../shell/app.js';
import { pointerPosition } from '../../shell/cursor.js';
import type { Claim, Feature } from '../../shell/feature.js';
import type { BrushMode } from './brush.js';
import { editsOf, type Steps } from './edits.js';
import { exportPanel } from './export-panel.js';
import exportMarkup from './export.html?raw';
import markup from './markup.html?raw';
import otherEditsMarkup from './other-edits.html?raw';
import { otherEdits } from './other-edits.js';
import { sculptPanel, type Command } from './panel.js';
import { part } from './state.js';
import { Stroke } from './stroke.js';
import { EditQueue } from './edit-queue.js';

/** Of a full dab, as a share of the radius. */
const LIFT = 0.06;
const RESIZE = 1.25;
/** In CSS pixels: how far the first finger of a pinch may have gone before the second comes down. */
const PINCH_TRAVEL = 30;
const INVERSES: Partial<Record<BrushMode, BrushMode>> = { raise: 'lower', lower: 'raise' };

/** A mouse reports 0.5 whenever a button is down, and many touch screens 0 or 1. */
const pressureOf = ({ pointerType, pressure }: PointerEvent): number => (pointerType === 'pen' ? pressure : 1);

function beginStroke(
  app: App,
  queue: EditQueue,
  canvas: HTMLCanvasElement,
  pixel: Pixel,
  event: PointerEvent,
): Claim | null {
  const { terrain, settings } = app.state;
  const view = viewOf(app.state);
  const center = terrain.field.raycast(view.projector.ray(...pixel))?.point;
  // On the sky, a drag moves the camera as ever.
  if (!center) return null;
  const radius = Math.max(cursorRadius(view, settings.radius, center), ...terrain.grid.cellSize);
  const inverse = event.ctrlKey || event.metaKey ? INVERSES[settings.brush] : undefined;
  const brush = {
    mode: event.shiftKey ? 'smooth' : (inverse ?? settings.brush),
    center,
    radius,
    strength: settings.strength / 100,
    falloff: settings.falloff / 100,
    lift: (LIFT * radius) / settings.exaggeration,
    level: center[1],
  };
  const edits = editsOf(terrain);
  const stroke = new Stroke(edits, view.projector, brush, pixel, pressureOf(event));
  const run = (steps: Steps): void =>
    void queue
      .run(edits, steps, false)
      .then(() => app.state.stroke && app.change({ stroke: { center: stroke.center, radius } }));
  app.change({ stroke: { center, radius } });
  run(stroke.begin());
  let [travel, last] = [0, event];
  return {
    isEager: true,
    onViewChange() {
      const under = pointerPosition(app.state, last, canvas);
      if (under) run(stroke.lookThrough(viewOf(app.state).projector, under));
    },
    move(to, moved) {
      last = moved;
      travel = Math.max(travel, Math.hypot(to[0] - pixel[0], to[1] - pixel[1]) / devicePixelRatio);
      // A browser folds the moves within a frame into one event, which would cut a fast stroke's corners.
      const folded = moved.getCoalescedEvents?.() ?? [];
      for (const each of folded.length > 0 ? folded : [moved]) {
        run(stroke.moveTo(pointerPosition(app.state, each, canvas) ?? to, pressureOf(each)));
      }
    },
    end(isInterrupted) {
      app.change({ stroke: null });
      // The first finger of a pinch meant no stroke.
      void queue.run(edits, isInterrupted && travel < PINCH_TRAVEL ? edits.dropStroke() : edits.endStroke(), true);
    },
  };
}

/** Raising, lowering, smoothing and flattening the ground under the cursor. */
export const sculpt: Feature = {
  ...part,
  markup: markup + exportMarkup + otherEditsMarkup,
  buttons: [{ group: 'tools', icon, key: 'b', tip: 'Brush the ground, and export it' }],
  start(shell) {
    const { app, canvas } = shell;
    const queue = new EditQueue(app);
    exportPanel(app, (terrain, revision) => queue.noteExport(terrain, revision));
    const run = (command: Command): void => {
      const edits = editsOf(app.state.terrain);
      if (!app.state.stroke) void queue.run(edits, edits[command](), true);
    };
    app.watch(sculptPanel(queue, run), otherEdits(shell, queue));
    return {
      needsFinalLand: true,
      prepareTerrain: (terrain) => queue.open(terrain),
      whileOpen: {
        claim: (pixel, event) => (event.altKey ? null : beginStroke(app, queue, canvas, pixel, event)),
        onClick: () => true,
        onKey(key, { shiftKey }) {
          const { settings, terrain } = app.state;
          if (key === 'Ctrl+z' || key === 'Ctrl+y') run(key === 'Ctrl+z' && !shiftKey ? 'undo' : 'redo');
          else if (key === '[' || key === ']') {
            const radius = tidy(settings.radius * (key === ']' ? RESIZE : 1 / RESIZE));
            setSetting(app, 'radius', clamp(radius, ...lengthRange(terrain)));
          } else return false;
          return true;
        },
        drape({ state: { settings, stroke }, scene, renderer, encoder, frame, cursor }) {
          const hovered = cursor?.center;
          if (!hovered) return true;
          const { center, radius } = stroke ?? {
            center: hovered,
            radius: cursorRadius(scene.view, settings.radius, hovered),
          };
          const ring = (outer: number, width: number, color: number[]): Disc => ({
            center,
            radius: outer * radius,
            innerRadius: Math.max(outer - width, 0) * radius,
            color,
          });
          // Rings only, so that the ground shows. The inner one is where the brush starts to fade.
          const discs = [
            ring(1.045, 0.16, [0, 0, 0, 0.7]),
            ring(1, 0.07, [1, 0.69, 0.18, 1]),
            ring(Math.max(1 - settings.falloff / 100, 0.04), 0.025, [1, 1, 1, 0.85]),
          ];
          renderer.overlay.drawMany(encoder, { ...frame, discs });
          return true;
        },
      },
    };
  },
};
