import { parse } from 'node:path'
import { checkCommonGround, type ReferenceFlow, referenceFlowOf } from '../analysis/reference-flow'
import { toNarrowText } from '../base/encoding'
import { blaming, InputError } from '../base/errors'
import { MOST_CASE_BYTES } from '../base/limits'
import { formatBytes } from '../base/wording'
import type { Reference } from '../case/view'
import { headOf } from '../formats/read-mesh'
import { readTable } from '../formats/table'
import { looksLikeVtk } from '../formats/vtk'
import { readResult } from '../formats/vtk/result'
import type { Mesh } from '../mesh/mesh'
import { DiskFolder, readUnpacked, withoutGz } from './mesh-folder'

/** A table, or another solver's result, for a flow on this mesh. */
export function readReference(path: string, mesh: Mesh): { table?: Reference; flow?: ReferenceFlow } {
  const [{ name }, bytes] = [parse(withoutGz(path)), readUnpacked(path)]
  return blaming(path, () => {
    if (looksLikeVtk(headOf(bytes))) {
      const flow = referenceFlowOf(name, readResult(toNarrowText(bytes), DiskFolder.beside(path, bytes.length)))
      checkCommonGround(flow, mesh)
      return { flow }
    }
    if (bytes.length > MOST_CASE_BYTES)
      throw new InputError(
        `the table is larger than the ${formatBytes(MOST_CASE_BYTES)} that can be read; keep fewer rows.`,
      )
    return { table: { name, ...readTable(bytes) } }
  })
}
