import type { Box, Size } from '../depth/depth-buffer.js';
import type { Loan } from '../depth/shared.js';
import { describe } from '../projection/checks.js';
import { borrow, type BorrowedState } from './state.js';
import { TrackedState, type Gl } from './tracked-state.js';

/** A texture of ours, as the one attachment of a framebuffer. */
export interface Surface extends Size {
  texture: WebGLTexture;
  framebuffer: WebGLFramebuffer;
  format: number;
}

type Kind = 'Buffer' | 'Texture' | 'Framebuffer' | 'Renderbuffer' | 'VertexArray' | 'Sampler' | 'Program';

/** Each look at the GPU's progress may wait for its process, so the pauses between them grow up to this. */
const LONGEST_PAUSE_MILLISECONDS = 16;

export function checkContext(gl: Gl): void {
  if (typeof gl?.fenceSync === 'function' && typeof gl.getContextAttributes === 'function') return;
  const isFirst = typeof (gl as Partial<Gl> | null)?.drawArrays === 'function';
  throw new TypeError(
    `depthpick needs a WebGL 2 context, from canvas.getContext('webgl2'), got ${isFirst ? 'WebGL 1' : describe(gl)}`,
  );
}

export const contextLost = (): Error => new Error('The WebGL context was lost. Picks work again once it is restored');

export const wholeOf = ({ width, height }: Size): Box => [0, 0, width, height];

export const rectangleOf = ([x, y, right, top]: Box): [x: number, y: number, width: number, height: number] => [
  x,
  y,
  right - x,
  top - y,
];

/** All that one tool has made on a context, to be deleted together. They last until that, or until the context is lost. */
export class Resources {
  readonly gl: Gl;
  readonly tracked: TrackedState;
  readonly #made = new Map<object, { remove(): void; bytes: number }>();
  #noVertices: WebGLVertexArrayObject | undefined;
  #endedBy: Error | undefined;
  #lastFinish: Promise<void> | undefined;

  constructor(tracked: TrackedState) {
    this.gl = tracked.gl;
    this.tracked = tracked;
  }

  get bytes(): number {
    return [...this.#made.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** Why they can no longer be used, if so. */
  get endedBy(): Error | undefined {
    return this.#endedBy ?? (this.gl.isContextLost() ? contextLost() : undefined);
  }

  borrow<Result>(work: (state: BorrowedState) => Result): Result {
    const { endedBy } = this;
    if (endedBy) throw endedBy;
    return borrow(this.tracked, work);
  }

  create(kind: Kind, bytes = 0): object {
    const made = this.gl[`create${kind}`]();
    this.#made.set(made, { remove: () => this.gl[`delete${kind}`](made), bytes });
    return made;
  }

  /** Leaves it bound. */
  fill(state: BorrowedState, target: 'ARRAY' | 'UNIFORM', buffer: WebGLBuffer, data: ArrayBuffer | Uint8Array): void {
    state.buffer(target, buffer);
    this.gl.bufferData(this.gl[`${target}_BUFFER`], data, this.gl.STREAM_DRAW);
    Object.assign(this.#made.get(buffer) ?? {}, { bytes: data.byteLength });
  }

  /** Draws vertices that need no attributes. Three of them fill the viewport, with fullscreen.wgsl. */
  draw(state: BorrowedState, count = 3): void {
    state.vertexArray((this.#noVertices ??= this.create('VertexArray')));
    this.gl.drawArrays(this.gl.TRIANGLES, 0, count);
  }

  surface(state: BorrowedState, width: number, height: number, format: number): Surface {
    const { gl } = this;
    const isFloat = format === gl.RGBA32F || format === gl.RG32F;
    if (isFloat && !this.tracked.extensions.EXT_color_buffer_float) {
      throw new Error('depthpick needs the WebGL extension EXT_color_buffer_float, which this device lacks');
    }
    const wide: Record<number, number> = {
      [gl.RGBA32F]: 16,
      [gl.RGBA32UI]: 16,
      [gl.RG32F]: 8,
      [gl.DEPTH32F_STENCIL8]: 8,
    };
    const texelBytes = wide[format] ?? (format === gl.DEPTH_COMPONENT16 ? 2 : 4);
    const [texture, framebuffer] = [this.create('Texture', width * height * texelBytes), this.create('Framebuffer')];
    state.texture(0, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    const isColor = isFloat || format === gl.RGBA32UI;
    const hasStencil = format === gl.DEPTH24_STENCIL8 || format === gl.DEPTH32F_STENCIL8;
    const attachment = isColor ? gl.COLOR_ATTACHMENT0 : hasStencil ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT;
    state.framebuffers(framebuffer);
    gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
    // Firefox warns of a texture that is read before it is written.
    state.switch('RASTERIZER_DISCARD', false);
    if (format === gl.RGBA32UI) gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 0, 0]);
    else gl.clear(isColor ? gl.COLOR_BUFFER_BIT : gl.DEPTH_BUFFER_BIT);
    return { texture, framebuffer, width, height, format };
  }

  /** The same surface if it still fits, and else one in its place. */
  refit(state: BorrowedState, old: Surface | undefined, width: number, height: number, format: number): Surface {
    if (old?.width === width && old.height === height && old.format === format) return old;
    this.deleteSurface(old);
    return this.surface(state, width, height, format);
  }

  /** Resolves once `isDone` says so, with the thread at rest meanwhile. Rejects if the resources end first. */
  async until(isDone: () => boolean): Promise<void> {
    for (let pause = 1; ; pause = Math.min(1.5 * pause, LONGEST_PAUSE_MILLISECONDS)) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      const { endedBy } = this;
      if (endedBy) throw endedBy;
      if (isDone()) return;
    }
  }

  /** Resolves once the GPU has done all that it has been told so far, and after any earlier call has. */
  async finished(): Promise<void> {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    if (!fence) throw contextLost();
    this.#made.set(fence, { remove: () => gl.deleteSync(fence), bytes: 0 });
    gl.flush();
    // Each fence is looked at in its own time, so a later one may be seen first. An old pick would then have the last word.
    const earlier = this.#lastFinish;
    this.#lastFinish = this.until(() => gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.SIGNALED).then(() => earlier);
    await this.#lastFinish;
    this.delete(fence);
  }

  delete(...objects: (object | undefined)[]): void {
    for (const object of objects as object[]) {
      this.#made.get(object)?.remove();
      this.#made.delete(object);
    }
  }

  deleteSurface(surface: Surface | undefined): void {
    this.delete(surface?.texture, surface?.framebuffer);
  }

  /** Call it before a lost context is restored, which would object to deleting what it no longer has. */
  end(reason: Error): void {
    this.#endedBy ??= reason;
    for (const object of this.#made.keys()) this.delete(object);
  }
}

/** Something made on a context when it is first needed, and made anew once that has been lost and restored. */
export class Restorable<Made> {
  readonly #loan: Loan<TrackedState>;
  readonly #make: (resources: Resources) => Made;
  #life: { resources: Resources; made: Made } | undefined;
  #destroyedBy: Error | undefined;
  readonly #onLoss = (): void => this.#end(contextLost());

  constructor(gl: Gl, make: (resources: Resources) => Made) {
    checkContext(gl);
    this.#loan = TrackedState.of(gl);
    this.#make = make;
    gl.canvas.addEventListener('webglcontextlost', this.#onLoss);
  }

  get tracked(): TrackedState {
    return this.#loan.value;
  }

  get bytes(): number {
    return this.#life?.resources.bytes ?? 0;
  }

  /** Undefined unless it has been made. */
  get existing(): Made | undefined {
    return this.#life?.made;
  }

  get current(): Made {
    const { tracked } = this;
    if (this.#destroyedBy) throw this.#destroyedBy;
    if (tracked.gl.isContextLost() || !tracked.isReady) throw contextLost();
    if (this.#life) return this.#life.made;
    const resources = new Resources(tracked);
    return (this.#life = { resources, made: this.#make(resources) }).made;
  }

  /** Runs some compiling. If the context is lost or this is destroyed first, there is nothing left to prepare. */
  async prepare(work: (made: Made) => Promise<unknown>): Promise<void> {
    if (this.#destroyedBy || this.tracked.gl.isContextLost()) return;
    const [made, life] = [this.current, this.#life];
    try {
      await work(made);
    } catch (error) {
      if (!life?.resources.endedBy) throw error;
    }
  }

  /** What is pending rejects with `reason`. */
  destroy(reason: Error): void {
    if (this.#destroyedBy) return;
    this.#destroyedBy = reason;
    this.tracked.gl.canvas.removeEventListener('webglcontextlost', this.#onLoss);
    this.#end(reason);
    this.#loan.giveBack();
  }

  #end(reason: Error): void {
    this.#life?.resources.end(reason);
    this.#life = undefined;
  }
}
