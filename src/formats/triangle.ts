// Triangle's set of files: .node and .ele make the mesh, and .edge or .poly marks its boundaries.
import { toNarrowText } from '../base/encoding'
import { blaming, InputError } from '../base/errors'
import { MeshDraft } from '../mesh/draft'
import type { MeshFolder } from './folder'
import { Scanner } from './scanner'

const EXTENSION = /\.(node|ele|poly|edge)$/i

export function isOfTriangle(name: string): boolean {
  return EXTENSION.test(name)
}

/** `opened` is any file of the set. */
export function readTriangle(opened: Uint8Array, folder: MeshFolder): MeshDraft {
  const draft = new MeshDraft('triangle')
  const open = (extension: string): Uint8Array | undefined =>
    folder.name.toLowerCase().endsWith(`.${extension}`)
      ? opened
      : folder.read(folder.name.replace(EXTENSION, `.${extension}`))
  function within(extension: string, read: (scanner: Scanner) => void): boolean {
    const bytes = open(extension)
    if (bytes) blaming(`its .${extension} file`, () => read(new Scanner(toNarrowText(bytes), { comment: '#' })))
    return bytes !== undefined
  }

  // A .poly may hold the vertices itself, and then comes before its segments.
  within('node', (scanner) => readVertices(scanner, draft))
  const hasEdges = within('edge', (scanner) => readEdges(scanner, draft))
  within('poly', (scanner) => {
    readVertices(scanner, draft.nodeLabels.length === 0 ? draft : new MeshDraft('unused'))
    if (!hasEdges) readEdges(scanner, draft)
  })
  if (draft.nodeLabels.length === 0)
    throw new InputError('there is no .node file of the same name beside it; keep Triangle’s files together.')
  if (!within('ele', (scanner) => readTriangles(scanner, draft))) {
    throw new InputError(
      'there is no .ele file of the same name beside it; open one of the files that Triangle wrote, such as NAME.1.ele.',
    )
  }
  return draft
}

/** The count that starts a section, and the optional numbers after it. */
function readHeader(scanner: Scanner, what: string): number[] {
  scanner.seek()
  const header = [scanner.count(what, 4)]
  while (scanner.hasMore()) header.push(scanner.integer('a count'))
  return header
}

function readVertices(scanner: Scanner, draft: MeshDraft): void {
  const [count, dimension = 2, attributes = 0, markers = 0] = readHeader(scanner, 'vertices')
  if (dimension !== 2) scanner.failVolume()
  scanner.forEachLine(count, () => {
    const label = scanner.integer('a vertex number')
    draft.addNode(label, scanner.real('a coordinate'), scanner.real('a coordinate'), 0)
    for (let i = 0; i < attributes; i++) scanner.real('an attribute')
    const marker = markers > 0 && scanner.hasMore() ? scanner.integer('a marker') : 0
    if (marker !== 0) draft.nodeSet(String(marker)).push(label)
  })
}

function readTriangles(scanner: Scanner, draft: MeshDraft): void {
  const [count, nodeCount = 3] = readHeader(scanner, 'triangles')
  if (nodeCount !== 3 && nodeCount !== 6)
    scanner.fail(`a triangle has 3 or 6 nodes, and not ${nodeCount}`, 'export a 2D mesh of triangles')
  const nodes: number[] = []
  scanner.forEachLine(count, () => {
    const label = scanner.integer('a triangle number')
    for (let i = 0; i < nodeCount; i++) nodes[i] = scanner.integer('a vertex number')
    draft.addCellByCorners(label, nodes, 3)
  })
  if (scanner.seek()) scanner.fail('the file goes on after its last triangle, so its count is too low')
}

function readEdges(scanner: Scanner, draft: MeshDraft): void {
  const [count, markers = 0] = readHeader(scanner, 'edges')
  scanner.forEachLine(count, () => {
    scanner.integer('an edge number')
    draft.addNumberedEdge(
      scanner.integer('a vertex number'),
      scanner.integer('a vertex number'),
      markers > 0 && scanner.hasMore() ? scanner.integer('a marker') : 0,
    )
  })
}
