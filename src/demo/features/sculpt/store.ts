// Edits in IndexedDB, as docs/stored-formats.md describes. Every later release must read what this one writes.
import { createStore, promisifyRequest as resultOf, type UseStore } from 'idb-keyval';
import type { TerrainSource } from '../../model/terrain/terrain.js';
import type { Tiles } from './edits.js';

/** What is known of one set of edits, without its heights. */
export interface EditSet {
  id: string;
  /** Of the heights that it was made on. */
  fingerprint: string;
  /** Without any bytes. */
  source: TerrainSource;
  tileCount: number;
  savedAt: number;
  isExported: boolean;
  /** A copy that Revert or Restore has left. It is never opened unasked. */
  isPutAside: boolean;
  /** Random. The first lasts as long as the set does, and the second is new with each save. */
  lineage: string;
  version: string;
}

/** A tile with no heights is as it was opened again. */
export type TileChanges = [tile: number, heights: Float32Array | null][];

export interface EditStore {
  list(): Promise<EditSet[]>;
  find(id: string): Promise<EditSet | undefined>;
  /** With a fingerprint for an id, those of format 1. */
  tiles(id: string): Promise<Tiles>;
  /** All or none. False if the stored version is not the one expected. */
  save(set: EditSet, expected: string | undefined, changes: TileChanges): Promise<boolean>;
  remove(id: string): Promise<void>;
}

const FORMAT = 2;
const SETS = 'sets';

let opened: UseStore | undefined;
const use: UseStore = async (mode, work) => (opened ??= createStore('depthpick', 'edits'))(mode, work);
/** Arrays sort after every number and string. */
const allOf = (first: string): IDBKeyRange => IDBKeyRange.bound([first], [first, []]);

async function read<Value>(keys: IDBKeyRange | IDBValidKey): Promise<(Value & { format: number })[]> {
  return use('readonly', (store) => resultOf(store.getAll(keys)));
}

function known<Value extends { format: number }>(records: Value[]): Value[] {
  if (records.some(({ format }) => !(format <= FORMAT))) throw new Error('they were saved by a newer depthpick');
  return records;
}

export const indexedStore: EditStore = {
  list: async () => (await read<EditSet>(allOf(SETS))).filter(({ format }) => format === FORMAT),
  find: async (id) => known(await read<EditSet>([SETS, id]))[0],
  async tiles(id) {
    const records = known(await read<{ tile: number; heights: Float32Array }>(allOf(id)));
    return new Map(records.map(({ tile, heights }) => [tile, heights]));
  },
  save: (set, expected, changes) =>
    use('readwrite', async (store) => {
      if ((await resultOf<EditSet | undefined>(store.get([SETS, set.id])))?.version !== expected) return false;
      try {
        store.put({ ...set, format: FORMAT }, [SETS, set.id]);
        for (const [tile, heights] of changes) {
          if (heights) store.put({ format: FORMAT, tile, heights }, [set.id, tile]);
          else store.delete([set.id, tile]);
        }
      } catch (error) {
        store.transaction.abort();
        throw error;
      }
      await resultOf(store.transaction);
      return true;
    }),
  remove: (id) =>
    use('readwrite', (store) => {
      store.delete([SETS, id]);
      store.delete(allOf(id));
      return resultOf(store.transaction);
    }),
};
