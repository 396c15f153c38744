/** The bytes of a text file with any byte-order mark removed, and UTF-16 turned into UTF-8. Other files pass through. */
export function toNarrowText(bytes: Uint8Array): Uint8Array {
  const wide = utf16Order(bytes)
  if (wide) return new TextEncoder().encode(new TextDecoder(wide).decode(bytes))
  let start = 0
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3
  return bytes.subarray(start)
}

function utf16Order([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le'
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be'
  return undefined
}

const utf8 = new TextDecoder('utf-8', { fatal: true })

/** UTF-8 where the bytes are valid as such, and otherwise Windows-1252. Accents come out composed. */
export function decodeNarrowText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes).normalize()
  } catch {
    // Without `stream`, Node 20 takes a short cut through Latin-1 and loses letters such as œ and €.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true })
  }
}

export function decodeText(bytes: Uint8Array): string {
  return decodeNarrowText(toNarrowText(bytes))
}
