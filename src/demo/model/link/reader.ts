import { parseDecimal } from '../setting-specs.js';

/** Raise it only with a migration: links of every earlier version must keep opening. */
export const LINK_VERSION = 1;
/** The keys that are read from the query too. */
export const QUERY_KEYS: readonly string[] = ['terrain', 'sideFiles', 'seed', 'size'];

/** The values of an address, checked as they are asked for. One that fails reads as absent, and is remembered. */
export class LinkReader {
  /** Whether the demo wrote it, and not someone who only named a terrain. */
  readonly isSaved: boolean;
  /** Set once its file is open, if that has other heights than the link was made on. */
  isOnOtherHeights = false;
  readonly #remarks: string[] = [];
  readonly #values: Map<string, string>;
  readonly #rejected = new Set<string>();

  /** The fragment is ours alone. The query may also hold a terrain, a seed, and other people's parameters. */
  constructor({ search, hash }: Pick<URL, 'search' | 'hash'>) {
    const fromQuery = [...new URLSearchParams(search)].filter(([key]) => QUERY_KEYS.includes(key));
    const fragment = new URLSearchParams(hash.slice(1));
    // Someone typed ?terrain= in front of a view of other terrain.
    const isStale = fromQuery.some(([key]) => key === 'terrain') && (fragment.has('seed') || fragment.has('file'));
    this.#values = new Map([...fromQuery, ...(isStale ? [] : fragment)]);
    this.isSaved = this.#values.has('v');
  }

  text(key: string): string | undefined {
    const text = this.#values.get(key);
    this.#values.delete(key);
    return text;
  }

  /** Leaves it to be asked for again. */
  peek(key: string): string | undefined {
    return this.#values.get(key);
  }

  parsed<Value>(key: string, parse: (text: string) => Value | null | undefined): Value | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const value = parse(text) ?? undefined;
    if (value === undefined) this.reject(key);
    return value;
  }

  oneOf<Option extends string>(key: string, options: readonly Option[]): Option | undefined {
    return this.parsed(key, (text) => options.find((option) => option === text));
  }

  numbers(key: string, count: number, isSound: (values: number[]) => boolean): number[] | undefined {
    return this.parsed(key, (text) => {
      const values = parseNumbers(text, count);
      return values && isSound(values) ? values : null;
    });
  }

  /** Adds a sentence to the notice. */
  remark(sentence: string): void {
    this.#remarks.push(sentence);
  }

  reject(key: string): void {
    this.#rejected.add(key);
  }

  /** Once everything has been asked for: what was wrong with the link, or ''. */
  notice(): string {
    const version = this.numbers('v', 1, ([value]) => Number.isInteger(value) && value >= 1)?.[0] ?? LINK_VERSION;
    const ignored = [...this.#rejected, ...this.#values.keys()].map((key) => `“${key.slice(0, 24)}”`);
    const list = ignored.length > 8 ? `${ignored.slice(0, 8).join(', ')} and more` : ignored.join(', ');
    return [
      version > LINK_VERSION && `This link is of format ${version}, from a newer depthpick; it may not open whole.`,
      list && `The link’s values for ${list} made no sense, so defaults are used.`,
      ...this.#remarks,
    ]
      .filter(Boolean)
      .join(' ');
  }
}

export function parseNumbers(text: string, count: number): number[] | null {
  const values = text.split(',').map(parseDecimal);
  return values.length === count && values.every(Number.isFinite) ? values : null;
}
