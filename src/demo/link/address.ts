import type { App } from '../app.js';
import { Memo } from '../memo.js';
import { DEFAULT_SOURCE, type FileSource, type TerrainSource } from '../scene/terrain.js';
import { isPointer, type State } from '../state.js';
import type { Restore, TerrainLoader } from '../terrain-loader.js';
import { LINK_VERSION, LinkReader } from './reader.js';
import { readCorrections, readSource, sourceEntries } from './source.js';
import { readView, viewEntries } from './view.js';

/** Safari refuses more than 100 changes of address in 10 seconds. */
const MILLISECONDS_BETWEEN_WRITES = 120;

/** Commas and semicolons are legal in a fragment, and keep it readable. */
const encode = (value: unknown): string =>
  encodeURIComponent(String(value)).replaceAll('%2C', ',').replaceAll('%3B', ';');

export function linkTo(state: State, page: string): string {
  const { source } = state.terrain;
  const url = new URL(page);
  if (!source) return page;
  for (const key of ['terrain', 'seed', 'size']) url.searchParams.delete(key);
  if (source.kind === 'file' && source.url) url.searchParams.set('terrain', source.url);
  const entries = [['v', LINK_VERSION], ...sourceEntries(source), ...viewEntries(state)];
  url.hash = entries.map(([key, value]) => `${key}=${encode(value)}`).join('&');
  return url.href;
}

const identityOf = (source: TerrainSource | null): string =>
  JSON.stringify(source && [source.kind === 'file' && source.url, sourceEntries(source)]);

const restoring =
  (link: LinkReader): Restore =>
  (fresh) => ({ ...readView(link, fresh), alert: link.notice() });

/** The link but for the open panel: opening one is no reason to give up a link that is waiting. */
const gistOf = (state: State): string =>
  linkTo({ ...state, settings: { ...state.settings, panel: 'none' } }, location.href);

/** Keeps the address and the state in step, both ways. */
export class Address {
  readonly #app: App;
  readonly #loader: TerrainLoader;
  readonly #written = new Memo<void>();
  /** A link to a file on someone's disk, waiting for that file to be opened. */
  #waiting: { name: string; link: LinkReader } | null = null;
  /** What is shown in place of a link that couldn't be followed. Until that changes the link stays, for a reload to try. */
  #standIn: string | null = null;
  /** The terrain of this entry in the history. Another gets a new entry, so that Back returns to the view and its pins. */
  #entryTerrain: string | null = null;
  #writeIsDue = false;
  #lastWrite = -Infinity;

  constructor(app: App, loader: TerrainLoader) {
    this.#app = app;
    this.#loader = loader;
    // Unlike hashchange, this also fires on going back to another query.
    addEventListener('popstate', () => void this.follow());
  }

  async follow(): Promise<void> {
    const app = this.#app;
    const link = new LinkReader(location);
    const name = link.text('file');
    const open = app.state.terrain.source;
    this.#waiting = this.#standIn = this.#entryTerrain = null;
    this.#written.clear();
    let failed: boolean;
    if (name && open?.kind === 'file' && open.name === name) {
      failed = await this.#show({ ...open, corrections: readCorrections(link) }, link);
    } else if (name) {
      this.#waiting = { name, link };
      const alert = `This link was made with ${name.slice(0, 200)}, a file on disk. Open that file and the view comes back.`;
      if (open) app.change({ alert });
      else await this.#loader.open(DEFAULT_SOURCE, () => ({ alert }));
      failed = !app.state.loading;
    } else {
      failed = await this.#show(readSource(link), link);
    }
    if (failed) this.#standIn = gistOf(app.state);
  }

  openFile(file: File): void {
    const link = this.#waiting?.name === file.name ? this.#waiting.link : null;
    const corrections = link ? readCorrections(link) : {};
    if (link) this.#waiting = null;
    const source: FileSource = { kind: 'file', name: file.name, url: null, bytes: file, corrections };
    void this.#loader.open(source, link ? restoring(link) : undefined);
  }

  /** Call every frame. */
  write(): void {
    const { state } = this.#app;
    if (state.moving || state.loading || !state.terrain.source) return;
    const { terrain, camera, settings, pins, measured, cursor, cursorHeld, observer } = state;
    const spot = isPointer(cursor) ? null : cursor;
    this.#written.get([terrain, camera, settings, pins, measured, spot, cursorHeld, observer], () => {
      if (!this.#writeIsDue) void this.#app.track(this.#writeSoon());
    });
  }

  /** Resolves to true on failure. */
  async #show(source: TerrainSource, link: LinkReader): Promise<boolean> {
    const { state } = this.#app;
    if (state.loading || identityOf(source) !== identityOf(state.terrain.source))
      return this.#loader.open(source, restoring(link));
    this.#app.change(restoring(link)(state));
    return false;
  }

  async #writeSoon(): Promise<void> {
    this.#writeIsDue = true;
    const before = location.href;
    const wait = this.#lastWrite + MILLISECONDS_BETWEEN_WRITES - performance.now();
    await new Promise((resolve) => setTimeout(resolve, wait));
    this.#writeIsDue = false;
    const { state } = this.#app;
    // A link pasted in the meantime wins.
    if (location.href !== before || (this.#standIn && gistOf(state) === this.#standIn)) return;
    const terrain = identityOf(state.terrain.source);
    const isNewEntry = this.#entryTerrain !== null && this.#entryTerrain !== terrain;
    history[isNewEntry ? 'pushState' : 'replaceState'](null, '', linkTo(state, before));
    this.#standIn = null;
    this.#entryTerrain = terrain;
    this.#lastWrite = performance.now();
  }
}
