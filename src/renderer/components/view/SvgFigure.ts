import { type FunctionalComponent, h, type VNode } from 'vue'
import type { SvgNode } from '../../../figures/svg'

function toVNode({ tag, attributes, children }: SvgNode): VNode {
  return h(
    tag,
    attributes,
    children.map((child) => (typeof child === 'string' ? child : toVNode(child))),
  )
}

export const SvgFigure: FunctionalComponent<{ figure: SvgNode }> = ({ figure }) => toVNode(figure)
SvgFigure.props = ['figure']
