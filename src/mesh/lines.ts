// Tagged lines inside a mesh. Gas passes through them, until `cut.ts` makes them walls.
import { countOf, quote } from '../base/wording'
import type { Boundary, Mesh } from './mesh'

/** Empty lines are left out, and so is the key if none remain. */
export function withLines({ lines: _, ...mesh }: Mesh, lines: Boundary[] = []): Mesh {
  const kept = lines.filter(({ sides }) => sides.length > 0)
  return kept.length > 0 ? { ...mesh, lines: kept } : mesh
}

/** Each line joins the boundary of its name, or else follows the boundaries. */
export function joinGroups(boundaries: Boundary[], lines: Boundary[] = []): Boundary[] {
  const byName = new Map(boundaries.map((boundary) => [boundary.name, boundary]))
  for (const line of lines) {
    const twin = byName.get(line.name)
    byName.set(line.name, twin ? { ...twin, sides: Int32Array.from([...twin.sides, ...line.sides]) } : line)
  }
  return [...byName.values()]
}

export function notesOnLines({ lines = [] }: Mesh): string[] {
  return lines.map(
    ({ name, sides }) =>
      `${quote(name)} has ${countOf(sides.length, 'edge')} inside the mesh, where gas passes freely. ` +
      `For a wall there, give ${quote(name)} the type "wall" in the case’s boundaries.`,
  )
}
