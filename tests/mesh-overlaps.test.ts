import clipping from 'polygon-clipping'
import { describe, expect, test } from 'vitest'
import { attempt } from '../src/base/errors'
import { MeshDraft } from '../src/mesh/draft'
import { repairedMesh } from '../src/mesh/repair'
import { describeMesh } from './mesh-support'
import { random } from './support'

/** Each patch is a grid with nodes of its own. If it has a name, its whole outline is tagged. */
function patches(...list) {
  const draft = new MeshDraft('test')
  for (const { at, columns = 3, rows = 2, name } of list) {
    const first = draft.nodeLabels.length
    const node = (i, j) => first + i + (columns + 1) * j
    for (let j = 0; j <= rows; j++)
      for (let i = 0; i <= columns; i++) draft.addNode(node(i, j), ...at(i / columns, j / rows), 0)
    for (let j = 0; j < rows; j++)
      for (let i = 0; i < columns; i++)
        draft.addCell(draft.cellLabels.length + 1, node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1))
    for (let i = 0; name && i < columns; i++)
      for (const j of [0, rows]) draft.addEdges({ name }, [node(i, j), node(i + 1, j)])
    for (let j = 0; name && j < rows; j++)
      for (const i of [0, columns]) draft.addEdges({ name }, [node(i, j), node(i, j + 1)])
  }
  return describeMesh(repairedMesh(draft))
}

const box =
  (left, bottom, width = 1, height = 1) =>
  (s, t) => [left + width * s, bottom + height * t]
const arc = (inner, outer, turns) => (s, t) =>
  [Math.cos, Math.sin].map((f) => (inner + (outer - inner) * t) * f(2 * Math.PI * turns * s))

describe.each([undefined, 'wall'])('with outlines named %s', (name) => {
  test.each([
    ['one inside a cell of the other', box(0.1, 0.1, 0.05, 0.05)],
    ['one on the other', box(0, 0)],
    ['a corner that pokes in', box(0.999, 0.999)],
    ['a strip of a whole cell', box(2 / 3, 0)],
    ['a strip of a thousandth', box(0.999, 0)],
    ['a bar across', box(-1, 0.41, 5, 0.01)],
  ])('%s is an overlap', (_, at) => {
    expect(() => patches({ at: box(0, 0), name }, { at, name })).toThrow(/cells \d+ and \d+ overlap at \(/)
  })

  test('so is a ring that goes round more than once', () => {
    expect(() => patches({ at: arc(1, 2, 1.1), columns: 40, name })).toThrow(/overlap/)
  })

  test('an island in a hole is not, nor are corners that touch', () => {
    expect(patches({ at: arc(2, 3, 0.999), columns: 40, name }, { at: box(0, 0), name }).cells).toBe(172)
    expect(patches({ at: box(0, 0), name }, { at: box(1, 1), name }).area).toBe(2)
  })
})

test('the two faces of a curved thin wall may have different nodes', () => {
  const [inner, outer] = [
    { at: arc(1, 2, 0.5), columns: 50 },
    { at: arc(2, 3, 0.5), columns: 7 },
  ]
  expect(patches({ ...inner, name: 'in' }, { ...outer, name: 'out' }).edges).toEqual({ in: 104, out: 18 })
})

test('seeded scatters of patches are refused just when clipping finds that two overlap', () => {
  const next = random(77)
  const verdicts = Array.from({ length: 300 }, () => {
    const list = Array.from({ length: 4 }, () => {
      const [x, y, width, height, turn] = [
        6 * next(),
        6 * next(),
        0.1 + 3 * next() ** 2,
        0.1 + 3 * next() ** 2,
        7 * next(),
      ]
      const [cos, sin] = [Math.cos(turn), Math.sin(turn)]
      return { at: (s, t) => [x + cos * width * s - sin * height * t, y + sin * width * s + cos * height * t] }
    })
    const rings = list.map(({ at }) => [[at(0, 0), at(1, 0), at(1, 1), at(0, 1)]])
    const overlaps = rings.some((a, i) => rings.slice(0, i).some((b) => clipping.intersection(a, b).length > 0))
    expect(/overlap/.test(attempt(() => patches(...list)).fault?.message)).toBe(overlaps)
    return overlaps
  })
  expect(
    Math.min(...[true, false].map((verdict) => verdicts.filter((each) => each === verdict).length)),
  ).toBeGreaterThan(50)
})

describe('a seam', () => {
  const turned = (at, shift) => (s, t) => {
    const [x, y] = at(s, t)
    return [shift + 0.8 * x - 0.6 * y, shift + 0.6 * x + 0.8 * y]
  }
  const rounded = (at, round) => (s, t) => at(s, t).map(round)

  test.each(
    [0, 2.3, 100, -1000].flatMap((shift) => [
      [shift, 'single precision', Math.fround],
      [shift, 'seven digits', (x) => Number(x.toPrecision(7))],
    ]),
  )('at %d with one side in %s is welded', (shift, _, round) => {
    const [left, right] = [box(0, 0), box(1, 0)].map((at) => turned(at, shift))
    const { vertices, edges } = patches({ at: left, rows: 30 }, { at: rounded(right, round), rows: 30 })
    expect({ vertices, edges }).toEqual({ vertices: 7 * 31, edges: { untagged: 72 } })
  })

  test('in single precision is refused if its nodes do not match', () => {
    const [left, right] = [box(0, 0), box(1, 0)].map((at) => turned(at, 100))
    expect(() => patches({ at: left, rows: 30 }, { at: rounded(right, Math.fround), rows: 60 })).toThrow(/hanging node/)
  })

  test('that is wider than rounding stays open, and is pointed out', () => {
    const { edges, notes } = patches({ at: box(0, 0) }, { at: box(1.00001, 0) })
    expect(edges).toEqual({ untagged: 20 })
    expect(notes).toMatch(/at \(1, 0(\.5)?\) are only 1e-5 apart/)
  })
})
