import type { BufferName, Target } from '../frame/record.js';
import { isCanvasElement } from './canvases.js';

type Kind = 'canvas' | 'color' | 'depth' | 'camera';

/** The names that an engine's objects have in the record, which holds on to none of them. */
export class Names {
  readonly #names: Record<Kind, WeakMap<object, string>> = {
    canvas: new WeakMap(),
    color: new WeakMap(),
    depth: new WeakMap(),
    camera: new WeakMap(),
  };
  readonly #counts = { canvas: 0, color: 0, depth: 0, camera: 0 };
  readonly #collected: FinalizationRegistry<string>;

  /** `onGone` is told of each name whose object has been collected. */
  constructor(onGone: (name: string) => void) {
    this.#collected = new FinalizationRegistry(onGone);
  }

  ofColor(color: object): BufferName {
    return this.#of(isCanvasElement(color) ? 'canvas' : 'color', color);
  }

  ofCamera(camera: object): string {
    return this.#of('camera', camera);
  }

  ofTarget({ color, depth, canvas, width, height, upsideDown, leadsToCanvas }: Target<object>): Target {
    const buffers = {
      color: this.ofColor(color),
      depth: depth && this.#of('depth', depth),
      canvas: canvas && this.ofColor(canvas),
    };
    return { ...buffers, width, height, upsideDown, leadsToCanvas };
  }

  /** A texture's name, if it has been named as a colour buffer. */
  known(texture: object): BufferName | undefined {
    return this.#names.color.get(texture);
  }

  #of(kind: Kind, object: object): string {
    const known = this.#names[kind].get(object);
    if (known) return known;
    const name = `${kind} ${++this.#counts[kind]}`;
    this.#names[kind].set(object, name);
    this.#collected.register(object, name);
    return name;
  }
}
