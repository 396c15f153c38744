import { cellMeans, type Solution } from './solution'

/** CSV with a row for each cell, line by line. JavaScript prints the shortest digits that read back to the same double. */
export function* cellTable(solution: Solution): Generator<string> {
  const { dimension } = solution.space.mesh
  yield dimension === 1 ? 'x,size,density,velocity_x,pressure\n' : 'x,y,size,density,velocity_x,velocity_y,pressure\n'
  for (const { centroid, size, density, velocityX, velocityY, pressure } of cellMeans(solution)) {
    const velocity = dimension === 1 ? [velocityX] : [velocityX, velocityY]
    yield `${[...centroid, size, density, ...velocity, pressure].join(',')}\n`
  }
}
