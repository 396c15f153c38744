import type { Sheet } from '../../figures/svg'

export type Block =
  /** Its line breaks are kept. */
  | { paragraph: string }
  /** The first column names the rows. */
  | { rows: string[][]; header?: string[] }
  /** The report puts the figure's number before its caption. */
  | { sheet: Sheet; caption: string }
  /** If `code` leaves something out, `whole` has it all. */
  | { code: string; whole?: string }

export interface Report {
  title: string
  subtitle: string
  author?: string
  date: string
  sections: { heading: string; blocks: Block[] }[]
}
