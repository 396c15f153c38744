import { transient } from './transient'

/** Items sorted by key: those of key `k` are `items[start[k]]` up to, but without, `items[start[k + 1]]`. */
export interface Groups {
  start: Int32Array
  items: Int32Array
}

/** Groups the positions in `keys` by the key that each holds, in linear time. Order within a group is kept. */
export function groupByKey(keys: ArrayLike<number>, keyCount: number): Groups {
  const start = transient(Int32Array, keyCount + 1)
  for (let i = 0; i < keys.length; i++) start[keys[i] + 1]++
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key]
  const next = transient(Int32Array, keyCount + 1)
  next.set(start)
  const items = transient(Int32Array, keys.length)
  for (let i = 0; i < keys.length; i++) items[next[keys[i]]++] = i
  return { start, items }
}

/** Numbers from 0 that can be declared the same as one another (union-find). */
export class Merger {
  private readonly parent: Int32Array

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, i) => i)
  }

  /** The least number that `item` has been merged with. */
  root(item: number): number {
    const { parent } = this
    while (parent[item] !== item) item = parent[item] = parent[parent[item]]
    return item
  }

  merge(a: number, b: number): void {
    const [rootA, rootB] = [this.root(a), this.root(b)]
    this.parent[Math.max(rootA, rootB)] = Math.min(rootA, rootB)
  }
}

/** Renumbers `ids` from 0 without gaps, keeping their order. `newId` is -1 for an id that does not occur. */
export function compactIds(ids: Int32Array, idCount: number): { ids: Int32Array; newId: Int32Array; count: number } {
  const newId = new Int32Array(idCount).fill(-1)
  for (let i = 0; i < ids.length; i++) newId[ids[i]] = 0
  let count = 0
  for (let id = 0; id < idCount; id++) if (newId[id] === 0) newId[id] = count++
  if (count === idCount) return { ids, newId, count }
  return { ids: ids.map((id) => newId[id]), newId, count }
}

/** The list under a key, made if it is new. */
export function entryOf<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  let list = lists.get(key)
  if (!list) lists.set(key, (list = []))
  return list
}
