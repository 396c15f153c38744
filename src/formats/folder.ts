import { InputError } from '../base/errors'

/** A node of a CGNS file's tree. */
export interface TreeNode {
  name: string
  label: string
  /** Its data are numbers, with the first index running fastest, or else a text. */
  values: Float64Array
  text: string
  children: TreeNode[]
  /** Given if it stands for a node elsewhere. An empty `file` is this one. */
  link?: { file: string; path: string }
}

/** What a reader may ask of the place where its file lies. */
export interface MeshFolder {
  /** Of the file that was opened, less any `.gz`. */
  name: string
  /** Another file, unpacked, if it is there. One outside the folder is refused. */
  read(path: string): Uint8Array | undefined
  readTree(hdf5: Uint8Array): TreeNode
}

/** For a mesh that is only bytes. */
export const NO_FOLDER: MeshFolder = {
  name: '',
  read: () => undefined,
  readTree() {
    throw new InputError('HDF5 can be read only from a file; save it as one.')
  },
}
