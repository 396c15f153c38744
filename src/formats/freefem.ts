// FreeFem's .msh: three counts, and then the vertices, the triangles and the boundary edges, each with a label.
import { MeshDraft } from '../mesh/draft'
import { Scanner } from './scanner'

/** It has no signature, so its first two lines must have just the right shape. */
export function looksLikeFreeFem(head: string): boolean {
  return /^\s*\d+[ \t]+\d+[ \t]+\d+\s*[\r\n]\s*[-+.\d]\S*[ \t]+\S+[ \t]+-?\d+\s*[\r\n]/.test(head)
}

export function readFreeFem(bytes: Uint8Array): MeshDraft {
  const scanner = new Scanner(bytes)
  const draft = new MeshDraft('freefem')
  const vertex = (): number => scanner.integer('a vertex number')
  const regions = new Set<number>()
  scanner.seek()
  const [vertices, triangles, edges] = ['vertices', 'triangles', 'edges'].map((what) => scanner.count(what, 6))
  scanner.forEachLine(vertices, (i) =>
    draft.addNode(i + 1, scanner.real('a coordinate'), scanner.real('a coordinate'), 0),
  )
  scanner.forEachLine(triangles, (i) => {
    draft.addCell(i + 1, vertex(), vertex(), vertex())
    regions.add(scanner.integer('a region'))
  })
  if (regions.size > 1) for (const region of regions) draft.regions.push(String(region))
  scanner.forEachLine(edges, () => draft.addNumberedEdge(vertex(), vertex(), scanner.integer('a label')))
  if (scanner.seek()) scanner.fail('the file goes on after its last edge, so a count on its first line is too low')
  return draft
}
