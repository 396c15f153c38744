import type { ViewSpec } from '../../case/view'
import type { ExportSource } from '../source'
import { reportOn } from './contents'
import { reportAsHtml } from './html'
import { reportAsPdf } from './pdf'

export async function toReport(
  format: 'html' | 'pdf',
  source: ExportSource,
  view: ViewSpec,
): Promise<string | Uint8Array> {
  return (format === 'html' ? reportAsHtml : reportAsPdf)(reportOn(source, view))
}
