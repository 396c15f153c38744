/** A list of numbers that grows. For millions of them it is several times faster than an array. */
export class NumberList {
  length = 0
  private room = new Float64Array(256)

  push(value: number): void {
    if (this.length === this.room.length) this.reserve(this.length)
    this.room[this.length++] = value
  }

  /** Makes room for so many more at once. */
  reserve(count: number): void {
    if (this.length + count <= this.room.length) return
    const larger = new Float64Array(this.length + count)
    larger.set(this.values())
    this.room = larger
  }

  /** A view, and not a copy. */
  values(): Float64Array {
    return this.room.subarray(0, this.length)
  }
}
