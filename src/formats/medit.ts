// Medit's text .mesh: keywords, each followed by a count and that many records, which end in a reference number.
import { entryOf } from '../base/groups'
import { quote } from '../base/wording'
import { extendRuns, MeshDraft } from '../mesh/draft'
import { Scanner } from './scanner'

/** By keyword: the corners and the nodes of one element. */
const ELEMENTS = new Map(
  Object.entries({
    edges: [2, 2],
    edgesp2: [2, 3],
    edgesp3: [2, 4],
    triangles: [3, 3],
    trianglesp2: [3, 6],
    trianglesp3: [3, 10],
    quadrilaterals: [4, 4],
    quadrangles: [4, 4],
    quadrilateralsq2: [4, 9],
    quadrilateralsq3: [4, 16],
    prisms: [6, 6],
    pentahedra: [6, 6],
    hexahedra: [8, 8],
  }),
)

export function looksLikeMedit(head: string): boolean {
  return /^\s*MeshVersionFormatted\b/im.test(head)
}

export function readMedit(bytes: Uint8Array): MeshDraft {
  const scanner = new Scanner(bytes, { comment: '#', flowing: true })
  const draft = new MeshDraft('medit')
  const surfaces = new Map<number, number[]>()
  let dimension = 0
  let lastWasRead = false
  while (scanner.seek()) {
    if (lastWasRead && /[-+.\d]/.test(scanner.peek()))
      scanner.fail('a record follows where a keyword should, so the count before it is too low')
    const keyword = scanner.word('a keyword').toLowerCase()
    const element = ELEMENTS.get(keyword)
    lastWasRead = element !== undefined || keyword === 'vertices'
    if (keyword === 'end') break
    if (keyword === 'dimension') dimension = scanner.integer('the dimension')
    else if (keyword === 'vertices') readVertices(scanner, draft, dimension)
    else if (element) readElements(scanner, draft, element, surfaces)
    else if (/^(tetrahedra|hexahedra|prisms|pentahedra|pyramids)/.test(keyword) && scanner.integer('a count') > 0)
      scanner.failVolume()
    else if (/^((edges|triangles|quadrilaterals)[pq]\d+|polygons)$/.test(keyword) && scanner.integer('a count') > 0)
      scanner.fail(`elements of the kind ${quote(keyword)} are not supported`, 'export the mesh at first order')
    else if (keyword.startsWith('"')) scanner.skipLine()
  }
  for (const [number, runs] of surfaces) if (number !== 0) draft.surface({ name: String(number), number }).runs = runs
  return draft
}

function readVertices(scanner: Scanner, draft: MeshDraft, dimension: number): void {
  if (dimension !== 2 && dimension !== 3) scanner.fail('Vertices needs a Dimension of 2 or 3 before it')
  const coordinate = (): number => scanner.real('a coordinate')
  for (let label = 1, count = scanner.count('vertices', 6); label <= count; label++) {
    draft.addNode(label, coordinate(), coordinate(), dimension === 3 ? coordinate() : 0)
    scanner.integer('a reference')
  }
}

/** `surfaces` has the runs of cells for each reference. */
function readElements(
  scanner: Scanner,
  draft: MeshDraft,
  [corners, nodeCount]: number[],
  surfaces: Map<number, number[]>,
): void {
  const nodes: number[] = []
  for (let left = scanner.count('elements', 6); left > 0; left--) {
    for (let i = 0; i < nodeCount; i++) nodes[i] = scanner.integer('a vertex number')
    const reference = scanner.integer('a reference')
    if (corners === 2) draft.addNumberedEdge(nodes[0], nodes[1], reference)
    else if (corners > 4) draft.addSolid(draft.solidCount + 1, nodes, corners)
    else {
      extendRuns(entryOf(surfaces, reference), draft.cellLabels.length)
      draft.addCellByCorners(draft.cellLabels.length + 1, nodes, corners)
    }
  }
}
