import type { GmshContents } from './contents'

export function version4Sections(contents: GmshContents): Record<string, () => void> {
  const { scanner, values, groupsOfCurve } = contents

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
        for (let k = 0; k < (dimension === 0 ? 3 : 6); k++) skipBound()
        const groups = readTags('physical groups')
        if (dimension > 0) readTags('bounding entities')
        if (dimension === 1 && parentDimension === 1) groupsOfCurve.set(entity, groups)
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
    what: string,
    read: (dimension: number, entity: number, kind: number, count: number) => void,
  ): void {
    values.startRecord()
    const blocks = readCount('blocks')
    readCount(what)
    values.size('the least label')
    values.size('the greatest label')
    for (let block = 0; block < blocks; block++) {
      values.startRecord()
      read(values.integer('a dimension'), values.integer('an entity number'), values.integer('a type'), readCount(what))
    }
  }

  function readNodeBlock(dimension: number, _entity: number, parametric: number, count: number): void {
    const labels = Array.from({ length: count }, () => {
      values.startRecord()
      return values.size('a node number')
    })
    values.endRecord()
    for (const label of labels) {
      values.startRecord()
      contents.readPosition(label)
      for (let i = 0; parametric && i < dimension; i++) values.real('a parameter')
      values.endRecord()
    }
  }

  function readElementBlock(dimension: number, entity: number, type: number, count: number): void {
    const elementType = contents.elementType(type)
    const groups = (dimension === 1 && groupsOfCurve.get(entity)) || []
    for (let i = 0; i < count; i++) {
      values.startRecord()
      contents.readElement(values.size('an element number'), elementType, groups, 'size')
    }
  }

  /** Only which curves are linked is kept. Their edges are matched again, by translation, if a case wants that. */
  function readPeriodicLinks(): void {
    values.startRecord()
    for (let left = readCount('periodic links'); left > 0; left--) {
      values.startRecord()
      const [dimension, ...entities] = ['a dimension', 'an entity number', 'an entity number'].map(values.integer)
      if (dimension === 1) contents.periodicCurves.push(entities)
      values.startRecord()
      for (let i = readCount('coefficients'); i > 0; i--) values.real('a coefficient')
      values.startRecord()
      for (let i = 2 * readCount('linked nodes'); i > 0; i--) {
        values.startRecord()
        values.size('a node number')
      }
    }
  }

  return {
    periodic: readPeriodicLinks,
    entities: () => readEntities(false),
    partitionedentities: readPartitionedEntities,
    nodes: () => readBlocks('nodes', readNodeBlock),
    elements: () => readBlocks('elements', readElementBlock),
  }
}
