import { entryOf } from '../../base/groups'
import type { GmshContents } from './contents'

export function version2Sections(contents: GmshContents): Record<string, () => void> {
  const { scanner, values } = contents

  /** Counts are text even in a binary file. */
  function readCount(what: string): number {
    scanner.seek()
    const count = scanner.count(what, 8)
    scanner.enterNextLine()
    if (what === 'nodes' || what === 'elements') contents.draft.expect(count, what)
    return count
  }

  function readNodes(parametric: boolean): void {
    for (let left = readCount('nodes'); left > 0; left--) {
      values.startRecord()
      contents.readPosition(values.integer('a node number'))
      if (parametric) {
        const dimension = values.integer('a dimension')
        values.integer('an entity number')
        for (let i = 0; i < dimension % 3; i++) values.real('a parameter')
      }
      values.endRecord()
    }
  }

  /** The first tag is the physical group; the rest are the entity and its partitions. */
  function readTaggedElement(label: number, type: number, tagCount: number): void {
    const elementType = contents.elementType(type)
    const group = tagCount > 0 ? values.integer('a tag') : 0
    const entity = tagCount > 1 ? values.integer('a tag') : 0
    for (let i = 2; i < tagCount; i++) values.integer('a tag')
    if (elementType.corners > 1 && elementType.corners <= 4) {
      const groups = entryOf(contents.groupsOfEntity[elementType.corners === 2 ? 1 : 2], entity)
      if (!groups.includes(group)) groups.push(group)
    }
    contents.readElement(label, elementType, [group], 'integer')
  }

  function readTextElements(): void {
    for (let left = readCount('elements'); left > 0; left--) {
      values.startRecord()
      readTaggedElement(
        values.integer('an element number'),
        values.integer('an element type'),
        values.integer('a tag count'),
      )
    }
  }

  function readBinaryElements(): void {
    for (let left = readCount('elements'); left > 0;) {
      const type = values.integer('an element type')
      const count = values.integer('an element count')
      const tagCount = values.integer('a tag count')
      if (count < 1 || count > left) scanner.fail('a block of elements does not fit the count in the header')
      for (let i = 0; i < count; i++) readTaggedElement(values.integer('an element number'), type, tagCount)
      left -= count
    }
  }

  /** This section is text in any file. Only which entities are linked is kept. */
  function readPeriodicLinks(): void {
    for (let left = readCount('periodic links'); left > 0; left--) {
      scanner.seek()
      const [dimension, copy, original] = ['a dimension', 'an entity number', 'an entity number'].map((what) =>
        scanner.integer(what),
      )
      contents.periodicLinks.push([dimension, copy, original])
      if (scanner.seek() && scanner.startsWith('Affine')) scanner.skipLine()
      scanner.seek()
      scanner.forEachLine(scanner.count('linked nodes', 4), () => scanner.integer('a node number'))
    }
  }

  return {
    periodic: readPeriodicLinks,
    nodes: () => readNodes(false),
    parametricnodes: () => readNodes(true),
    elements: values.binary ? readBinaryElements : readTextElements,
  }
}
