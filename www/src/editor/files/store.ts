// The browser's copy of the work, in IndexedDB. A write is all or nothing, and never over another tab's.

import { createStore, promisifyRequest, type UseStore } from "idb-keyval";
import type { Parts } from "./project.ts";

interface Stored {
  /** Counts the writes, so that a tab can tell whether another has written since it last looked. */
  revision: number;
  /** The project without its assets' data, which has keys of its own so that it is written only once. */
  json: string;
}

const WORK = "work";
const ASSET = "asset:";

/** The work in the store is not the one that this tab last saw. */
export class Conflict extends Error {}

let store: UseStore | undefined;
let revision: number | undefined;
let storedAssets = new Set<string>();

function transact<Result>(mode: IDBTransactionMode, job: (table: IDBObjectStore) => Promise<Result>) {
  store ??= createStore("inkwire", "project");
  return store(mode, job);
}

const assetKeys = () => IDBKeyRange.bound(ASSET, `${ASSET}\uffff`);

/** The stored work, and `accept`, which lets later writes replace it. */
export function readStore(): Promise<{ parts?: Parts; isKnown: boolean; accept(): void }> {
  return transact("readonly", async (table) => {
    const [work, keys, files] = await Promise.all([
      promisifyRequest<Stored | undefined>(table.get(WORK)),
      promisifyRequest(table.getAllKeys(assetKeys())),
      promisifyRequest<ArrayBuffer[]>(table.getAll(assetKeys())),
    ]);
    const blobs = new Map(
      keys.map((key, index) => [String(key).slice(ASSET.length), new Blob([files[index] ?? ""])]),
    );
    function accept() {
      revision = work?.revision;
      storedAssets = new Set(blobs.keys());
    }
    return { parts: work && { json: work.json, blobs }, isKnown: work?.revision === revision, accept };
  });
}

export async function writeStore({ json, blobs }: Parts): Promise<void> {
  // Buffers, since private windows of some browsers store no blobs.
  const added = new Map<string, ArrayBuffer>();
  for (const [id, blob] of blobs) if (!storedAssets.has(id)) added.set(id, await blob.arrayBuffer());
  const next: Stored = { revision: (Number(revision) || 0) + 1, json };
  await transact("readwrite", async (table) => {
    const work = await promisifyRequest<Stored | undefined>(table.get(WORK));
    if (work && work.revision !== revision) throw new Conflict();
    // The user has cleared the store, and the assets with it.
    if (!work && revision !== undefined) return forget();
    try {
      for (const [id, buffer] of added) table.put(buffer, ASSET + id);
      for (const id of storedAssets) if (!blobs.has(id)) table.delete(ASSET + id);
      table.put(next, WORK);
    } catch (error) {
      table.transaction.abort();
      throw error;
    }
    await promisifyRequest(table.transaction);
    revision = next.revision;
    storedAssets = new Set(blobs.keys());
  });
  if (revision === undefined) await writeStore({ json, blobs });
}

function forget(): void {
  revision = undefined;
  storedAssets = new Set();
}
