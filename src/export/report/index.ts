import type { ViewSpec } from '../../case/view'
import type { Exhibit } from '../source'
import { reportOn } from './contents'
import { reportAsHtml } from './html'
import { reportAsPdf } from './pdf'

export async function toReport(format: 'html' | 'pdf', exhibit: Exhibit, view: ViewSpec): Promise<string | Uint8Array> {
  return (format === 'html' ? reportAsHtml : reportAsPdf)(reportOn(exhibit, view))
}
