// What picks and visibility have in common: a list of queries goes to pick.wgsl, and a few words come back for each.
import type { DepthBuffer } from './depth-buffer.js';
import { StructWriter, UNIFORM_ALIGNMENT } from './struct-writer.js';

/** The side of the largest box of texels that one dispatch searches. A GPU that is kept at one task for long is reset. */
export const WIDEST_SEARCH = 4096;
/** Their answers fill the largest texture that every WebGL 2 device has room for. */
const MOST_QUERIES = 2 ** 18;
/** With more queries than this, one thread for each keeps the GPU busy. */
const MOST_SHARED_SEARCHES = 2048;

export interface Queries {
  /** Four floats for each. */
  values: Float32Array<ArrayBuffer>;
  /** How many floats each needs back. */
  words: number;
  radius: number;
  /** The most texels that a search reaches across. */
  side: number;
  asksVisibility: boolean;
}

/** Has the GPU answer some queries, before it returns. Each answer may be padded, all to the same length. */
export type Dispatch = (queries: Queries) => Promise<Float32Array>;

export const countOf = ({ values }: Queries): number => values.length / 4;

export const sharesSearches = (queries: Queries): boolean =>
  queries.side > 1 && countOf(queries) <= MOST_SHARED_SEARCHES;

/** The queries for those places that are in view, and each one's number among all. A place has `stride` numbers, x and y first. */
export function queriesAt(
  buffer: DepthBuffer,
  places: ArrayLike<number>,
  stride: number,
): { values: Queries['values']; asked: number[] } {
  const values = new Float32Array((4 * places.length) / stride);
  const asked: number[] = [];
  for (let at = 0; at < places.length; at += stride) {
    if (buffer.writeQuery(places[at], places[at + 1], values, 4 * asked.length)) asked.push(at / stride);
  }
  return { values: values.subarray(0, 4 * asked.length), asked };
}

/** In one dispatch, unless that would be too long. `decode` gets each query's number, and where its words start. */
export async function answerAll(
  queries: Queries,
  dispatch: Dispatch,
  decode: (index: number, words: Float32Array, at: number) => void,
): Promise<void> {
  const most = Math.min(MOST_QUERIES, Math.floor((WIDEST_SEARCH / queries.side) ** 2));
  const answerFrom = async (first: number): Promise<void> => {
    const part = { ...queries, values: queries.values.subarray(4 * first, 4 * (first + most)) };
    const [words, count] = [await dispatch(part), countOf(part)];
    for (let i = 0; i < count; i++) decode(first + i, words, (i * words.length) / count);
  };
  await Promise.all(Array.from({ length: Math.ceil(countOf(queries) / most) }, (_, i) => answerFrom(i * most)));
}

/** `struct DepthBuffer`, then `struct Request`. */
export function packRequest(buffer: DepthBuffer, queries: Queries, lanes: number, slot: number): ArrayBuffer {
  const data = new ArrayBuffer(2 * UNIFORM_ALIGNMENT);
  buffer.pack(data);
  new StructWriter(data, UNIFORM_ALIGNMENT)
    .floats(queries.radius)
    .integers(countOf(queries), lanes, slot, queries.words, Number(queries.asksVisibility));
  return data;
}
