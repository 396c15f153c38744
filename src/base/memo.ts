/** Remembers what it last made for each owner, for as long as the owner lives. */
export class Memo<Owner extends object, Value> {
  private readonly entries = new WeakMap<Owner, { keys: unknown[]; value: Value }>()

  get(owner: Owner, keys: unknown[], make: () => Value): Value {
    const entry = this.entries.get(owner)
    if (entry?.keys.length === keys.length && entry.keys.every((key, i) => key === keys[i])) return entry.value
    const value = make()
    this.entries.set(owner, { keys, value })
    return value
  }
}
