import { MeshDraft } from '../../mesh/draft'
import type { MeshFolder } from '../folder'
import { addGrids, type Dataset } from './grid'
import { looksLikeLegacyVtk, readLegacyVtk } from './legacy'
import { looksLikeXmlVtk, readXmlVtk } from './xml'

export function looksLikeVtk(head: string): boolean {
  return looksLikeLegacyVtk(head) || looksLikeXmlVtk(head)
}

export function readVtk(bytes: Uint8Array, folder: MeshFolder): Dataset & { draft: MeshDraft } {
  const isLegacy = bytes.find((byte) => byte > 32) === '#'.charCodeAt(0)
  const dataset = isLegacy ? readLegacyVtk(bytes) : readXmlVtk(bytes, folder)
  const draft = new MeshDraft(isLegacy ? 'vtk-legacy' : 'vtu')
  addGrids(draft, dataset.grids)
  draft.notes.push(...(dataset.notes ?? []))
  return { ...dataset, draft }
}
