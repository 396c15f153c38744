/** Words as the text or an attribute's value of XML or HTML. What XML cannot hold at all turns into a space. */
export function escapeMarkup(words: string): string {
  return words
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/(?!\n)[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
}
