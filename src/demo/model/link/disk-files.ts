import type { FileSource, Terrain } from '../terrain/terrain.js';
import { contentOf } from './content.js';
import { LinkReader } from './reader.js';
import { readCorrections } from './source.js';

/** A link can only name a file on someone's disk. This finds that file, or waits for the user to open it. */
export class DiskFiles {
  /** The link that is waiting for its file. */
  awaited: { name: string; content: string | undefined; href: string } | null = null;
  /** Those that this tab has opened, for Back and Forward. Their bytes stay on the disk. */
  readonly #opened: { source: FileSource; content: string | null }[] = [];

  remember(terrain: Terrain): void {
    const { source } = terrain;
    if (source?.kind === 'file' && !source.url) this.#opened.push({ source, content: contentOf(terrain) });
  }

  /** Of the opened files with the awaited name, the one with its content, or else the latest. */
  findAwaited(): FileSource | undefined {
    const namesakes = this.#opened.filter(({ source }) => source.name === this.awaited?.name);
    return (namesakes.findLast(({ content }) => content === this.awaited?.content) ?? namesakes.at(-1))?.source;
  }

  /** The awaited link, if it is for a file of this name or content. */
  linkFor(nameOrContent: string | null): LinkReader | undefined {
    const { awaited } = this;
    if (!awaited || (nameOrContent !== awaited.name && nameOrContent !== awaited.content)) return undefined;
    const link = new LinkReader(new URL(awaited.href));
    link.text('file');
    return link;
  }

  /** Read without the link's corrections, a copy under another name can't be recognised. */
  noticeOfWaiting(href: string): string {
    const { awaited } = this;
    if (awaited?.href !== href || Object.keys(readCorrections(new LinkReader(new URL(href)))).length === 0) return '';
    return `The link is still waiting for ${awaited.name.slice(0, 200)}. If this is a copy of it, give it that name and open it again.`;
  }
}
