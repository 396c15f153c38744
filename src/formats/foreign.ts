// Formats that people do bring and Staggerflow does not read, and what to do about each.

const BY_GMSH = 'convert it with "gmsh FILE -0 -o mesh.msh"'
const BY_MESHIO = 'convert it with "meshio convert FILE mesh.vtu"'
const STL = `this is an STL file; if its triangles lie in one plane, ${BY_GMSH}`

/** By how the file starts. */
const FORMATS: [signature: RegExp, advice: string][] = [
  [/^version https:\/\/git-lfs/, 'this is only a Git LFS pointer; fetch the mesh with "git lfs pull"'],
  [
    /^.{4}ADF Database Version/s,
    'this is CGNS in the old ADF form; convert it to HDF5 with "cgnsconvert -h FILE mesh.cgns"',
  ],
  // eslint-disable-next-line no-control-regex -- These signatures are bytes.
  [/^(\x1f|PK|BZh\d|.7zXZ|7z¼|\(µ\/ý|Rar!)|^.{257}ustar/s, 'this is an archive; unpack it first'],
  [/^#!TDV/, 'this is Tecplot’s binary form; open it in ParaView, and save it as a .vtu'],
  [
    /^\s*(#.*[\r\n]\s*)*(TITLE|FILETYPE|VARIABLES)\s*=|^\s*ZONE\s/i,
    `this is a Tecplot file; ${BY_MESHIO}, or save it as a .vtu from ParaView`,
  ],
  [/^(BEGIN\s+BULK|CEND\s*$|GRID\*?[ ,\t]\s*\d)/im, `this is a Nastran file; ${BY_GMSH}`],
  [/^\s*solid\b[^]*\bfacet\b/i, STL],
  [
    /CONTROL INFO[^]*GAMBIT NEUTRAL/,
    'this is a Gambit neutral file; export the mesh as Fluent .msh, or open what OpenFOAM’s gambitToFoam makes of it',
  ],
  [/^\s*\*KEYWORD/im, 'this is an LS-DYNA file; export the mesh as Abaqus .inp'],
  [/^CDF[^\w ]/, `this is an Exodus file; ${BY_MESHIO}`],
  [/^ply\s/, `this is a PLY file; ${BY_MESHIO}`],
  [/^OFF\s/, `this is an OFF file; ${BY_MESHIO}`],
  [/<(Xdmf|dolfin)\b/, `this is an XDMF or DOLFIN file; ${BY_MESHIO}`],
  [/^\s*(Point|SetFactory)\s*\(/m, 'this is a Gmsh geometry and not a mesh; mesh it with "gmsh -2"'],
  [/^\s*(ISO-10303-21|0\s+SECTION)\b/, 'this is a CAD geometry and not a mesh; mesh it first, for example in Gmsh'],
]

export function adviceOn(bytes: Uint8Array, head: string): string | undefined {
  const known = FORMATS.find(([signature]) => signature.test(head))
  if (known) return known[1]
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  if (bytes.length > 84 && 84 + 50 * view.getUint32(80, true) === bytes.length) return STL
  // It starts with 1, its version, and the code of its dimension.
  const isMedit = (little: boolean): boolean =>
    view.getInt32(0, little) === 1 && view.getUint32(4, little) - 1 < 4 && view.getInt32(8, little) === 3
  if (bytes.length > 12 && [true, false].some(isMedit))
    return 'this is Medit’s binary form; convert it with "meshio convert FILE mesh.mesh"'
  return undefined
}
