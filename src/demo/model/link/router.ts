import type { Progress, State } from '../state.js';
import type { Store } from '../store.js';
import { DEFAULT_SOURCE, nameOf, type Terrain, type TerrainSource } from '../terrain/terrain.js';
import { contentOf, differenceInWords, differenceOf } from './content.js';
import { DiskFiles } from './disk-files.js';
import { Meanwhile } from './meanwhile.js';
import { LinkReader } from './reader.js';
import { readCorrections, readSource, sourceEntries } from './source.js';
import { linkTo, readView } from './view.js';

/** Safari refuses more than 100 changes of address in 10 seconds. */
const MILLISECONDS_BETWEEN_WRITES = 120;

export interface Failure {
  failure: string;
  fixableBy?: NonNullable<State['unread']>['needs'];
}

/** All that the router needs of the world outside. */
export interface Browser {
  href(): string;
  setHref(href: string, how: 'push' | 'replace'): void;
  /** What it comes to after the signal is of no account. `onRough` may be given an early stage, with no source. */
  load(
    source: TerrainSource,
    signal: AbortSignal,
    onProgress: (progress: Progress) => void,
    onRough?: (terrain: Terrain) => void,
  ): Promise<Terrain | Failure | null>;
  now(): number;
  after(milliseconds: number, call: () => void): void;
  /** Not even the default terrain can be had. */
  fail(): void;
}

/** What the history's current entry holds. Only one that is `shown` is ever written over. */
type Entry =
  /** A link whose terrain is on its way. */
  | { kind: 'opening' }
  /** The view of this terrain. Another terrain gets a new entry, so that Back returns to this view and its pins. */
  | { kind: 'shown'; terrain: Terrain }
  /** Such as a link that failed, was cancelled or awaits a file. It stays current, for a reload to try, until `view` changes. */
  | { kind: 'kept'; view: string };

/** Files from disk are told apart by their bytes, since two may have one name. */
function isSameSource(a: TerrainSource, b: TerrainSource | null): boolean {
  const originOf = (source: TerrainSource): unknown => source.kind === 'file' && (source.url ?? source.bytes);
  return b !== null && originOf(a) === originOf(b) && String(sourceEntries(a)) === String(sourceEntries(b));
}

/** Opens terrain, and keeps the address in step. The later request wins, and the open terrain stays until another is ready. */
export class Router {
  readonly #store: Store;
  readonly #browser: Browser;
  #entry: Entry = { kind: 'opening' };
  #request = new AbortController();
  readonly #files = new DiskFiles();
  #writeIsDue = false;
  #lastWrite = -Infinity;

  constructor(store: Store, browser: Browser) {
    this.#store = store;
    this.#browser = browser;
  }

  /** Call at the start, and whenever the address has been changed from outside. */
  async follow(): Promise<void> {
    this.#request.abort();
    this.#entry = { kind: 'opening' };
    const href = this.#browser.href();
    const link = new LinkReader(new URL(href));
    const { terrain } = this.#store.state;
    const name = link.text('file');
    const content = link.peek('content');
    this.#files.awaited = name ? { name, content, href } : null;
    const open = terrain.source?.kind === 'file' && terrain.source.name === name ? terrain.source : null;
    const file = this.#files.findAwaited() ?? open;
    if (name && !file) {
      const alert = `This link was made with ${name.slice(0, 200)}, a file on disk. Open that file and the view comes back.`;
      return this.#giveUp({ alert });
    }
    const source = file ? { ...file, corrections: readCorrections(link) } : readSource(link);
    if (!isSameSource(source, terrain.source)) return this.#load(source, { link });
    this.#store.change({ ...this.#viewIn(link, this.#store.state), loading: null });
    this.#arrive(content);
  }

  /** A file that a link has been waiting for gets that link's view. */
  open(source: TerrainSource): Promise<void> {
    this.#stopOpening();
    const shown = this.#store.state.terrain.source;
    const isCorrection = source.kind === 'file' && shown?.kind === 'file' && source.bytes === shown.bytes;
    const link = source.kind === 'file' && !isCorrection && this.#files.linkFor(source.name);
    if (!link) return this.#load(source);
    return this.#load({ ...source, corrections: { ...readCorrections(link), ...source.corrections } }, { link });
  }

  openFiles(files: File[]): Promise<void> {
    // The reader decides which hold the terrain. The largest only lends its name.
    const file =
      files.find(({ name }) => name === this.#files.awaited?.name) ?? files.reduce((a, b) => (b.size > a.size ? b : a));
    const sideFiles = files.filter((other) => other !== file).map((other) => ({ name: other.name, bytes: other }));
    return this.open({ kind: 'file', name: file.name, url: null, bytes: file, sideFiles, corrections: {} });
  }

  cancel(): Promise<void> {
    this.#request.abort();
    return this.#giveUp({});
  }

  /** Call before a change that discards work. That then gets a new entry, so Back undoes it, also after a reload. */
  keepEntry(): void {
    this.#write();
    if (this.#entry.kind === 'shown') this.#entry = { kind: 'kept', view: this.#view() };
  }

  /** Call whenever the view may have changed. */
  writeSoon(): void {
    if (this.#writeIsDue || this.#store.state.moving || !this.#isBehind()) return;
    this.#writeIsDue = true;
    const href = this.#browser.href();
    this.#browser.after(this.#lastWrite + MILLISECONDS_BETWEEN_WRITES - this.#browser.now(), () => {
      this.#writeIsDue = false;
      // A link pasted in the meantime wins.
      if (this.#browser.href() === href) this.#write();
      else this.writeSoon();
    });
  }

  /** With a `link`, the terrain comes with its view. A `standIn` is for one that didn't come, and says why. */
  async #load(
    source: TerrainSource,
    { link, standIn }: { link?: LinkReader; standIn?: Partial<State> } = {},
  ): Promise<void> {
    const store = this.#store;
    this.#request.abort();
    const { signal } = (this.#request = new AbortController());
    const name = nameOf(source);
    const report = (progress: Progress): void =>
      void (signal.aborted || store.change({ loading: { name, ...progress } }));
    report({ activity: source.kind === 'seed' ? 'Generating' : 'Reading', fraction: 0 });
    // An open terrain stays until the next is whole. Only an empty view is better off with a rough one.
    const meanwhile = source.kind === 'seed' && !store.state.terrain.source ? new Meanwhile(store.state) : null;
    const showRough = (rough: Terrain): void => {
      if (signal.aborted || !meanwhile) return;
      const { loading, alert, unread } = store.state;
      const fresh = store.schema.startingWith(rough, store.state);
      // With a reader of its own, since what it rejects here may be sound on the final land.
      const view = link ? readView(store.schema, new LinkReader(new URL(this.#browser.href())), fresh) : fresh;
      store.change({ ...meanwhile.keptIn(view, store.state), loading, alert, unread });
    };
    const outcome = await this.#browser.load(source, signal, report, meanwhile ? showRough : undefined);
    if (signal.aborted || !outcome) return;
    if ('failure' in outcome) return this.#report(source, outcome);

    this.#files.remember(outcome);
    // The awaited file may come under another name.
    link ??= this.#files.linkFor(contentOf(outcome));
    const content = link?.peek('content');
    const alert = link || source.kind === 'seed' ? '' : this.#files.noticeOfWaiting(this.#browser.href());

    // The last changes to the view that is about to go.
    this.#write();
    const fresh = store.schema.startingWith(outcome, store.state);
    const view = { ...fresh, alert, ...standIn, ...(link && this.#viewIn(link, fresh)) };
    store.change(meanwhile?.keptIn(view, store.state) ?? view);
    if (standIn) this.#entry = { kind: 'kept', view: this.#view() };
    if (link) this.#arrive(content);
  }

  /** A link is on screen. One that was made on another file stays in the history, and goes on waiting for that file. */
  #arrive(content: string | undefined): void {
    const { terrain } = this.#store.state;
    const isAwaited = terrain.source && nameOf(terrain.source) === this.#files.awaited?.name;
    const isCurrent =
      this.#entry.kind === 'opening' || (isAwaited && this.#files.awaited?.href === this.#browser.href());
    const differs = differenceOf(content, terrain);
    if (isCurrent) this.#entry = differs ? { kind: 'kept', view: this.#view() } : { kind: 'shown', terrain };
    if (!differs) this.#files.awaited = null;
  }

  async #report(source: TerrainSource, { failure, fixableBy }: Failure): Promise<void> {
    const { state } = this.#store;
    const alert = failure.includes(nameOf(source)) ? failure : `${nameOf(source)} could not be opened: ${failure}`;
    if (source === DEFAULT_SOURCE && !state.terrain.source) {
      this.#store.change({ alert, loading: null });
      return this.#browser.fail();
    }
    if (!fixableBy || source.kind !== 'file') return this.#giveUp({ alert });
    this.#store.change({ settings: { ...state.settings, panel: 'terrain' } });
    return this.#giveUp({ alert, unread: { source, needs: fixableBy } });
  }

  /** With no terrain open yet, the default one takes the place of the one that didn't come. */
  async #giveUp(why: Partial<State>): Promise<void> {
    this.#stopOpening();
    this.#store.change({ ...why, loading: null });
    if (!this.#store.state.terrain.source) await this.#load(DEFAULT_SOURCE, { standIn: why });
  }

  #stopOpening(): void {
    if (this.#entry.kind === 'opening') this.#entry = { kind: 'kept', view: this.#view() };
  }

  #viewIn(link: LinkReader, state: State): State {
    const difference = differenceOf(link.text('content'), state.terrain);
    if (difference === 'place') return { ...state, alert: differenceInWords(difference, state.terrain) };
    if (difference) link.remark(differenceInWords(difference, state.terrain));
    link.isOnOtherHeights = difference === 'heights';
    return { ...readView(this.#store.schema, link, state), alert: link.notice() };
  }

  /** The link but for the open panel: opening one is no reason to leave an entry. */
  #view(): string {
    const { schema, state } = this.#store;
    return linkTo(schema, { ...state, settings: { ...state.settings, panel: 'none' } }, this.#browser.href());
  }

  #isBehind(): boolean {
    const { schema, state } = this.#store;
    const [entry, href] = [this.#entry, this.#browser.href()];
    if (entry.kind === 'opening' || !state.terrain.source) return false;
    return entry.kind === 'kept' ? this.#view() !== entry.view : linkTo(schema, state, href) !== href;
  }

  #write(): void {
    if (!this.#isBehind()) return;
    const { schema, state } = this.#store;
    const isOwnEntry = this.#entry.kind === 'shown' && this.#entry.terrain === state.terrain;
    this.#browser.setHref(linkTo(schema, state, this.#browser.href()), isOwnEntry ? 'replace' : 'push');
    this.#entry = { kind: 'shown', terrain: state.terrain };
    this.#lastWrite = this.#browser.now();
  }
}
