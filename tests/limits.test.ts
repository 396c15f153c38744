import { readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { compileFormula } from '../src/case/formula'
import { parseJson } from '../src/case/parse'
import { readCgns } from '../src/formats/cgns'
import { readMesh } from '../src/formats/read-mesh'
import { readTable } from '../src/formats/table'
import { Run } from '../src/run'
import { estimateRun } from '../src/run/estimate'
import { CaseFile } from '../src/storage/case-file'
import { readMeshFile } from '../src/storage/mesh-file'
import { hdf5Of, plate, treeOf } from './cgns-support'
import { folderWith, gridOf, plot3dText } from './mesh-support'
import { gas, setUp, square, temporaryFolder } from './support'

const REST = { initial: [gas(1, 0, 0, 1)] }

function emptyFile(start, bytes) {
  const path = join(temporaryFolder(), 'large')
  writeFileSync(path, start)
  truncateSync(path, bytes)
  return path
}

function vtu(counts, unpacked) {
  const header = Buffer.from(Uint32Array.of(1, unpacked, 0, 4, 0).buffer).toString('base64')
  const points = `<Points><DataArray type="UInt8" format="binary">${header}</DataArray></Points>`
  const piece = `<UnstructuredGrid><Piece ${counts}>${points}</Piece></UnstructuredGrid>`
  return Buffer.from(`<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor">${piece}</VTKFile>`)
}

const readFrom = (files) => readMeshFile(folderWith(files)(Object.keys(files)[0]))

/** Chunks that were never written take no room. */
function addVastArray(file) {
  const array = file.get('Base').create_group('array')
  array.create_attribute('label', 'DataArray_t')
  array.create_dataset({ name: ' data', data: new Float64Array(1), maxshape: [null], chunks: [1024] }).resize([2 ** 28])
}

test.each([
  ['a mesh file', () => readMeshFile(emptyFile('$MeshFormat', 2 ** 30 + 1)), /larger than the 1 GB/],
  ['a case file', () => CaseFile.read(emptyFile('{', 2 ** 24 + 1)), /larger than the 16 MB/],
  ['cells in a header', () => readMeshFile(emptyFile('NDIME= 2\nNELEM= 5000000\n', 3e7)), /4,000,000 triangles/],
  [
    'cells after the nodes',
    () =>
      readMeshFile(
        emptyFile('$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\nunread\n$Elements\n1 5000000 1 5000000\n', 5e7),
      ),
    /4,000,000 triangles/,
  ],
  ['cells in a VTU', () => readMesh(vtu('NumberOfPoints="3" NumberOfCells="5000000"', 9)), /4,000,000 triangles/],
  ['an unpacked array', () => readMesh(vtu('NumberOfPoints="3" NumberOfCells="1"', 4e7)), /unpacks to more/],
  // Each member of a gzip file unpacks after the one before.
  [
    'an unpacked file',
    () => readFrom({ 'a.gz': Buffer.concat(new Array(65).fill(gzipSync(Buffer.alloc(2 ** 24)))) }),
    /unpacks to more than the 1 GB/,
  ],
  [
    'an unpacked CGNS file',
    () => readFrom({ 'a.cgns': hdf5Of(treeOf(), addVastArray) }),
    /unpacks to more than the 1 GB/,
  ],
  ['included files', () => readFrom({ 'a.inp': '*Include, input=b\n'.repeat(1000), b: '' }), /1,000 files/],
  ['blocks', () => readFrom({ a: plot3dText(new Array(1001).fill(gridOf([2, 2], (i, j) => [i, j]))) }), /1,000 blocks/],
  ['zones', () => readFrom({ a: 'NDIME= 2\nNELEM= 0\nNPOIN= 0\n'.repeat(1001) }), /1,000 zones/],
  [
    'CGNS’s zones',
    () => readCgns(undefined, { readTree: () => treeOf(new Array(1001).fill(plate([]))) }, 1),
    /1,000 zones/,
  ],
  ['repeated numbers', () => readFrom({ a: '9000 9000\n162000000*0.5\n' }), /12,000,000 nodes/],
  ['cells in a case', () => setUp({ ...REST, mesh: square(4_000_001) }), /from 1 to 4,000,000/],
  ['refinement', () => setUp({ ...REST, mesh: { ...square(20_000), refine: 4 } }), /the maximum is 4,000,000/],
  ['frames', () => setUp({ ...REST, mesh: square(2), time: { end: 1, frames: 10_001 } }), /from 1 to 10,000/],
  ['a formula’s length', () => compileFormula(`1${' '.repeat(10_000)}`, []), /10,000 characters/],
  ['a formula’s nesting', () => compileFormula(`${'abs('.repeat(501)}1${')'.repeat(501)}`, []), /500 deep/],
  ['a case’s nesting', () => parseJson('['.repeat(1e6)), /32 deep/],
  ['reference data', () => readTable(Buffer.from('1,2\n'.repeat(100_001))), /200,000 values/],
])('past the limit on %s, the refusal names it', (_, work, message) => expect(work).toThrow(message))

test.each(['K1T0', 'K2T1'])('the disk that a %s run takes is estimated within a fifth', (name) => {
  const [prepared, folder] = [
    setUp({ ...REST, mesh: square(5000), scheme: { name }, time: { end: 1e-3, frames: 10 } }),
    temporaryFolder(),
  ]
  const { disk, shortage } = estimateRun(prepared.spec, prepared.problem.mesh, folder)
  Run.start(prepared, folder).advance(Infinity)
  const files = readdirSync(folder, { recursive: true }).map((file) => statSync(join(folder, file)))
  expect(Math.abs(disk / files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0) - 1)).toBeLessThan(0.2)
  expect(shortage).toBeUndefined()
})
