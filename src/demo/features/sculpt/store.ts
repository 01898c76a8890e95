// Edits in IndexedDB, as docs/tools.md describes. Every later release must read what this one writes.
import { createStore, promisifyRequest, type UseStore } from 'idb-keyval';
import type { Tiles } from './edits.js';

const FORMAT = 1;

interface StoredTile {
  format: number;
  tile: number;
  heights: Float32Array;
}

let opened: UseStore | undefined;
const store: UseStore = async (mode, use) => (opened ??= createStore('depthpick', 'edits'))(mode, use);

export async function loadTiles(fingerprint: string): Promise<Tiles> {
  const range = IDBKeyRange.bound([fingerprint], [fingerprint, Infinity]);
  const records = await store('readonly', (tiles) => promisifyRequest<StoredTile[]>(tiles.getAll(range)));
  if (records.some(({ format }) => format !== FORMAT)) throw new Error('they were saved by a newer depthpick');
  return new Map(records.map(({ tile, heights }) => [tile, heights]));
}

/** All or none. A tile with no heights is as it was opened again. */
export function saveTiles(fingerprint: string, changed: [tile: number, heights: Float32Array | null][]): Promise<void> {
  return store('readwrite', (tiles) => {
    try {
      for (const [tile, heights] of changed) {
        if (heights) tiles.put({ format: FORMAT, tile, heights } satisfies StoredTile, [fingerprint, tile]);
        else tiles.delete([fingerprint, tile]);
      }
    } catch (error) {
      tiles.transaction.abort();
      throw error;
    }
    return promisifyRequest(tiles.transaction);
  });
}
