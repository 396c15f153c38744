import { InputError } from '../../base/errors'
import { MOST_TREE_NODES } from '../../base/limits'
import { formatCount, quote } from '../../base/wording'
import type { MeshFolder, TreeNode } from '../folder'

/** No node that is read lies deeper. */
const DEPTH = 8

export function childrenOf(node: TreeNode | undefined, label: string): TreeNode[] {
  return node?.children.filter((child) => child.label === label) ?? []
}

export function childNamed(node: TreeNode | undefined, name: string): TreeNode | undefined {
  return node?.children.find((child) => child.name === name)
}

export function hasDescendant({ children }: TreeNode, label: string): boolean {
  return children.some((child) => child.label === label || hasDescendant(child, label))
}

export function tooManyNodes(): InputError {
  return new InputError(
    `the file has more than the ${formatCount(MOST_TREE_NODES)} entries that can be read; save the mesh alone.`,
  )
}

/** The tree, with what each link leads to in its place. */
export function withoutLinks(top: TreeNode, folder: MeshFolder): TreeNode {
  const roots = new Map<string, TreeNode>()
  let count = 0
  function rootOf(file: string): TreeNode {
    const bytes = roots.has(file) ? undefined : folder.read(file)
    const root = roots.get(file) ?? (bytes && folder.readTree(bytes))
    if (!root) throw new InputError(`a link leads to ${quote(file)}, which is not beside the mesh; copy it there.`)
    roots.set(file, root)
    return root
  }
  function copy(node: TreeNode, root: TreeNode, depth: number, links: number): TreeNode {
    if (++count > MOST_TREE_NODES) throw tooManyNodes()
    if (!node.link)
      return { ...node, children: depth < DEPTH ? node.children.map((child) => copy(child, root, depth + 1, 0)) : [] }
    const { file, path } = node.link
    const home = file === '' ? root : rootOf(file)
    const target = path.split('/').filter(Boolean).reduce<TreeNode | undefined>(childNamed, home)
    if (!target || links > DEPTH)
      throw new InputError(
        `the link ${quote(node.name)} leads nowhere; save the mesh without links, as "cgnsconvert -l" does.`,
      )
    return { ...copy(target, home, depth, links + 1), name: node.name }
  }
  return copy(top, top, 0, 0)
}
