// The machine's own fonts, for the letters that ours lack. Nothing is read until such a letter turns up.
import { readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, delimiter, join } from 'node:path'
import { create, type Font } from 'fontkit'
import { attempt } from '../base/errors'
import { namesIn, statOf } from '../storage/files'

/** Chinese, Japanese and Korean give some of the same characters different shapes. */
export type Region = 'sc' | 'jp' | 'kr'

const MOST_DEPTH = 8
/** Plain faces with many letters come first, which also ends most searches early. */
const PREFERRED = [
  /^(DejaVuSans(-Bold)?|segoeuib?|seguisym|arial(bd)?)\./i,
  /^(NotoSansCJK|SourceHanSans|msyh|YuGoth|malgun|Leela|Nirmala|Hiragino Sans|AppleSDGothic|Thonburi|Arial Unicode)/i,
  /^NotoSans/i,
  /sans|gothic/i,
]

function fontFolders(): string[] {
  const { STAGGERFLOW_FONTS, WINDIR = 'C:\\Windows', LOCALAPPDATA, XDG_DATA_HOME, XDG_DATA_DIRS } = process.env
  if (STAGGERFLOW_FONTS !== undefined) return STAGGERFLOW_FONTS.split(delimiter).filter(Boolean)
  const home = homedir()
  if (process.platform === 'win32')
    return [
      join(WINDIR, 'Fonts'),
      join(LOCALAPPDATA ?? join(home, 'AppData', 'Local'), 'Microsoft', 'Windows', 'Fonts'),
    ]
  if (process.platform === 'darwin') return ['/System', '/', home].map((root) => join(root, 'Library', 'Fonts'))
  const shared = ['/usr/share', '/usr/local/share', ...(XDG_DATA_DIRS?.split(':') ?? [])].filter(Boolean)
  const data = new Set([...shared, XDG_DATA_HOME || join(home, '.local', 'share')])
  return [...[...data].map((folder) => join(folder, 'fonts')), join(home, '.fonts')]
}

function filesUnder(path: string, depth = 0): string[] {
  // The last resort of macOS has a placeholder for every letter.
  if (/\.(ttf|otf|ttc|otc)$/i.test(path)) return /LastResort/i.test(basename(path)) ? [] : [path]
  if (depth === MOST_DEPTH || !statOf(path)?.isDirectory()) return []
  return (attempt(() => namesIn(path)).value ?? []).sort().flatMap((name) => filesUnder(join(path, name), depth + 1))
}

function rankOf(path: string, isBold: boolean): number {
  const name = basename(path)
  const family = [...PREFERRED, /./].findIndex((pattern) => pattern.test(name))
  const isOdd = /italic|oblique|condensed|mono|thin|light|black|medium/i.test(name)
  return 20 * Number(isOdd) + 2 * family + Number(/bold|bd\.|uib\./i.test(name) !== isBold)
}

/** Those with plain outlines: a face of coloured pictures cannot be set in a PDF. */
function facesIn(path: string): Font[] {
  const file = create(readFileSync(path))
  return ('fonts' in file ? file.fonts : [file]).filter((face) => {
    const { tables } = (face as unknown as { directory: { tables: Record<string, unknown> } }).directory
    return (tables.glyf ?? tables['CFF ']) && !(tables.sbix ?? tables.COLR ?? tables.CBDT)
  })
}

let paths: string[] | undefined
/** What each file that has been read holds, so that only the useful ones stay in memory. */
const coverage = new Map<string, Uint32Array>()
const kept = new Map<string, Font[]>()

function faceWith(path: string, letter: string, region: Region): Font | undefined {
  const codes = Array.from(letter, (sign) => sign.codePointAt(0) ?? 0)
  if (coverage.get(path)?.includes(codes[0]) === false) return undefined
  try {
    const faces = kept.get(path) ?? facesIn(path)
    if (!coverage.has(path)) coverage.set(path, Uint32Array.from(faces.at(0)?.characterSet ?? []))
    const able = faces.filter((face) => codes.every((code) => face.hasGlyphForCodePoint(code)))
    const face = able.find(({ postscriptName }) => postscriptName?.includes(`CJK${region}`)) ?? able.at(0)
    if (!face) return undefined
    // A damaged font must fail here, and not in the middle of a file.
    const subset = face.createSubset()
    for (const glyph of face.layout(letter).glyphs) if (glyph.path.toSVG()) subset.includeGlyph(glyph)
    if (!kept.has(path)) subset.encode()
    kept.set(path, faces)
    return face
  } catch {
    coverage.set(path, new Uint32Array())
    return undefined
  }
}

const found = new Map<string, Font | undefined>()

/** A font that has this letter with all its marks, if the machine has one. */
export function systemFontFor(letter: string, isBold: boolean, region: Region): Font | undefined {
  const key = `${letter} ${isBold} ${region}`
  if (!found.has(key)) {
    paths ??= fontFolders().flatMap((folder) => filesUnder(folder))
    const ranked = paths.map((path) => ({ path, rank: rankOf(path, isBold) })).sort((a, b) => a.rank - b.rank)
    let face: Font | undefined
    for (const { path } of ranked) face ??= faceWith(path, letter, region)
    found.set(key, face)
  }
  return found.get(key)
}
