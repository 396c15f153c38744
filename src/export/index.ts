import { join, parse } from 'node:path'
import type { Frame } from '../analysis/frame'
import type { ViewSpec } from '../case/view'
import { drawFigure, pageFor } from '../figures'
import { pageInPrint, paperOf } from '../figures/paper'
import type { Sheet, Size } from '../figures/svg'
import { csvLines } from '../formats/csv'
import { type Content, makeFolder, rename, tidyAway, writeWhole } from '../storage/files'
import { onFile } from '../storage/system-errors'
import { gathered, partOf, type Progress, readAhead } from './progress'
import type { ExportRequest, FigureRequest } from './request'
import { type ExportSource, figureDataOf, imageOf, storedRunOf } from './source'
import { TABLES } from './tables'
import { toPvd, toVtu, vtuLength } from './vtk'

export type { Progress }

export async function writeExport(
  path: string,
  request: ExportRequest,
  source: ExportSource,
  view: ViewSpec,
  progress?: Progress,
): Promise<void> {
  if (request.format === 'pvd') return writeSeries(path, source, view, progress)
  await progress?.(0)
  const content = await contentOf(request, source, view, progress)
  await progress?.(1)
  writeWhole(path, content)
}

export function sheetOf(request: FigureRequest, source: ExportSource, view: ViewSpec): Sheet {
  const { figure, size, print, frame, title = view.title, caption = view.caption } = request
  const page = print ? { ...pageInPrint(print), isTight: true } : size && pageFor(size)
  const sheet = drawFigure(figure, figureDataOf(source, view, frame), { ...view, title, caption }, page)
  return print ? { ...sheet, paper: paperOf(print, sheet.size) } : sheet
}

/** The libraries for images and PDF are slow to load, so each comes only when it is needed. */
async function contentOf(
  request: ExportRequest,
  source: ExportSource,
  view: ViewSpec,
  progress?: Progress,
): Promise<Content> {
  switch (request.kind) {
    case 'table': {
      const table = TABLES[request.table](source, view, request.frame)
      return gathered(csvLines(table), ({ pieces }) => table.shareOf?.(pieces) ?? 0, progress)
    }
    case 'grid':
      return gridOf(source, source.frame(request.frame), view, progress)
    case 'report':
      return (await import('./report')).toReport(request.format, source, view, progress)
    case 'figure': {
      await readAhead(request.figure, source, view, partOf(progress, 0, 0.5))
      const sheet = sheetOf(request, source, view)
      await progress?.(0.5)
      return sheetAs(request.format, sheet, (request.title ?? view.title) || source.title, request.size)
    }
  }
}

/** Only a PDF has a place for the title. */
export async function sheetAs(
  format: 'png' | 'svg' | 'pdf',
  sheet: Sheet,
  title: string,
  size?: Size,
): Promise<Uint8Array | string> {
  if (format === 'pdf') return (await import('./pdf')).toPdf(sheet, title, size)
  const { toPng, toSvg } = await import('./images')
  return format === 'png' ? toPng(sheet, size) : toSvg(sheet, size)
}

function gridOf(source: ExportSource, frame: Frame, view: ViewSpec, progress?: Progress): Promise<Content> {
  const image = imageOf(source, frame, view)?.solution
  const length = (image ? 2 : 1) * vtuLength(frame.solution)
  return gathered(toVtu(source.title, frame, view, image), ({ characters }) => characters / length, progress)
}

/** The frames go into a folder beside the index. They replace an older series only when all of them are written. */
async function writeSeries(path: string, source: ExportSource, view: ViewSpec, progress?: Progress): Promise<void> {
  const stored = storedRunOf(source)
  const { dir, name } = parse(path)
  const folder = `${name}-frames`
  const draft = join(dir, `${folder}.${process.pid}.partial`)
  const frames = stored
    .timeline()
    .frames.map(({ clock }, index) => ({ clock, file: `${String(index).padStart(5, '0')}.vtu` }))
  try {
    for (const [index, { file }] of frames.entries()) {
      const part = partOf(progress, index / frames.length, (index + 1) / frames.length)
      await part?.(0)
      writeWhole(join(draft, file), await gridOf(source, stored.frame(index), view, part))
    }
    makeFolder(join(dir, folder))
    for (const { file } of frames) onFile(path, () => rename(join(draft, file), join(dir, folder, file)))
  } finally {
    tidyAway(draft)
  }
  writeWhole(path, toPvd(frames.map(({ clock, file }) => ({ clock, file: `${folder}/${file}` }))))
}
