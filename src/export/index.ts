import { join, parse } from 'node:path'
import type { ViewSpec } from '../case/view'
import { drawFigure, pageFor } from '../figures'
import type { Sheet } from '../figures/svg'
import { csvLines } from '../formats/csv'
import { type Content, writeWhole } from '../storage/files'
import type { ExportRequest, FigureRequest } from './request'
import { type Exhibit, recordingOf, subjectOf } from './source'
import { TABLES } from './tables'
import { toPvd, toVtu } from './vtk'

/** Called between the parts of a long export, with the share that is done. It may throw to stop the export. */
export type Progress = (done: number) => Promise<void>

export async function writeExport(
  path: string,
  request: ExportRequest,
  exhibit: Exhibit,
  view: ViewSpec,
  progress?: Progress,
): Promise<void> {
  if (request.format === 'pvd') return writeSeries(path, exhibit, view, progress)
  writeWhole(path, await contentOf(request, exhibit, view))
}

export function sheetOf({ figure, size, frame }: FigureRequest, exhibit: Exhibit, view: ViewSpec): Sheet {
  return drawFigure(figure, subjectOf(exhibit, view, frame), view, size && pageFor(size))
}

/** The libraries for images and PDF are slow to load, so each comes only when it is needed. */
async function contentOf(request: ExportRequest, exhibit: Exhibit, view: ViewSpec): Promise<Content> {
  switch (request.kind) {
    case 'table':
      return csvLines(TABLES[request.table](exhibit, view, request.frame))
    case 'grid':
      return toVtu(exhibit.title, exhibit.snapshot(request.frame), view)
    case 'report':
      return (await import('./report')).toReport(request.format, exhibit, view)
    case 'figure': {
      const sheet = sheetOf(request, exhibit, view)
      if (request.format === 'pdf') return (await import('./pdf')).toPdf(sheet, exhibit.title, request.size)
      const { toPng, toSvg } = await import('./images')
      return request.format === 'png' ? toPng(sheet, request.size) : toSvg(sheet, request.size)
    }
  }
}

/** The frames go into a folder beside the index, which is written last. */
async function writeSeries(path: string, exhibit: Exhibit, view: ViewSpec, progress?: Progress): Promise<void> {
  const recording = recordingOf(exhibit)
  const { dir, name } = parse(path)
  const entries = recording
    .course()
    .frames.map(({ clock }, frame) => ({ clock, file: `${name}-frames/${String(frame).padStart(5, '0')}.vtu` }))
  for (const [frame, { file }] of entries.entries()) {
    await progress?.(frame / entries.length)
    writeWhole(join(dir, file), toVtu(exhibit.title, recording.still(frame), view))
  }
  writeWhole(path, toPvd(entries))
}
