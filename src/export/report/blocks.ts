import type { Sheet } from '../../figures/svg'

export type Block =
  | { paragraph: string }
  /** The first column names the rows. */
  | { rows: string[][]; header?: string[] }
  | { sheet: Sheet; caption: string }
  | { code: string }

export interface Report {
  title: string
  subtitle: string
  sections: { heading: string; blocks: Block[] }[]
}
