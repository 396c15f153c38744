import { escapeMarkup } from '../../base/markup'
import { joined } from '../../figures/captions'
import { FONT_FAMILY, LIGHT } from '../../figures/svg'
import { plainText } from '../../figures/wrapping'
import { toSvg } from '../images'
import type { Progress } from '../progress'
import type { Block, Report } from './blocks'

const STYLE = `
body { max-width: 820px; margin: 48px auto; padding: 0 24px; color: ${LIGHT.ink}; font: 15px/1.5 ${FONT_FAMILY} }
h1 { margin: 0; font-size: 28px; overflow-wrap: anywhere }
h2 { margin: 32px 0 8px; font-size: 18px; break-after: avoid }
header { padding-bottom: 12px; border-bottom: 1px solid }
p, figcaption { white-space: pre-wrap; overflow-wrap: anywhere; unicode-bidi: plaintext }
header p + p, figcaption, th { color: ${LIGHT.muted} }
header p { margin: 4px 0 }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 5px 16px 5px 0; border-bottom: 1px solid ${LIGHT.grid}; text-align: left; vertical-align: top }
tr { break-inside: avoid }
p:has(+ table, + pre) { break-after: avoid }
td, th:first-child { overflow-wrap: anywhere }
th { font-weight: 400 }
th:first-child { width: 20% }
thead th { color: inherit; font-weight: 600 }
figure { margin: 24px 0; text-align: center; break-inside: avoid }
figcaption { width: fit-content; margin: auto; font-size: 14px; text-align: start }
figure > svg { max-width: 100%; height: auto }
pre { padding: 12px; background: #f6f7f9; white-space: pre-wrap; overflow-wrap: anywhere }
pre { font: 12px/1.5 'JetBrains Mono', ui-monospace, Menlo, Consolas, monospace; font-variant-ligatures: none }
@page { margin: 20mm; @bottom-right { content: 'Page ' counter(page) ' of ' counter(pages); font: 8pt sans-serif } }
@media print {
  body { margin: 0; padding: 0; font-size: 10pt }
  figure > svg { max-height: 100mm }
  figcaption { font-size: 9pt }
  pre { font-size: 7.5pt }
  details { display: none }
}
`

const element = (tag: string, words: string): string => `<${tag}>${escapeMarkup(plainText(words))}</${tag}>`

function blockAsHtml(block: Block): string {
  if ('paragraph' in block) return element('p', block.paragraph)
  if ('code' in block) {
    // A file's or a boundary's name must keep its very signs.
    const [code, whole] = [block.code, block.whole].map((text) => text && `<pre>${escapeMarkup(text)}</pre>`)
    return `${code}${whole ? `<details><summary>The whole case file</summary>${whole}</details>` : ''}`
  }
  if ('sheet' in block) return `<figure>${toSvg(block.sheet)}${element('figcaption', block.caption)}</figure>`
  const head = block.header ? `<thead><tr>${block.header.map((cell) => element('th', cell)).join('')}</tr></thead>` : ''
  const rows = block.rows.map(
    (row) => `<tr>${row.map((cell, i) => element(i === 0 ? 'th' : 'td', cell)).join('')}</tr>`,
  )
  return `<table>${head}<tbody>${rows.join('\n')}</tbody></table>`
}

/** One file that loads nothing and runs nothing. */
export async function reportAsHtml(
  { title, subtitle, author, date, sections }: Report,
  progress?: Progress,
): Promise<string> {
  const body: string[] = []
  const count = sections.reduce((sum, { blocks }) => sum + 1 + blocks.length, 0)
  for (const { heading, blocks } of sections) {
    body.push(element('h2', heading))
    for (const block of blocks) {
      if ('sheet' in block) await progress?.(body.length / count)
      body.push(blockAsHtml(block))
    }
  }
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    element('title', title),
    `<style>${STYLE}</style>`,
    `<header>${element('h1', title)}${element('p', joined(author, date))}${element('p', subtitle)}</header>`,
    ...body,
    '</html>\n',
  ].join('\n')
}
