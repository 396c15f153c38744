// Gmsh's MSH format, versions 2.2, 4.0 and 4.1, as text or binary.
import { quote } from '../../base/wording'
import { checkAnnounced, MeshDraft } from '../../mesh/draft'
import { Scanner } from '../scanner'
import { GmshContents } from './contents'
import { binaryValues, textValues } from './values'
import { version2Sections } from './version2'
import { version4Sections } from './version4'

/** Sections that hold results, or what only Gmsh needs. */
const BESIDE_THE_MESH = /^(\w*Data|Comments?|InterpolationScheme|Parametrizations|GhostElements|Entities|MeshFormat)$/i

export function looksLikeGmsh(head: string): boolean {
  return /^\s*\$(MeshFormat|NOD)\s*$/im.test(head)
}

export function readGmsh(bytes: Uint8Array): MeshDraft {
  const scanner = new Scanner(bytes)
  const { contents, version } = readHeader(scanner)
  if (!contents.values.binary) checkElementCount(bytes, version)
  const sections = new Map(
    Object.entries({
      physicalnames: () => readNames(contents),
      ...(version < 3 ? version2Sections(contents) : version4Sections(contents, version === 4)),
    }),
  )
  let hasElements = false
  while (scanner.seek()) {
    const heading = scanner.restOfLine()
    // Gmsh itself passes over text between sections.
    if (!heading.startsWith('$')) continue
    const name = heading.slice(1)
    const read = sections.get(name.toLowerCase())
    if (read) {
      scanner.enterNextLine()
      read()
      expectEnd(scanner, name)
      hasElements ||= name.toLowerCase() === 'elements'
    } else {
      skipPast(scanner, `$End${name}`)
      if (!BESIDE_THE_MESH.test(name)) contents.draft.notes.push(`Left out the section ${quote(heading)}.`)
    }
  }
  if (!hasElements) scanner.failCutShort('its $Elements section')
  return contents.finish()
}

/** The elements come after the nodes. A look ahead spares reading those for a mesh that is too large. */
function checkElementCount(bytes: Uint8Array, version: number): void {
  const ahead = new Scanner(bytes, { flowing: true })
  if (!ahead.findNext('$Elements')) return
  const words = ['$Elements', 'blocks', 'count'].map(() => (ahead.seek() ? ahead.word('a count') : ''))
  const count = Number(words[version < 3 ? 1 : 2])
  // A count that the file cannot hold is a fault of another kind, and is named in its turn.
  if (count < bytes.length / 8) checkAnnounced(count, 'elements')
}

function readHeader(scanner: Scanner): { contents: GmshContents; version: number } {
  const saveAgain = 'convert it to version 4.1 with "gmsh FILE -0 -o mesh.msh"'
  while (scanner.seek()) {
    const heading = scanner.restOfLine().toLowerCase()
    if (heading === '$meshformat') break
    if (heading === '$nod') scanner.fail('version 1 of the Gmsh format is not supported', saveAgain)
  }
  scanner.seek()
  const version = scanner.real('the format version')
  if (Math.floor(version) !== 2 && version !== 4 && version !== 4.1) {
    scanner.fail(`version ${version} of the Gmsh format is not supported`, saveAgain)
  }
  const binary = scanner.integer('the file type') === 1
  const sizeBytes = scanner.integer('the data size')
  scanner.enterNextLine()
  const values = binary ? binaryValues(scanner, sizeBytes) : textValues(scanner)
  expectEnd(scanner, 'MeshFormat')
  const draft = new MeshDraft(`gmsh-${version < 3 ? '2.2' : version.toFixed(1)}-${binary ? 'binary' : 'ascii'}`)
  return { contents: new GmshContents(scanner, values, draft), version }
}

function readNames({ scanner, names }: GmshContents): void {
  scanner.seek()
  for (let left = scanner.count('names', 4); left > 0; left--) {
    scanner.seek()
    const dimension = scanner.integer('a dimension')
    const number = scanner.integer('a group number')
    const name = scanner.restOfLine().replace(/^"(.*)"$/s, '$1')
    names[dimension]?.set(Math.abs(number), name)
  }
}

function expectEnd(scanner: Scanner, section: string): void {
  const end = `$End${section}`
  if (!scanner.seek()) scanner.failCutShort(end)
  const found = scanner.restOfLine()
  if (found.toLowerCase() === end.toLowerCase()) return
  if (scanner.position === scanner.bytes.length && end.startsWith(found)) scanner.failCutShort(end)
  scanner.fail(`expected ${end} but found ${quote(found)}, so the section's count is too low`)
}

function skipPast(scanner: Scanner, end: string): void {
  while (scanner.seek()) {
    if (scanner.peek() !== '$') scanner.skipLine()
    else if (scanner.restOfLine().toLowerCase() === end.toLowerCase()) return
  }
  scanner.failCutShort(quote(end))
}
