import { LinkReader } from '../model/link/reader.js';
import { readCorrections, readSource, sourceEntries } from '../model/link/source.js';
import { linkTo, readView } from '../model/link/view.js';
import { DEFAULT_SOURCE, type TerrainSource } from '../model/terrain/terrain.js';
import type { App } from './app.js';
import type { Opening, Restore, TerrainLoader } from './loading/terrain-loader.js';

/** Safari refuses more than 100 changes of address in 10 seconds. */
const MILLISECONDS_BETWEEN_WRITES = 120;

/** How the address stands to what is on screen. */
type Standing =
  /** It has just been followed. The next write belongs to the same entry of the history. */
  | { kind: 'followed' }
  /** It holds the view of this terrain. Another gets a new entry, so that Back returns to the view and its pins. */
  | { kind: 'in step'; terrain: string }
  /** It couldn't be followed, and `gist` is shown in its place. Until that changes it stays, for a reload to try. */
  | { kind: 'stood in for'; gist: string };

const identityOf = (source: TerrainSource | null): string =>
  JSON.stringify(source && [source.kind === 'file' && source.url, sourceEntries(source)]);

/** Keeps the address and the state in step, both ways. */
export class Address {
  readonly #app: App;
  readonly #loader: TerrainLoader;
  #standing: Standing = { kind: 'followed' };
  /** A link to a file on someone's disk, waiting for that file to be opened. */
  #waiting: { name: string; link: LinkReader } | null = null;
  #writeIsDue = false;
  #lastWrite = -Infinity;

  constructor(app: App, loader: TerrainLoader) {
    this.#app = app;
    this.#loader = loader;
    // Unlike hashchange, this also fires on going back to another query.
    addEventListener('popstate', () => void this.follow());
  }

  async follow(): Promise<void> {
    this.#standing = { kind: 'followed' };
    this.#waiting = null;
    if ((await this.#open(new LinkReader(location))) === 'failed') {
      this.#standing = { kind: 'stood in for', gist: this.#gist() };
    }
  }

  openFiles(files: File[]): void {
    // The reader decides which hold the terrain. The largest only lends its name.
    const file =
      files.find(({ name }) => name === this.#waiting?.name) ?? files.reduce((a, b) => (b.size > a.size ? b : a));
    const sideFiles = files.filter((other) => other !== file).map((other) => ({ name: other.name, bytes: other }));
    const link = this.#waiting?.name === file.name ? this.#waiting.link : null;
    const corrections = link ? readCorrections(link) : {};
    if (link) this.#waiting = null;
    const source = { kind: 'file', name: file.name, url: null, bytes: file, sideFiles, corrections } as const;
    void this.#loader.open(source, link ? this.#restoring(link) : undefined);
  }

  /** Call every frame. */
  write(): void {
    if (!this.#writeIsDue && this.#isBehind()) void this.#app.track(this.#writeSoon());
  }

  async #open(link: LinkReader): Promise<Opening> {
    const name = link.text('file');
    const open = this.#app.state.terrain.source;
    if (!name) return this.#show(readSource(link), link);
    if (open?.kind === 'file' && open.name === name)
      return this.#show({ ...open, corrections: readCorrections(link) }, link);

    this.#waiting = { name, link };
    const alert = `This link was made with ${name.slice(0, 200)}, a file on disk. Open that file and the view comes back.`;
    if (open) this.#app.change({ alert });
    else await this.#loader.open(DEFAULT_SOURCE, () => ({ alert }));
    return this.#app.state.loading ? 'overtaken' : 'failed';
  }

  async #show(source: TerrainSource, link: LinkReader): Promise<Opening> {
    const { state } = this.#app;
    if (state.loading || identityOf(source) !== identityOf(state.terrain.source)) {
      return this.#loader.open(source, this.#restoring(link));
    }
    this.#app.change(this.#restoring(link)(state));
    return 'opened';
  }

  #restoring(link: LinkReader): Restore {
    return (fresh) => ({ ...readView(this.#app.schema, link, fresh), alert: link.notice() });
  }

  /** The link but for the open panel: opening one is no reason to give up a link that is waiting. */
  #gist(): string {
    const { schema, state } = this.#app;
    return linkTo(schema, { ...state, settings: { ...state.settings, panel: 'none' } }, location.href);
  }

  #isBehind(): boolean {
    const { schema, state } = this.#app;
    const standing = this.#standing;
    if (state.moving || state.loading || !state.terrain.source) return false;
    if (standing.kind === 'stood in for') return this.#gist() !== standing.gist;
    return standing.kind === 'followed' || linkTo(schema, state, location.href) !== location.href;
  }

  async #writeSoon(): Promise<void> {
    this.#writeIsDue = true;
    const wait = this.#lastWrite + MILLISECONDS_BETWEEN_WRITES - performance.now();
    const before = location.href;
    await new Promise((resolve) => setTimeout(resolve, wait));
    this.#writeIsDue = false;
    // A link pasted in the meantime wins.
    if (location.href !== before) return this.#app.requestFrame();
    if (!this.#isBehind()) return;
    const { schema, state } = this.#app;
    const terrain = identityOf(state.terrain.source);
    const isNewEntry = this.#standing.kind === 'in step' && this.#standing.terrain !== terrain;
    history[isNewEntry ? 'pushState' : 'replaceState'](null, '', linkTo(schema, state, before));
    this.#standing = { kind: 'in step', terrain };
    this.#lastWrite = performance.now();
  }
}
