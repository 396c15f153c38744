/** The C allocator gives a block of over 32 MB back to the system when it is freed, and tends to keep smaller ones. */
const RETURNED_BYTES = 33 * 2 ** 20
const NEGLIGIBLE_BYTES = 2 ** 21

interface ArrayType<Numbers> {
  BYTES_PER_ELEMENT: number
  new (buffer: ArrayBuffer, offset: number, length: number): Numbers
}

/** Zeros for work that is soon over, and whose memory a large run then needs. Room that is never written costs nothing. */
export function transient<Numbers>(type: ArrayType<Numbers>, length: number): Numbers {
  const bytes = length * type.BYTES_PER_ELEMENT
  return new type(new ArrayBuffer(bytes < NEGLIGIBLE_BYTES ? bytes : Math.max(bytes, RETURNED_BYTES)), 0, length)
}
