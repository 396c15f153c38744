/** Puts off the deleting of files while another thread reads them. */
export class Holds {
  private count = 0
  private whenFree?: () => void

  /** Lasts until the function that is returned has been called. */
  take(): () => void {
    this.count++
    return () => void (--this.count === 0 && this.whenFree?.())
  }

  onceFree(work: () => void): void {
    if (this.count === 0) work()
    else this.whenFree = work
  }
}
