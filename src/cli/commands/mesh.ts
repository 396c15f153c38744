import type { Command } from 'commander'
import { blaming, InputError } from '../../base/errors'
import { countOf, formatCount, formatNumber, formatPlace } from '../../base/wording'
import { baseMesh, faultInZone, withSettings } from '../../case/mesh'
import type { LoadedMesh } from '../../mesh/repair'
import { summarizeMesh } from '../../mesh/summary'
import { CaseFile, looksLikeCase } from '../../storage/case-file'
import { findPolyMesh, readMeshFile, writeMeshFile } from '../../storage/mesh-file'
import { EXAMPLE_NAMES } from '../../storage/examples'
import { readHead, statOf } from '../../storage/files'
import { isDrawingFile, readDrawingFile } from '../../storage/shape-file'
import { overridesOf, zoneOption } from '../options'
import { printJson, printTable, printWarnings } from '../output'

export function addMesh(program: Command): void {
  const mesh = program.command('mesh').description('work with mesh files')
  mesh
    .command('info', { isDefault: true })
    .description('check a mesh, and list its size, boundaries and repairs')
    .argument('<file>', 'a mesh file, a DXF drawing, or a case or example with a mesh')
    .addOption(zoneOption())
    .option('--json', 'print the result as JSON')
    .action(describeMesh)
  mesh
    .command('save')
    .description('save a mesh as Gmsh or SU2')
    .argument('<file>', 'a mesh file, a DXF drawing, or a case or example with a mesh')
    .requiredOption('--out <file>', 'the file to write, ending in .msh or .su2')
    .addOption(zoneOption())
    .action((file: string, { out, zone }: { out: string; zone?: number }) => {
      const { mesh, warnings } = meshIn(file, zone)
      writeMeshFile(out, mesh)
      printWarnings(warnings)
    })
}

function meshIn(reference: string, zone?: number): LoadedMesh {
  const stat = statOf(reference)
  const isExample = !stat?.isFile() && EXAMPLE_NAMES.includes(reference) && findPolyMesh(reference) === undefined
  if (isExample || (!stat?.isDirectory() && looksLikeCase(reference, readHead(reference)))) {
    const file = CaseFile.find(reference, overridesOf({ zone }))
    return file.loadMesh(file.parse())
  }
  const loaded = isDrawingFile(reference) ? meshOfDrawing(reference) : readMeshFile(reference, zone)
  const fault = faultInZone(loaded, zone)
  if (fault) throw new InputError(`${reference}: --zone ${fault}`)
  return loaded
}

/** In metres, if the drawing gives its unit. */
function meshOfDrawing(path: string): LoadedMesh {
  const { geometry, scale = 1, notes } = readDrawingFile(path)
  const mesh = { geometry, scale }
  const made = blaming(path, () => withSettings(baseMesh(mesh, readMeshFile), { mesh }))
  const scaling = scale === 1 ? [] : [`The drawing’s numbers were multiplied by ${scale}, to give metres.`]
  return { ...made, format: 'DXF', warnings: [...notes, ...scaling, ...made.warnings] }
}

function describeMesh(file: string, { json, zone }: { json?: boolean; zone?: number }): void {
  const { format, cells, vertices, size, box, boundaryEdges, boundaries, lines, quality, warnings } = summarizeMesh(
    meshIn(file, zone),
  )
  const openLines = lines.filter(({ isWall }) => !isWall)
  if (json) {
    const edgesByName = (groups: typeof boundaries): object =>
      Object.fromEntries(groups.map(({ name, edges }) => [name, edges]))
    return printJson({
      format,
      triangles: cells,
      vertices,
      area: size,
      boundaryEdges,
      boundaries: edgesByName(boundaries),
      lines: openLines.length > 0 ? edgesByName(openLines) : undefined,
      smallestAngle: quality?.smallestAngle,
      warnings,
    })
  }
  printTable([
    ['Format', format],
    ['Triangles', formatCount(cells)],
    ['Vertices', formatCount(vertices)],
    ['Area', formatNumber(size, 8)],
    ['Extent', `${formatPlace(box.min)} to ${formatPlace(box.max)}`],
    ...(quality ? [['Minimum angle', `${formatNumber(quality.smallestAngle, 3)}°`]] : []),
    ['Boundary', countOf(boundaryEdges, 'edge')],
    ...boundaries.map(({ name, edges }) => ['', `${name}: ${countOf(edges, 'edge')}`]),
    ...openLines.map(({ name, edges }, i) => [i === 0 ? 'Lines inside' : '', `${name}: ${countOf(edges, 'edge')}`]),
    ...warnings.map((warning) => ['Note', warning]),
  ])
}
