import type { Terrain, TerrainSource } from '../../model/terrain/terrain.js';
import type { Edits, Tiles } from './edits.js';
import type { EditSet, EditStore, TileChanges } from './store.js';

/** Runs steps to their end, in as many tasks as it likes. */
export type Perform = <Result>(steps: Generator<void, Result>) => Promise<Result>;

const token = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

/** The heights alone won't do: every blank file of one size has the same. Stored edits are found by this. */
export function setIdOf({ fingerprint, source, file }: Terrain): string {
  const origin = source?.kind === 'file' ? (source.url ?? source.name) : `seed ${source?.seed}`;
  return JSON.stringify([fingerprint, origin, ...(file?.map?.origin.map(Math.fround) ?? [])]);
}

function withoutBytes(source: TerrainSource): TerrainSource {
  if (source.kind === 'seed') return source;
  return { ...source, bytes: null, sideFiles: source.sideFiles?.map(({ name }) => ({ name, bytes: null })) };
}

/** Two tabs' changes from a common `base` add up. */
const sum = (base: number, own: number, theirs: number): number =>
  own === base ? theirs : theirs === base ? own : theirs - base + own;

/** With no telling how much of them is shared, the larger stands. */
const larger = (base: number, own: number, theirs: number): number =>
  Math.abs(own - base) > Math.abs(theirs - base) ? own : theirs;

/** Keeps one terrain's edits and the store in step, whatever other tabs or the browser do to that. */
export class SavedEdits {
  readonly edits: Edits;
  readonly id: string;
  readonly #store: EditStore;
  readonly #perform: Perform;
  /** The set as it was last read or written. */
  #known: EditSet | undefined;
  #hasLookedForFormat1 = false;
  #exportedRevision = -1;
  /** A set that was put aside, and holds the edits as of this revision. */
  #copy = { id: '', revision: -1 };

  constructor(edits: Edits, store: EditStore, perform: Perform) {
    this.edits = edits;
    this.id = setIdOf(edits.terrain);
    this.#store = store;
    this.#perform = perform;
  }

  /** Undefined while the store has no work of this terrain's. */
  get set(): EditSet | undefined {
    return this.#known?.tileCount ? this.#known : undefined;
  }

  get isExported(): boolean {
    return this.#exportedRevision === this.edits.terrain.heights.revision;
  }

  noteExport(revision: number): void {
    this.#exportedRevision = revision;
  }

  noteCopy(id: string): void {
    this.#copy = { id, revision: this.edits.terrain.heights.revision };
  }

  /** Takes over work that the store has refused, from an earlier opening of the same terrain. */
  async resume(earlier: SavedEdits): Promise<void> {
    await this.#show(earlier.edits.edited(), earlier.edits.unsaved);
    this.#known = earlier.#known;
    this.#hasLookedForFormat1 = earlier.#hasLookedForFormat1;
  }

  /** Takes in what others have saved, and saves the rest. What can't be read is never written over: that throws. */
  async sync(): Promise<{ hasRead: boolean; hasWritten: boolean }> {
    const { originals, unsaved } = this.edits;
    // Round again if another tab saves between the reading and the writing.
    for (let hasRead = false; ;) {
      const stored = await this.#store.find(this.id);
      if (stored ? stored.version !== this.#known?.version : !this.#hasLookedForFormat1) {
        hasRead = (await this.#takeIn(stored)) || hasRead;
      }
      // With no set, the store is new or has been cleared, and lacks the earlier strokes too.
      const due = [...(stored ? unsaved : originals).keys()];
      if (due.length === 0 && (!stored || stored.isExported === this.isExported)) {
        return { hasRead, hasWritten: false };
      }
      const set = this.#described(this.id, stored?.lineage ?? token());
      const changes: TileChanges = due.map((tile) => [tile, originals.has(tile) ? this.edits.heightsOf(tile) : null]);
      if (!(await this.#store.save(set, stored?.version, changes))) continue;
      this.#known = set;
      unsaved.clear();
      return { hasRead, hasWritten: true };
    }
  }

  /** Stores a copy of the edits, if there are any, from which they can be restored. */
  async putAside(): Promise<void> {
    const { originals, terrain } = this.edits;
    const hasCopy = this.#copy.revision === terrain.heights.revision && (await this.#store.find(this.#copy.id));
    if (originals.size === 0 || hasCopy) return;
    const set = { ...this.#described(`${this.id} ${token()}`, token()), isPutAside: true };
    await this.#store.save(set, undefined, [...this.edits.edited()]);
  }

  /** The tiles of a set that was made on the same heights. */
  async tilesOf(id: string): Promise<Tiles> {
    const tiles = await this.#store.tiles(id);
    for (const [tile, heights] of tiles) {
      const { columns, rows } = this.edits.regionOf(tile);
      const fits = heights instanceof Float32Array && heights.length > 0 && heights.length === columns * rows;
      if (!fits) throw new Error('the ones saved before are damaged');
    }
    return tiles;
  }

  /** Shows the stored edits with the unsaved ones on top. True if that changes the ground. */
  async #takeIn(stored: EditSet | undefined): Promise<boolean> {
    const { edits } = this;
    const { originals, unsaved, terrain } = edits;
    const theirs = await this.tilesOf(stored ? this.id : terrain.fingerprint);
    const originalOf = (tile: number): Float32Array => originals.get(tile) ?? edits.heightsOf(tile);
    // A set that was begun anew, after the store was cleared, may lack what was saved from here.
    const [bases, merge] =
      this.#known && this.#known.lineage !== stored?.lineage ? [originals, larger] : [unsaved, sum];
    const [shown, saved]: Tiles[] = [new Map([...originals, ...theirs]), new Map()];
    for (const [tile, base] of bases) {
      const heights = theirs.get(tile) ?? originalOf(tile);
      saved.set(tile, heights);
      shown.set(
        tile,
        edits.heightsOf(tile).map((own, i) => merge(base[i], own, heights[i])),
      );
    }
    const hasChanged = await this.#show(shown, saved);
    if (stored?.isExported && saved.size === 0) this.noteExport(terrain.heights.revision);
    this.#known = stored;
    this.#hasLookedForFormat1 = true;
    return hasChanged;
  }

  async #show(tiles: Tiles, saved: Tiles): Promise<boolean> {
    const { unsaved } = this.edits;
    const changed = await this.#perform(this.edits.put(tiles));
    unsaved.clear();
    for (const [tile, heights] of saved) unsaved.set(tile, heights);
    return changed.size > 0;
  }

  #described(id: string, lineage: string): EditSet {
    const { terrain, originals } = this.edits;
    return {
      id,
      fingerprint: terrain.fingerprint,
      source: withoutBytes(terrain.source as TerrainSource),
      tileCount: originals.size,
      savedAt: Date.now(),
      isExported: this.isExported,
      isPutAside: false,
      lineage,
      version: token(),
    };
  }
}
