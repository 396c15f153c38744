// Work that goes through every frame of the run, with progress on show and a way to cancel.
import type { VideoCodec } from 'mediabunny'
import { RunError, unwrap } from '../base/errors'
import type { ViewSpec } from '../case/view'
import type { FigureRequest } from '../export/request'
import type { Size } from '../figures/svg'
import { framesPerSecond } from './stores/playback'
import { useRun } from './stores/run'
import { useShell } from './stores/shell'

type Ranges = NonNullable<ViewSpec['ranges']>

/** False if the user has cancelled it. */
async function throughFrames(words: string, work: (frame: number) => Promise<void>): Promise<boolean> {
  const [shell, { lastFrame }] = [useShell(), useRun()]
  shell.isCancelled = false
  try {
    for (let frame = 0; frame <= lastFrame && !shell.isCancelled; frame++) {
      shell.activity = { words: `${words} ${Math.floor((100 * frame) / (lastFrame + 1))} %`, canCancel: true }
      await work(frame)
    }
    return !shell.isCancelled
  } finally {
    shell.activity = undefined
  }
}

/** The ranges that hold the figure at every frame. */
export async function rangesOfRun(view: ViewSpec): Promise<Ranges | undefined> {
  const ranges: Ranges = {}
  const isDone = await throughFrames('Measuring the frames…', async (frame) => {
    for (const [key, [low, high]] of Object.entries(unwrap(await useRun().session().rangesAt(view, frame))))
      ranges[key] = [Math.min(low, ranges[key]?.[0] ?? low), Math.max(high, ranges[key]?.[1] ?? high)]
  })
  return isDone ? ranges : undefined
}

export type VideoFormat = 'mp4' | 'webm'

/** The best comes first: H.264 is the one that every program plays. */
const CODECS: Record<VideoFormat, VideoCodec[]> = { mp4: ['avc', 'vp9', 'av1'], webm: ['vp9', 'vp8'] }

/** Thin lines and small words need more than films do. */
function bitrateFor({ width, height }: Size): number {
  return Math.ceil(0.3 * width * height * framesPerSecond(useRun().lastFrame))
}

/** Chromium encodes H.264 in the baseline profile only. Level 4 holds 8,192 blocks of 16 × 16 pixels, and 5.1 the rest. */
function optionsFor(codec: VideoCodec, size: Size): { bitrate: number; fullCodecString?: string } {
  const level = Math.ceil(size.width / 16) * Math.ceil(size.height / 16) <= 8192 ? '28' : '33'
  return { bitrate: bitrateFor(size), fullCodecString: codec === 'avc' ? `avc1.42e0${level}` : undefined }
}

export async function codecFor(format: VideoFormat, size: Size): Promise<VideoCodec | undefined> {
  const { canEncodeVideo } = await import('mediabunny')
  for (const codec of CODECS[format])
    if (await canEncodeVideo(codec, { ...size, ...optionsFor(codec, size) })) return codec
  return undefined
}

/** A picture for each frame. Its colours hold still, also where the user has locked no range. */
export async function encodeVideo(
  format: VideoFormat,
  request: FigureRequest & { size: Size },
  view: ViewSpec,
): Promise<Uint8Array | undefined> {
  const { BufferTarget, CanvasSource, Mp4OutputFormat, Output, WebMOutputFormat } = await import('mediabunny')
  const [run, { size }] = [useRun(), request]
  const [frameRate, codec] = [framesPerSecond(run.lastFrame), await codecFor(format, size)]
  if (!codec) throw new RunError('This machine cannot encode a video of that size; choose a smaller one.')
  const ranges = await rangesOfRun(view)
  if (!ranges) return undefined
  const steady = { ...view, ranges: { ...ranges, ...view.ranges } }

  const canvas = new OffscreenCanvas(size.width, size.height)
  const source = new CanvasSource(canvas, { codec, ...optionsFor(codec, size) })
  const container = format === 'mp4' ? new Mp4OutputFormat({ fastStart: 'in-memory' }) : new WebMOutputFormat()
  const output = new Output({ format: container, target: new BufferTarget() })
  output.addVideoTrack(source, { frameRate })
  await output.start()
  try {
    const isDone = await throughFrames('Making the video…', async (frame) => {
      const png = unwrap(await run.session().picture({ ...request, frame }, steady))
      const picture = await createImageBitmap(new Blob([png.slice()]))
      canvas.getContext('2d', { willReadFrequently: true })?.drawImage(picture, 0, 0)
      picture.close()
      await source.add(frame / frameRate, 1 / frameRate)
    })
    if (isDone) await output.finalize()
  } finally {
    if (output.state === 'started') await output.cancel()
  }
  return output.target.buffer ? new Uint8Array(output.target.buffer) : undefined
}
