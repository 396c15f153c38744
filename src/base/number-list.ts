/** A list of numbers that grows. For millions of them it is several times faster than an array. */
export class NumberList {
  length = 0
  private room = new Float64Array(256)

  push(value: number): void {
    if (this.length === this.room.length) {
      const larger = new Float64Array(2 * this.length)
      larger.set(this.room)
      this.room = larger
    }
    this.room[this.length++] = value
  }

  /** A view, and not a copy. */
  values(): Float64Array {
    return this.room.subarray(0, this.length)
  }
}
