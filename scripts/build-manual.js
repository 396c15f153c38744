// Turns docs/ into the pages that the Help menu shows.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Marked } from 'marked'

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === 'link') token.href = token.href.replace(/\.md(?=#|$)/, '.html')
  },
  renderer: {
    heading({ text, tokens, depth }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`
    },
  },
})

/** As GitHub makes them, so that a link works in both places. */
export function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, '')
    .replaceAll(' ', '-')
}

export function buildManual(root) {
  const folder = join(root, 'out', 'manual')
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(join(folder, 'figures'), { recursive: true })
  for (const name of readdirSync(join(root, 'docs', 'figures')))
    copyFileSync(join(root, 'docs', 'figures', name), join(folder, 'figures', name))
  copyFileSync(join(root, 'resources', 'manual.css'), join(folder, 'manual.css'))
  // The README's table gives the pages their order.
  const pages = [...readFileSync(join(root, 'README.md'), 'utf8').matchAll(/^\| \[(.+?)\]\(docs\/(.+?)\.md\)/gm)]
  for (const [, title, name] of pages) {
    const links = pages.map(
      ([, label, other]) => `<a href="${other}.html"${other === name ? ' aria-current="page"' : ''}>${label}</a>`,
    )
    const page = [
      '<!doctype html><html lang="en"><meta charset="utf-8">',
      `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src 'self'; style-src 'self'">`,
      `<title>${title} – Staggerflow Manual</title><link rel="stylesheet" href="manual.css">`,
      `<nav>${links.join('')}</nav>`,
      `<main>${markdown.parse(readFileSync(join(root, 'docs', `${name}.md`), 'utf8'))}</main></html>`,
    ]
    writeFileSync(join(folder, `${name}.html`), page.join('\n'))
  }
}
