// Abaqus's .inp. Boundaries are its element-based surfaces, and its sets of line elements.
import { quote } from '../../base/wording'
import { checkBlockCount, MeshDraft } from '../../mesh/draft'
import type { MeshFolder } from '../folder'
import { BlockReader } from './blocks'
import { addInstances, type Instance, INSTANCE_STRIDE, type Members, Part } from './parts'
import { COORDINATES, IN_PLACE, instancePlacement, localSystem } from './placement'

/** These make or move nodes and elements by rules of their own. */
const GENERATING = /^(ngen|nfill|ncopy|nmap|elgen|elcopy|import|symmetricmodelgeneration)$/
/** These bear on the mesh, but it is whole without them. */
const UNUSED = /^(equation|mpc|imperfection|modelchange|contactpair|embeddedelement)$/

/** By the number of nodes. */
const SOLID_CORNERS: Record<number, number> = { 6: 6, 15: 6, 8: 8, 20: 8, 27: 8 }

export function looksLikeAbaqus(head: string): boolean {
  return /^\s*\*(heading|node|part|element|include)\b/im.test(head) && !/^\s*\*keyword/im.test(head)
}

export function readAbaqus(bytes: Uint8Array, folder: MeshFolder): MeshDraft {
  return new AbaqusReader(new BlockReader(bytes, folder)).read()
}

class AbaqusReader {
  private readonly draft = new MeshDraft('abaqus')
  private readonly model = new Part()
  private readonly parts = new Map<string, Part>()
  private readonly instances = new Map<string, Instance>()
  private readonly ties = new Set<string>()
  private readonly notes = new Set<string>()
  private part = this.model
  /** It holds until the next one, or the end of the part. */
  private system = IN_PLACE

  constructor(private readonly blocks: BlockReader) {}

  read(): MeshDraft {
    const { blocks, model, draft } = this
    while (blocks.nextBlock()) this.readBlock()
    if (this.part !== model) blocks.scanner.failCutShort('the end of its last part')

    // A file without an assembly uses each part once, where it is.
    const loose = (part: Part, i: number): Instance => ({ part, offset: i * INSTANCE_STRIDE, place: IN_PLACE })
    const placed = this.instances.size > 0 ? [...this.instances.values()] : [...this.parts.values()].map(loose)
    checkBlockCount(placed.length, 'blocks')
    for (const [name, part] of this.parts) {
      if (part.nodes.length > 0 && !placed.some((instance) => instance.part === part))
        this.notes.add(`Left out the part ${quote(name)}, which has no instance.`)
    }
    addInstances(draft, [...placed, loose(model, placed.length)], this.ties)
    for (const note of this.notes) draft.notes.push(note)
    return draft
  }

  private readBlock(): void {
    const { blocks } = this
    const { keyword, parameters, scanner } = blocks
    if (GENERATING.test(keyword)) {
      scanner.fail(
        `*${keyword} leaves the mesh to be generated`,
        'write the input file from Abaqus/CAE, which lists it in full',
      )
    }
    if (parameters.has('input') && /^(node|element)$/.test(keyword)) blocks.include(blocks.required('input'))
    if (/^(end)?(part|instance)$/.test(keyword)) this.system = IN_PLACE
    if (keyword === 'part') this.parts.set(blocks.required('name').toLowerCase(), (this.part = new Part()))
    else if (keyword === 'endpart' || keyword === 'endinstance') this.part = this.model
    else if (keyword === 'instance') this.readInstance()
    else if (keyword === 'system') this.system = localSystem(this.readLines())
    else if (keyword === 'node') this.readNodes()
    else if (keyword === 'element') this.readElements()
    else if (keyword === 'nset' || keyword === 'elset') this.readSet(keyword)
    else if (keyword === 'surface') this.readSurface()
    else if (keyword === 'tie') this.readTie()
    else if (UNUSED.test(keyword)) this.notes.add(`The file’s *${keyword} is not used.`)
  }

  private readLines(): number[][] {
    const lines: number[][] = []
    while (this.blocks.hasData()) lines.push(this.blocks.reals('a coordinate'))
    return lines
  }

  /** Tied surfaces are one body, so gas passes between them. */
  private readTie(): void {
    while (this.blocks.hasData())
      for (const name of this.blocks.entries())
        for (const each of [name, name.replace(/.*\./, '')]) this.ties.add(each.toLowerCase())
  }

  private readInstance(): void {
    const { blocks } = this
    const name = blocks.required('part')
    const known = this.parts.get(name.toLowerCase()) ?? blocks.scanner.fail(`there is no part ${quote(name)}`)
    const place = instancePlacement(this.readLines())
    // An independent instance has its mesh here, and not in its part.
    const part = known.nodes.length > 0 ? known : new Part()
    this.instances.set(blocks.required('name').toLowerCase(), {
      part,
      offset: this.instances.size * INSTANCE_STRIDE,
      place,
    })
    this.part = part
  }

  private readNodes(): void {
    const { blocks, part } = this
    const members = this.membersOf('nset')
    const cartesian =
      COORDINATES.get((blocks.parameters.get('system') ?? 'r').toLowerCase()) ??
      blocks.scanner.fail('the nodes’ system is not R, C or S')
    while (blocks.hasData()) {
      const label = blocks.label('a node number')
      const [x, y] = [blocks.real('a coordinate'), blocks.real('a coordinate')]
      part.nodes.push(
        label,
        ...this.system(cartesian([x, y, blocks.scanner.hasMore() ? blocks.real('a coordinate') : 0])),
      )
      members.push({ label })
      blocks.scanner.skipLine()
    }
  }

  private readElements(): void {
    const { blocks, part } = this
    const type = blocks.required('type').toUpperCase()
    if (/^(MASS|ROTARYI|SPRING|DASHPOT|CONN)/.test(type))
      return void this.notes.add(`Left out the elements of type ${quote(type)}, which are neither lines nor cells.`)
    const solid = Number(/^(?:D?C3D|DCC3D|AC3D|COH3D|EC3D|FC3D|SC)(\d+)/.exec(type)?.[1])
    if (solid && !SOLID_CORNERS[solid]) blocks.scanner.failVolume()
    const [nodeCount, corners] = solid
      ? [solid, SOLID_CORNERS[solid]]
      : (shapeOf(type) ?? blocks.scanner.fail(`element type ${quote(type)} is not a line, a triangle or a quadrangle`))
    const members = this.membersOf('elset')
    while (blocks.hasData()) {
      const label = blocks.label('an element number')
      if (part.elements.has(label)) blocks.scanner.fail(`element ${label} is defined twice`)
      const nodes: number[] = []
      while (nodes.length < nodeCount) nodes.push(blocks.label('a node number'))
      part.addElement(label, nodes, corners)
      members.push({ label })
      blocks.scanner.skipLine()
    }
  }

  /** The list behind the set that the block names, or one that goes nowhere if it names none. */
  private membersOf(kind: 'nset' | 'elset', name = this.blocks.parameters.get(kind)): Members {
    if (!name) return []
    const set = this.part.sets[kind].get(name.toLowerCase()) ?? { name, members: [] }
    this.part.sets[kind].set(name.toLowerCase(), set)
    return set.members
  }

  private readSet(kind: 'nset' | 'elset'): void {
    const { blocks } = this
    const members = this.membersOf(kind)
    const instance = this.instances.get(blocks.parameters.get('instance')?.toLowerCase() ?? '')
    while (blocks.hasData()) {
      const entries = blocks.entries()
      if (!blocks.parameters.has('generate'))
        for (const entry of entries) for (const member of this.resolve(kind, entry, instance)) members.push(member)
      else {
        const [first, last, stride = 1] = entries.map(Number)
        if (!(stride >= 1 && (last - first) / stride < blocks.scanner.bytes.length))
          blocks.scanner.fail('this range of labels is not valid')
        for (let label = first; label <= last; label += stride) members.push({ instance, label })
      }
    }
  }

  /** A label or a set's name, either perhaps after its instance's name and a dot. */
  private resolve(kind: 'nset' | 'elset', entry: string, instance?: Instance, part = this.part): Members {
    const [, prefix, rest] = /^(.*)\.([^.]*)$/.exec(entry) ?? []
    const owner = this.instances.get(prefix?.toLowerCase())
    if (owner) return this.resolve(kind, rest, owner)
    if (/^\d+$/.test(entry)) return [{ instance, label: Number(entry) }]
    const set = (instance?.part ?? part).sets[kind].get(entry.toLowerCase())
    if (!set && kind === 'elset')
      this.notes.add(`The file refers to the set ${quote(entry)}, which it has not defined.`)
    return set?.members.map((member) => ({ instance, ...member })) ?? []
  }

  private readSurface(): void {
    const { blocks, part } = this
    const [name, type] = [blocks.required('name'), (blocks.parameters.get('type') ?? 'element').toLowerCase()]
    if (type !== 'node' && (type !== 'element' || blocks.parameters.has('combine')))
      return void this.notes.add(`Left out the surface ${quote(name)}, which is not made of elements’ sides.`)
    while (blocks.hasData()) {
      const [entry = '', face = ''] = blocks.entries()
      if (type === 'element')
        part.surfaces.push({ name, members: () => this.resolve('elset', entry, undefined, part), face })
      else for (const member of this.resolve('nset', entry)) this.membersOf('nset', name).push(member)
    }
  }
}

/** An element type's nodes and corners. */
function shapeOf(type: string): [number, number] | undefined {
  const line =
    /^(?:T[23]D|R2D|RAX|DC1D|AC1D)([23])/.exec(type)?.[1] ??
    { 1: '2', 2: '3', 3: '2' }[/^B[23]([123])/.exec(type)?.[1] ?? '']
  if (line) return [Number(line), 2]
  const nodes = Number(
    /^(?:CPS|CPEG?|CG?AX|DCC?2D|DCC?AX|AC2D|ACAX|(?:SF)?M3D|R3D|STRI|DS|S|2D)([34689])/.exec(type)?.[1],
  )
  return nodes ? [nodes, nodes === 3 || nodes === 6 ? 3 : 4] : undefined
}
