import type { ViewSpec } from '../../case/view'
import { partOf, type Progress } from '../progress'
import type { ExportSource } from '../source'
import { reportOn } from './contents'
import { reportAsHtml } from './html'
import { reportAsPdf } from './pdf'

export async function toReport(
  format: 'html' | 'pdf',
  source: ExportSource,
  view: ViewSpec,
  progress?: Progress,
): Promise<string | Uint8Array> {
  const report = await reportOn(source, view, partOf(progress, 0, 0.4))
  return (format === 'html' ? reportAsHtml : reportAsPdf)(report, partOf(progress, 0.4, 1))
}
