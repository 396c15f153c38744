// The other side of `../heap.ts`. Memory is handed out in order, and taken back all at once.

/** The arrays that a module is given, and gives back, are known by numbers below this. */
const PART_COUNT = 128

/** Numbers that lie side by side in memory. */
@final
@unmanaged
export class List<T> {
  @inline @operator('[]') get(i: i32): T {
    return load<T>(changetype<usize>(this) + i * sizeof<T>())
  }

  @inline @operator('[]=') set(i: i32, value: T): void {
    store<T>(changetype<usize>(this) + i * sizeof<T>(), value)
  }

  /** The same numbers, from the `i`th on. */
  @inline from(i: i32): List<T> {
    return changetype<List<T>>(changetype<usize>(this) + i * sizeof<T>())
  }
}

const addresses = changetype<List<usize>>(memory.data(4 * PART_COUNT))
const lengths = changetype<List<usize>>(memory.data(4 * PART_COUNT))
let top: usize = 0

export function reset(): void {
  top = __heap_base
  memory.fill(changetype<usize>(lengths), 0, 4 * PART_COUNT)
}

/** Growing is slow, so it takes half as much again. Room that is never written costs nothing. */
function advance(bytes: usize): usize {
  top += bytes
  const lacking = <i32>(top >>> 16) + 1 - memory.size()
  if (lacking > 0 && memory.grow(lacking + memory.size() / 2) < 0 && memory.grow(lacking) < 0) unreachable()
  return top - bytes
}

function aligned(bytes: usize): usize {
  advance(-top & 15)
  return advance(bytes)
}

/** Room that the caller must fill. */
export function allot(part: i32, bytes: usize): usize {
  lengths[part] = bytes
  return (addresses[part] = aligned(bytes))
}

export function addressOf(part: i32): usize {
  return addresses[part]
}

export function bytesOf(part: i32): usize {
  return lengths[part]
}

export function given<T>(part: i32): List<T> {
  return changetype<List<T>>(addresses[part])
}

/** Zeros, for the module's own use. */
export function zeros<T>(count: i32): List<T> {
  const address = aligned(count * sizeof<T>())
  memory.fill(address, 0, count * sizeof<T>())
  return changetype<List<T>>(address)
}

/** Zeros, as a part of the result. */
export function table<T>(part: i32, count: i32): List<T> {
  const list = zeros<T>(count)
  addresses[part] = changetype<usize>(list)
  lengths[part] = count * sizeof<T>()
  return list
}

/** Where the next room will be taken. */
export function mark(): usize {
  return aligned(0)
}

/** Takes back all since a mark. A part that was made last may be kept, and moves down. */
export function release(since: usize, kept: i32 = -1): void {
  top = since
  if (kept < 0) return
  memory.copy(since, addresses[kept], lengths[kept])
  addresses[kept] = advance(lengths[kept])
}

/** Adds a word to the part that was made last. */
export function append(part: i32, word: i32): void {
  store<i32>(advance(4), word)
  lengths[part] += 4
}
