import { List, zeros } from '../../../assembly/heap'
import { cell } from './cell'
import { changed } from './gathering'
import { ENERGY, fresh } from './grid'

/** A cell, or a pool of cells, gives up at most this part of its internal energy. */
const MOST_GIVEN = 0.5
const MOST_RINGS = 3

/** Gives each changed cell the internal energy that it is owed. False if some debt is more than three rings can pay. */
export function payEnergy(): bool {
  const waiting = zeros<i32>(changed.count)
  let count = 0
  for (let k = 0; k < changed.count; k++)
    if (!pay(changed.cells.from(k), 1, changed.motions[3 * k + 2])) waiting[count++] = k
  if (count > 0) pool.prepare()
  for (let i = 0; i < count; i++) if (!pool.pays(waiting[i])) return false
  return true
}

/** Scales the cells' energies alike, if they can bear it. */
function pay(cells: List<i32>, count: i32, owed: f64): bool {
  let held = 0.0
  for (let k = 0; k < count; k++) {
    cell.goTo(fresh, cells[k])
    held += cell.integral(ENERGY)
  }
  if (!(owed >= -MOST_GIVEN * held)) return false
  for (let k = 0; k < count; k++) {
    const energy = fresh.values(ENERGY, cells[k])
    for (let i = 0; i < 3; i++) energy[i] += (owed / held) * energy[i]
  }
  return true
}

@final
@unmanaged
class Pool {
  /** The corners at each vertex, as a chain: 1 more than the first, and than each one's next. */
  firstCorner: List<i32>
  nextCorner: List<i32>
  /** By cell: 1 more than the last debtor to have taken it in. */
  marks: List<i32>
  members: List<i32>

  prepare(): void {
    this.firstCorner = zeros<i32>(fresh.nodeCount)
    this.nextCorner = zeros<i32>(3 * fresh.cellCount)
    this.marks = zeros<i32>(fresh.cellCount)
    this.members = zeros<i32>(fresh.cellCount)
    for (let corner = 0; corner < 3 * fresh.cellCount; corner++) {
      const vertex = fresh.nodes[6 * (corner / 3) + (corner % 3)]
      this.nextCorner[corner] = this.firstCorner[vertex]
      this.firstCorner[vertex] = corner + 1
    }
  }

  /** Takes in ring after ring of vertex neighbours around the `k`th changed cell, until they can pay its debt together. */
  pays(k: i32): bool {
    let count = 1
    this.members[0] = changed.cells[k]
    this.marks[changed.cells[k]] = k + 1
    for (let ring = 0, next = 0; ring < MOST_RINGS; ring++) {
      for (const end = count; next < end; next++) {
        for (let i = 0; i < 3; i++) {
          const vertex = fresh.nodes[6 * this.members[next] + i]
          for (let corner = this.firstCorner[vertex]; corner > 0; corner = this.nextCorner[corner - 1]) {
            const other = (corner - 1) / 3
            if (this.marks[other] != k + 1) this.members[count++] = other
            this.marks[other] = k + 1
          }
        }
      }
      if (pay(this.members, count, changed.motions[3 * k + 2])) return true
    }
    return false
  }
}

const pool = changetype<Pool>(memory.data(offsetof<Pool>()))
