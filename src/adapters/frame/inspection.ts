import type { Area } from './area.js';
import type { BufferName, Frame, View } from './record.js';
import type { RenderState } from './render-state.js';
import { drawCount, refusalOf, type Forecast, type Render, type Role } from './render.js';
import type { Screen } from './screen.js';

export interface RenderSummary {
  id: number;
  identity: string;
  frame: number;
  owner: View['owner'];
  draws: number;
  depth: RenderState['depth'];
  /** What it was expected to be when discs were due, and on what grounds; and what it proved to be. */
  forecast: Role;
  basis: Forecast['basis'];
  role: Role;
  drapes: number;
  refusal?: string;
}

/** Areas are [x, y, width, height] in shares of the canvas. */
export interface ShownRender {
  canvas: BufferName;
  render: number;
  area: Area;
  holes: Area[];
  over: number[];
  via: BufferName[];
  byDepth: boolean;
}

/** A pass or a blit that copied a render's depth, and the step that needed it. */
export interface Copy {
  render: number;
  for: string;
}

/** What `picking.inspect()` returns. It is for people and tests to read, and its details may change between releases. */
export interface Inspection extends Frame {
  /** What each camera drew into each target: this frame's, and any earlier ones that still show. */
  renders: RenderSummary[];
  /** Where each render shows on a canvas, from the bottom up, and through which buffers it came. */
  shown: ShownRender[];
  /** The copies of depth that this frame needed. */
  copies: Copy[];
  /** The size of all the textures and buffers that are held on the GPU. */
  bytesHeld: number;
  /** What has been reported, and why picks now reject, as far as that is known without reading any depth. */
  refusals: string[];
}

const summaryOf = (render: Render): RenderSummary => ({
  id: render.id,
  identity: render.identity,
  frame: render.frame,
  owner: render.view.owner,
  draws: drawCount(render),
  depth: render.state.depth,
  forecast: render.forecast.role,
  basis: render.forecast.basis,
  role: render.outcome.role,
  drapes: render.state.drapes,
  refusal: refusalOf(render),
});

/** `drawn` are the renders of the screen's current frame. */
export function inspectionOf(screen: Screen, drawn: Render[]): Omit<Inspection, 'copies' | 'bytesHeld' | 'refusals'> {
  const renders = [...new Set([...drawn, ...screen.shown.map(({ render }) => render)])].sort((a, b) => a.id - b.id);
  const shown = [...screen.canvases].flatMap((canvas) =>
    screen.shownOn(canvas).map(({ render, area, holes, over, via, byDepth }) => ({
      canvas,
      render: render.id,
      area,
      holes,
      over,
      via,
      byDepth,
    })),
  );
  return { ...screen.frame, renders: renders.map(summaryOf), shown };
}
