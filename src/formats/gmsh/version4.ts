import type { GmshContents } from './contents'

/** Version 4.0 is the `early` one. It has the same sections, with some values in other places. */
export function version4Sections(contents: GmshContents, early: boolean): Record<string, () => void> {
  const { scanner, values, groupsOfEntity } = contents
  const labelKind = early ? 'integer' : 'size'

  function readCount(what: string): number {
    return scanner.checkCount(values.size(`the number of ${what}`), what, 2)
  }

  function readTags(what: string): number[] {
    return Array.from({ length: readCount(what) }, () => values.integer('a tag'))
  }

  function readEntities(partitioned: boolean): void {
    values.startRecord()
    const counts = ['points', 'curves', 'surfaces', 'volumes'].map(readCount)
    counts.forEach((count, dimension) => {
      for (let i = 0; i < count; i++) {
        values.startRecord()
        const entity = values.integer('an entity number')
        // A curve between two partitions descends from a surface, and carries that surface's groups.
        const parentDimension = partitioned ? readParentDimension() : dimension
        for (let k = 0; k < (dimension === 0 && !early ? 3 : 6); k++) skipBound()
        const groups = readTags('physical groups')
        if (dimension > 0) readTags('bounding entities')
        if (dimension === parentDimension) groupsOfEntity[dimension].set(entity, groups)
      }
    })
  }

  /** An empty entity's bounding box may be written as a number that overflows. */
  function skipBound(): void {
    if (values.binary) values.real('a bounding box')
    else scanner.word('a bounding box')
  }

  function readParentDimension(): number {
    const dimension = values.integer('a dimension')
    values.integer('an entity number')
    readTags('partitions')
    return dimension
  }

  function readPartitionedEntities(): void {
    values.startRecord()
    values.size('the number of partitions')
    values.startRecord()
    for (let left = 2 * readCount('ghost entities'); left > 0; left--) {
      values.startRecord()
      values.integer('a ghost entity')
    }
    readEntities(true)
  }

  /** Nodes and elements both come in blocks, one for each entity. `kind` is the third number of a block's header. */
  function readBlocks(
    what: 'nodes' | 'elements',
    read: (dimension: number, entity: number, kind: number, count: number) => void,
  ): void {
    values.startRecord()
    const blocks = readCount('blocks')
    contents.draft.expect(readCount(what), what)
    if (!early) for (const bound of ['the least label', 'the greatest label']) values.size(bound)
    for (let block = 0; block < blocks; block++) {
      values.startRecord()
      const [first, second, kind] = ['a dimension', 'an entity number', 'a type'].map(values.integer)
      read(early ? second : first, early ? first : second, kind, readCount(what))
    }
  }

  function readNodeBlock(dimension: number, _entity: number, parametric: number, count: number): void {
    function readLabel(): number {
      values.startRecord()
      return values[labelKind]('a node number')
    }
    const labels = early ? [] : Array.from({ length: count }, readLabel)
    values.endRecord()
    for (let node = 0; node < count; node++) {
      values.startRecord()
      contents.readPosition(early ? readLabel() : labels[node])
      for (let i = 0; parametric && i < dimension; i++) values.real('a parameter')
      values.endRecord()
    }
  }

  function readElementBlock(dimension: number, entity: number, type: number, count: number): void {
    const elementType = contents.elementType(type)
    const groups = groupsOfEntity[dimension]?.get(entity) ?? []
    for (let i = 0; i < count; i++) {
      values.startRecord()
      contents.readElement(values[labelKind]('an element number'), elementType, groups, labelKind)
    }
  }

  /** Only which entities are linked is kept. Their edges are matched again, by translation, if a case wants that. */
  function readPeriodicLinks(): void {
    values.startRecord()
    for (let left = values[labelKind]('the number of periodic links'); left > 0; left--) {
      values.startRecord()
      const [dimension, copy, original] = ['a dimension', 'an entity number', 'an entity number'].map(values.integer)
      contents.periodicLinks.push([dimension, copy, original])
      values.startRecord()
      for (let i = countCoefficients(); i > 0; i--) values.real('a coefficient')
      values.startRecord()
      for (let i = 2 * readCount('linked nodes'); i > 0; i--) {
        values.startRecord()
        values[labelKind]('a node number')
      }
    }
  }

  /** Version 4.0 marks a transformation by a word, or in binary by a count of -1. */
  function countCoefficients(): number {
    if (!early) return readCount('coefficients')
    const { position } = scanner
    if (values.binary ? values.size('a count') >= 2 ** 32 - 1 : /^affine$/i.test(scanner.word('a count'))) return 16
    scanner.position = position
    return 0
  }

  return {
    periodic: readPeriodicLinks,
    entities: () => readEntities(false),
    partitionedentities: readPartitionedEntities,
    nodes: () => readBlocks('nodes', readNodeBlock),
    elements: () => readBlocks('elements', readElementBlock),
  }
}
