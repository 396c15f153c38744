// Abaqus's .inp. Boundaries are its element-based surfaces, and its sets of line elements.
import { quote } from '../../base/wording'
import { MeshDraft } from '../../mesh/draft'
import { BlockReader } from './blocks'
import { addInstance, type Instance, INSTANCE_STRIDE, type Members, Part } from './parts'

export function looksLikeAbaqus(head: string): boolean {
  return /^\s*\*(heading|node|part|element)\b/im.test(head)
}

export function readAbaqus(bytes: Uint8Array): MeshDraft {
  return new AbaqusReader(bytes).read()
}

class AbaqusReader {
  private readonly blocks: BlockReader
  private readonly model = new Part()
  private readonly parts = new Map<string, Part>()
  private readonly instances = new Map<string, Instance>()
  private part = this.model

  constructor(bytes: Uint8Array) {
    this.blocks = new BlockReader(bytes)
  }

  read(): MeshDraft {
    const { blocks, model } = this
    while (blocks.nextBlock()) this.readBlock()
    if (this.part !== model) blocks.scanner.failCutShort('the end of its last part')

    // A file without an assembly uses each part once, where it is.
    const loose = (part: Part, i: number): Instance => ({ part, offset: i * INSTANCE_STRIDE, placement: [] })
    const placed = this.instances.size > 0 ? [...this.instances.values()] : [...this.parts.values()].map(loose)
    const draft = new MeshDraft('abaqus')
    for (const instance of [...placed, loose(model, placed.length)]) addInstance(draft, instance)
    // Gmsh gives each curve a set of its own as well as its physical name.
    const named = draft.groups.filter(({ name }) => !/^Line\d+$/.test(name))
    if (named.length > 0) draft.groups.splice(0, Infinity, ...named)
    return draft
  }

  private readBlock(): void {
    const { blocks } = this
    const { keyword, parameters, scanner } = blocks
    if (
      keyword === 'include' ||
      (parameters.has('input') && /^(node|element)$/.test(keyword)) ||
      /^(ngen|nfill|ncopy|elgen|elcopy)$/.test(keyword)
    ) {
      scanner.fail(
        `*${keyword} leaves the mesh to be fetched or generated`,
        'write the input file from Abaqus/CAE, which lists it in full',
      )
    }
    if (keyword === 'part') this.parts.set(blocks.required('name').toLowerCase(), (this.part = new Part()))
    else if (keyword === 'endpart' || keyword === 'endinstance') this.part = this.model
    else if (keyword === 'instance') this.readInstance()
    else if (keyword === 'node') this.readNodes()
    else if (keyword === 'element') this.readElements()
    else if (keyword === 'nset' || keyword === 'elset') this.readSet(keyword)
    else if (keyword === 'surface' && (parameters.get('type') ?? 'element').toLowerCase() === 'element')
      this.readSurface()
  }

  private readInstance(): void {
    const { blocks } = this
    const name = blocks.required('part')
    const known = this.parts.get(name.toLowerCase()) ?? blocks.scanner.fail(`there is no part ${quote(name)}`)
    const placement: number[][] = []
    while (blocks.hasData()) placement.push(blocks.entries().map(Number))
    // An independent instance has its mesh here, and not in its part.
    const part = known.nodes.length > 0 ? known : new Part()
    this.instances.set(blocks.required('name').toLowerCase(), {
      part,
      offset: this.instances.size * INSTANCE_STRIDE,
      placement,
    })
    this.part = part
  }

  private readNodes(): void {
    const { blocks, part } = this
    const members = this.membersOf('nset')
    if ((blocks.parameters.get('system') ?? 'r').toLowerCase() !== 'r')
      blocks.scanner.fail('the nodes are not in Cartesian coordinates')
    while (blocks.hasData()) {
      const label = blocks.label('a node number')
      part.nodes.push(
        label,
        blocks.real('a coordinate'),
        blocks.real('a coordinate'),
        blocks.scanner.hasMore() ? blocks.real('a coordinate') : 0,
      )
      members.push({ label })
      blocks.scanner.skipLine()
    }
  }

  private readElements(): void {
    const { blocks, part } = this
    const type = blocks.required('type').toUpperCase()
    if (/^(D?C3D|DCC3D|AC3D|COH3D|EC3D|FC3D|SC\d)/.test(type)) blocks.scanner.failVolume()
    if (/^(MASS|ROTARYI|SPRING|DASHPOT|CONN)/.test(type)) return
    const [nodeCount, corners] =
      shapeOf(type) ?? blocks.scanner.fail(`element type ${quote(type)} is not a line, a triangle or a quadrangle`)
    const members = this.membersOf('elset')
    while (blocks.hasData()) {
      const label = blocks.label('an element number')
      if (part.elements.has(label)) blocks.scanner.fail(`element ${label} is defined twice`)
      part.elements.set(label, {
        corners,
        nodes: Array.from({ length: nodeCount }, () => blocks.label('a node number')),
      })
      members.push({ label })
      blocks.scanner.skipLine()
    }
  }

  /** The list behind the set that the block names, or one that goes nowhere if it names none. */
  private membersOf(kind: 'nset' | 'elset'): Members {
    const name = this.blocks.parameters.get(kind)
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
  private resolve(kind: 'nset' | 'elset', entry: string, instance?: Instance): Members {
    const [, prefix, rest] = /^(.*)\.([^.]*)$/.exec(entry) ?? []
    const owner = this.instances.get(prefix?.toLowerCase())
    if (owner) return this.resolve(kind, rest, owner)
    if (/^\d+$/.test(entry)) return [{ instance, label: Number(entry) }]
    const set = (instance?.part ?? this.part).sets[kind].get(entry.toLowerCase())
    return set?.members.map((member) => ({ instance, ...member })) ?? []
  }

  private readSurface(): void {
    const { blocks } = this
    const name = blocks.required('name')
    while (blocks.hasData()) {
      const [entry = '', face = ''] = blocks.entries()
      const number = /^[SE](\d)$/i.exec(face)?.[1]
      this.part.surfaces.push({
        name,
        members: this.resolve('elset', entry),
        face: number === undefined ? undefined : Number(number) - 1,
      })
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
