/** Spares of other sizes are left over from a resize. */
const MOST_SPARES = 6;

/** Textures that are handed out again, by a key for their size and format, instead of being made in every frame. */
export class Pool<Texture> {
  readonly #destroy: (texture: Texture) => void;
  readonly #held = new Map<Texture, { key: string; bytes: number }>();
  readonly #spares: Texture[] = [];

  constructor(destroy: (texture: Texture) => void) {
    this.#destroy = destroy;
  }

  get bytes(): number {
    return [...this.#held.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  take(key: string, bytes: number, create: () => Texture): Texture {
    const spare = this.#spares.findLastIndex((texture) => this.#held.get(texture)?.key === key);
    const texture = spare < 0 ? create() : this.#spares.splice(spare, 1)[0];
    this.#held.set(texture, { key, bytes });
    return texture;
  }

  giveBack(texture: Texture): void {
    if (!this.#held.has(texture) || this.#spares.push(texture) <= MOST_SPARES) return;
    const [oldest] = this.#spares.splice(0, 1);
    this.#held.delete(oldest);
    this.#destroy(oldest);
  }

  destroy(): void {
    for (const texture of this.#held.keys()) this.#destroy(texture);
    this.#held.clear();
  }
}
