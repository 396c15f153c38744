// The tables of Fluent's XY plots and of Tecplot. Both name their columns once, and may then hold several curves.
import { InputError } from '../../base/errors'
import { countOf, quote } from '../../base/wording'
import { checkSize, columnsOf, type DataTable, GAP, NUMBER } from './cells'

interface Series {
  name: string
  line: number
  cells: string[]
  /** It has all of one column, and then all of the next. */
  isByColumn?: boolean
}

const START_LINES = 200

function quotedIn(line: string): string[] {
  return [...line.matchAll(/"([^"]*)"/g)].map(([, text]) => text.trim())
}

function addCells(series: Series, words: string[], line: number): void {
  for (const word of words.filter(Boolean)) {
    if (!NUMBER.test(word) && !GAP.test(word))
      throw new InputError(`line ${line}: ${quote(word)} is not a number; correct it.`)
    checkSize(series.cells.push(word))
  }
}

function tableOf(names: string[], all: Series[]): DataTable {
  const filled = all.filter(({ cells }) => cells.length > 0)
  checkSize(filled.reduce((sum, { cells }) => sum + cells.length, 0))
  const parts = filled.map(({ cells, line, isByColumn }) => {
    const count = cells.length / names.length
    if (!Number.isInteger(count)) {
      throw new InputError(
        `the data after line ${line} have ${countOf(cells.length, 'value')}, which do not fill ${countOf(names.length, 'column')}; give every row the same columns.`,
      )
    }
    return Array.from({ length: count }, (_, row) =>
      names.map((_, k) => cells[isByColumn ? k * count + row : row * names.length + k]),
    )
  })
  const columns = columnsOf(names, parts.flat())
  if (filled.length < 2) return { columns }
  return { columns, series: filled.map(({ name }, i) => ({ name: name || String(i + 1), rows: parts[i].length })) }
}

export function looksLikeFluentPlot(lines: string[]): boolean {
  return lines.slice(0, START_LINES).some((line) => /^\s*\(\(xy\/key\/label/i.test(line))
}

export function readFluentPlot(lines: string[]): DataTable {
  let names = ['', '']
  const all: Series[] = []
  lines.forEach((whole, i) => {
    const line = whole.trim()
    if (/^\(labels/i.test(line)) names = [0, 1].map((k) => quotedIn(line)[k] ?? '')
    else if (/^\(\(xy/i.test(line)) all.push({ name: quotedIn(line)[0] ?? '', line: i + 1, cells: [] })
    else if (all.length > 0 && !/^[(#]/.test(line)) addCells(all[all.length - 1], line.split(/[\s)]+/), i + 1)
  })
  return tableOf(names, all)
}

export function looksLikeTecplot(lines: string[]): boolean {
  return lines.slice(0, START_LINES).some((line) => /^\s*(variables\s*=|zone\b.*=)/i.test(line))
}

export function readTecplot(lines: string[]): DataTable {
  const names: string[] = []
  const all: Series[] = []
  // A record goes on until the next one, or the numbers, start.
  let record = ''
  lines.forEach((whole, i) => {
    const line = whole.trim()
    if (line === '' || line.startsWith('#')) return
    if (/^[-+.\d]/.test(line)) {
      const words = line.split(/[\s,]+/)
      if (record === 'geometry') return
      if (all.length === 0) all.push({ name: '', line: i, cells: [] })
      if (names.length === 0) names.push(...words.filter(Boolean).map(() => ''))
      record = 'data'
      return addCells(all[all.length - 1], words, i + 1)
    }
    const keyword = /^(title|filetype|variables|zone|text|geometry|\w*auxdata|customlabels)\b/i.exec(line)?.[1]
    if (!keyword && record === 'data')
      throw new InputError(`line ${i + 1}: ${quote(line)} is not a number; correct it.`)
    record = keyword?.toLowerCase() ?? record
    if (record === 'variables') {
      const list = keyword ? line.replace(/^[^=]*=/, '') : line
      names.push(
        ...(/["']/.test(list)
          ? quotedIn(list.replace(/'([^'"]*)'(?=\s*(,|'|$))/g, '"$1"'))
          : list.split(/[\s,]+/).filter(Boolean)),
      )
    } else if (record === 'zone') {
      if (keyword) all.push({ name: '', line: i + 1, cells: [] })
      readZoneSettings(all[all.length - 1], line, i + 1)
    }
  })
  return tableOf(names, all)
}

function readZoneSettings(zone: Series, line: string, number: number): void {
  const title = /\bt\s*=\s*(?:"([^"]*)"|([^\s,]+))/i.exec(line)
  zone.name = title?.[1] ?? title?.[2] ?? zone.name
  const settings = line.replace(/"[^"]*"/g, '')
  zone.isByColumn ||= /=\s*block\b/i.test(settings)
  if (/=\s*fe\w+|\b(varlocation|varsharelist|passivevarlist|d)\s*=/i.test(settings))
    throw new InputError(
      `line ${number}: this zone is a mesh, or shares its columns; save it as a plain table, or as a .vtu.`,
    )
}
