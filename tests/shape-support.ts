import { distanceBetween, nextCorner, vertexPoint } from '../src/mesh/mesh'

const sidesOf = (mesh, name) => [...mesh.boundaries.find((boundary) => boundary.name === name).sides]

export const nodesOn = (mesh, name) => sidesOf(mesh, name).map((side) => vertexPoint(mesh, mesh.cells[side]))

export const edgesOf = (mesh, name) =>
  sidesOf(mesh, name).map((side) => distanceBetween(mesh.points, mesh.cells[side], mesh.cells[nextCorner(side)]))

export const lengthOf = (mesh, name) => edgesOf(mesh, name).reduce((a, b) => a + b)

export const largest = (values) => Math.max(...values.map(Math.abs))

/** Points from their x and y in turn. */
export const corners = (...numbers) => numbers.flatMap((x, i) => (i % 2 === 0 ? [[x, numbers[i + 1]]] : []))

/** In millimetres: a throat of radius 10 between two ends of radius 14. */
export const NOZZLE = {
  polygon: [
    [0, 0],
    [80, 0],
    [80, 14],
    [0, 14],
  ],
  names: ['axis', 'outlet', 'wall', 'inlet'],
  sides: { 3: { y: '10 + 4*((x - 40)/40)^2' } },
}
