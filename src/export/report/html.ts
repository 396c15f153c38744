import { escapeMarkup } from '../../base/markup'
import { FONT_FAMILY, LIGHT } from '../../figures/svg'
import { toSvg } from '../images'
import type { Block, Report } from './blocks'

const STYLE = `
body { max-width: 820px; margin: 48px auto; padding: 0 24px; color: ${LIGHT.ink}; font: 15px/1.5 ${FONT_FAMILY} }
h1 { margin: 0; font-size: 28px; overflow-wrap: anywhere }
h2 { margin: 32px 0 8px; font-size: 18px; break-after: avoid }
header p, figcaption, th { color: ${LIGHT.muted} }
header p { margin: 4px 0 }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 5px 16px 5px 0; border-bottom: 1px solid ${LIGHT.grid}; text-align: left; vertical-align: top }
td, th:first-child { overflow-wrap: anywhere }
th { font-weight: 400 }
th:first-child { width: 20% }
thead th { color: inherit; font-weight: 600 }
figure { margin: 24px 0; text-align: center; break-inside: avoid }
figure > svg { max-width: 100%; height: auto }
pre { padding: 12px; background: #f6f7f9; font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere }
`

const element = (tag: string, words: string): string => `<${tag}>${escapeMarkup(words)}</${tag}>`

function blockAsHtml(block: Block): string {
  if ('paragraph' in block) return element('p', block.paragraph)
  if ('code' in block) return element('pre', block.code)
  if ('sheet' in block) return `<figure>${toSvg(block.sheet)}${element('figcaption', block.caption)}</figure>`
  const head = block.header ? `<thead><tr>${block.header.map((cell) => element('th', cell)).join('')}</tr></thead>` : ''
  const rows = block.rows.map(
    (row) => `<tr>${row.map((cell, i) => element(i === 0 ? 'th' : 'td', cell)).join('')}</tr>`,
  )
  return `<table>${head}<tbody>${rows.join('\n')}</tbody></table>`
}

/** One file that loads nothing and runs nothing. */
export function reportAsHtml({ title, subtitle, sections }: Report): string {
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    element('title', title),
    `<style>${STYLE}</style>`,
    `<header>${element('h1', title)}${element('p', subtitle)}</header>`,
    ...sections.flatMap(({ heading, blocks }) => [element('h2', heading), ...blocks.map(blockAsHtml)]),
    '</html>\n',
  ].join('\n')
}
