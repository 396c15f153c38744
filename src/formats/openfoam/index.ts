// OpenFOAM's polyMesh: a folder of lists. Its boundary faces are all that it takes, since each cell has one in the front.
import { InputError } from '../../base/errors'
import { quote, shortListOf } from '../../base/wording'
import { checkAnnounced, MeshDraft } from '../../mesh/draft'
import type { MeshFolder } from '../folder'
import { FoamFile } from './file'

interface Faces {
  count: number
  nodesOf(face: number): number[]
}

export function readPolyMesh(folder: MeshFolder): MeshDraft {
  function open(name: string): FoamFile {
    const bytes = folder.read(name)
    if (!bytes)
      throw new InputError(`the polyMesh has no file ${quote(name)}; copy the whole folder, or run blockMesh again.`)
    return new FoamFile(bytes, name)
  }
  const draft = new MeshDraft('openfoam')
  const points = open('points').points()
  for (let i = 0; i < points.length; i += 3) draft.addNode(i / 3, points[i], points[i + 1], points[i + 2])
  const [faces, owners] = [readFaces(open('faces')), open('owner').labels('owners')]
  if (owners.length !== faces.count) throw misfit('owner')
  for (let face = 0; face < owners.length; face++) draft.solidCount = Math.max(draft.solidCount, owners[face] + 1)
  checkAnnounced(draft.solidCount, 'cells')

  const boundary = open('boundary')
  let end: number | undefined
  boundary.list('patches', () => {
    const [name, patch] = [boundary.word('a patch’s name'), boundary.dictionary()]
    const [first, count] = ['startFace', 'nFaces'].map((key) => Number(patch.get(key)))
    if (![first, count].every((value) => Number.isInteger(value) && value >= 0)) throw misfit('boundary')
    if (first !== (end ?? first) || (end = first + count) > faces.count) throw misfit('boundary')
    const cells = Array.from({ length: count }, (_, i) => owners[first + i])
    addPatch(draft, name, patch, cells, (i) => faces.nodesOf(first + i))
  })
  if (end !== faces.count) throw misfit('boundary')

  const faceZones = zonesIn(folder, 'faceZones')
  if (faceZones.length > 0)
    draft.notes.push(`Zones of faces are not boundaries, and gas passes them: ${shortListOf(faceZones)}.`)
  for (const name of zonesIn(folder, 'cellZones')) draft.regions.push(name)
  return draft
}

function misfit(name: string): InputError {
  return new InputError(`the polyMesh’s files ${quote(name)} and "faces" do not fit one another; write the mesh again.`)
}

function readFaces(file: FoamFile): Faces {
  if (file.header.get('class') === 'faceCompactList') {
    const [starts, nodes] = [file.labels('faces'), file.labels('face points')]
    function nodesOf(face: number): number[] {
      const [start, end] = [starts[face], starts[face + 1]]
      if (!(start >= 0 && start <= end && end <= nodes.length)) file.scanner.fail(`face ${face} has no points`)
      return Array.from({ length: end - start }, (_, i) => nodes[start + i])
    }
    return { count: starts.length - 1, nodesOf }
  }
  const faces: ArrayLike<number>[] = []
  file.list('faces', () => faces.push(file.labels('face points')))
  return { count: faces.length, nodesOf: (face) => Array.from(faces[face]) }
}

function addPatch(
  draft: MeshDraft,
  name: string,
  patch: Map<string, string>,
  cells: number[],
  nodesOf: (face: number) => number[],
): void {
  const [type = '', partner] = [patch.get('type'), patch.get('neighbourPatch')]
  const isCap = type === 'empty' || type === 'wedge'
  // A wedge's axis has no faces, but comes back as the edges of its cells.
  if (cells.length === 0 && !isCap && name !== 'axis')
    draft.notes.push(`Left out the patch ${quote(name)}, which has no faces.`)
  if (type.startsWith('processor'))
    draft.notes.push(`${quote(name)} borders on another processor’s cells. For the whole mesh, run reconstructParMesh.`)
  if (type.startsWith('cyclic') && partner) draft.periodicPairs.push([name, partner])
  // The two patches of a baffle may share their points.
  const grouping = {
    name,
    isCap,
    role: type.startsWith('symmetry') ? ('symmetry' as const) : undefined,
    owners: new Set(cells),
  }
  const faces = cells.map((_, i) => nodesOf(i))
  if (faces.some(({ length }) => length < 3)) throw misfit('boundary')
  draft.addSides(grouping, faces, (i) => cells[i])
}

/** Only their names are wanted, and those stand before each zone's dictionary, in text and in binary alike. */
function zonesIn(folder: MeshFolder, file: string): string[] {
  const bytes = folder.read(file)?.subarray(0, 2 ** 26)
  const text = new TextDecoder().decode(bytes)
  return [...text.matchAll(/(?:^|\s)([^\s(){}]{1,200})\s*\{\s*type\s+\w+Zone/g)].map(([, name]) => name)
}
