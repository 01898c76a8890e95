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

/** Keeps the address and the state in step, both ways. */
export class Address {
  readonly #app: App;
  readonly #loader: TerrainLoader;
  readonly #written = new Memo<void>();
  /** A link to a file on someone's disk, waiting for that file to be opened. */
  #waiting: { name: string; link: LinkReader } | null = null;
  /** A link that couldn't be followed stays until the user changes something, so that a reload can try it again. */
  #unfollowed = false;
  #writeIsDue = false;
  #lastWrite = -Infinity;

  constructor(app: App, loader: TerrainLoader) {
    this.#app = app;
    this.#loader = loader;
    addEventListener('hashchange', () => void this.follow());
  }

  async follow(): Promise<void> {
    const app = this.#app;
    const link = new LinkReader(location);
    const name = link.text('file');
    const open = app.state.terrain.source;
    this.#waiting = null;
    this.#unfollowed = false;
    if (name && open?.kind === 'file' && open.name === name) {
      await this.#show({ ...open, corrections: readCorrections(link) }, link);
    } else if (name) {
      this.#waiting = { name, link };
      const alert = `This link was made with ${name.slice(0, 200)}, a file on disk. Open that file and the view comes back.`;
      if (open) app.change({ alert });
      else await this.#loader.open(DEFAULT_SOURCE, () => ({ alert }));
      this.#unfollowed = true;
    } else {
      const source = readSource(link);
      await this.#show(source, link);
      if (identityOf(app.state.terrain.source) !== identityOf(source)) this.#unfollowed = true;
    }
  }

  openFile(file: File): void {
    const link = this.#waiting?.name === file.name ? this.#waiting.link : null;
    const source: FileSource = {
      kind: 'file',
      name: file.name,
      url: null,
      bytes: file,
      corrections: link ? readCorrections(link) : {},
    };
    if (link) this.#waiting = null;
    this.#unfollowed = false;
    void this.#loader.open(source, link ? restoring(link) : undefined);
  }

  /** Call every frame. */
  write(): void {
    const { state } = this.#app;
    if (state.moving || state.loading || !state.terrain.source) return;
    const { terrain, camera, settings, pins, measured, cursor, cursorHeld, observer } = state;
    const spot = isPointer(cursor) ? null : cursor;
    this.#written.get([terrain, camera, settings, pins, measured, spot, cursorHeld, observer], () => {
      // The first change is only the stand-in terrain arriving.
      if (this.#unfollowed) this.#unfollowed = false;
      else if (!this.#writeIsDue) void this.#app.track(this.#replace());
    });
  }

  async #show(source: TerrainSource, link: LinkReader): Promise<void> {
    const { state } = this.#app;
    if (state.loading || identityOf(source) !== identityOf(state.terrain.source))
      await this.#loader.open(source, restoring(link));
    else this.#app.change(restoring(link)(state));
  }

  async #replace(): Promise<void> {
    this.#writeIsDue = true;
    const before = location.href;
    const wait = this.#lastWrite + MILLISECONDS_BETWEEN_WRITES - performance.now();
    await new Promise((resolve) => setTimeout(resolve, wait));
    this.#writeIsDue = false;
    // A link pasted in the meantime wins.
    if (location.href !== before) return;
    this.#lastWrite = performance.now();
    history.replaceState(null, '', linkTo(this.#app.state, before));
  }
}
