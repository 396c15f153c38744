// Breaks a user's words into lines, for a caption or for a page of the report.
import { graphemesOf } from './svg'

/** These scripts put no spaces between their words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u

/** With one kind of line break, and a space for each sign that cannot be printed. */
export function plainText(words: string): string {
  return words
    .replace(/\r\n?|[\u0085\u2028\u2029]/g, '\n')
    .replace(/(?!\n)[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
    .normalize()
}

/** The parts that a line may end after, each with the spaces that follow it. */
function wordsOf(line: string): string[] {
  return (line.match(/^ +|[^ ]+ */g) ?? []).flatMap((word) => {
    if (!UNSPACED.test(word)) return word
    const parts: string[] = []
    for (const { segment, isWordLike } of new Intl.Segmenter('en', { granularity: 'word' }).segment(word))
      if (isWordLike || parts.length === 0) parts.push(segment)
      else parts[parts.length - 1] += segment
    return parts
  })
}

/** Line breaks are kept. A word that is wider than a line is broken between its letters. */
export function wrapped(words: string, room: number, widthOf: (words: string) => number): string[] {
  return plainText(words)
    .split('\n')
    .flatMap((given) => {
      const lines = ['']
      let used = 0
      for (const word of wordsOf(given)) {
        for (const part of widthOf(word.trimEnd()) > room ? graphemesOf(word) : [word]) {
          if (used > 0 && part !== ' ' && used + widthOf(part.trimEnd()) > room) {
            lines.push('')
            used = 0
          }
          lines[lines.length - 1] += part
          used += widthOf(part)
        }
      }
      return lines.map((line) => line.trimEnd())
    })
}
