import interGreek from '@fontsource-variable/inter/files/inter-greek-wght-normal.woff2?inline'
import interLatinExtended from '@fontsource-variable/inter/files/inter-latin-ext-wght-normal.woff2?inline'
import interLatin from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline'
import { fieldFigure, fieldPlot, pageFor } from '../figures/field-figure'
import { profileFigure } from '../figures/profile-figure'
import { LIGHT, node, serialize, type Size, type SvgNode } from '../figures/svg'
import { visiblePart } from '../figures/view'
import { describeContours, describeField, describeProfiles, plainOutlines } from './figures'
import { FieldScene } from './scene/field-scene'
import { useDisplay } from './stores/display'
import type { Shown } from './stores/run'

/** About 2,700 pixels across a full page: 300 to the inch at the width of a journal's two columns, and to spare. */
const PIXEL_RATIO = 3
const PROFILE_PAGE: Size = { width: 800, height: 720 }

/** An SVG that is drawn as an image cannot reach the page's fonts. */
const FONTS = [interGreek, interLatinExtended, interLatin]
  .map(
    (font, i) =>
      `@font-face{font-family:'Inter Variable';font-weight:100 900;src:url(${font});unicode-range:${['U+370-3FF', 'U+100-2FF', 'U+0-FF,U+2000-22FF'][i]}}`,
  )
  .join('')

/** What is on show, on white whatever the theme, and cropped to the mesh. */
export async function renderPng(shown: Shown): Promise<Uint8Array> {
  const { page, overlay } = shown.solution.space.mesh.dimension === 1 ? paintProfiles(shown) : paintField(shown)
  const svg = serialize({ ...overlay, children: [node('style', {}, [FONTS]), ...overlay.children] })
  const image = new Image()
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }))
  await image.decode().finally(() => URL.revokeObjectURL(image.src))
  page.drawImage(image, 0, 0)
  return new Uint8Array(await (await page.canvas.convertToBlob()).arrayBuffer())
}

interface Painting {
  page: OffscreenCanvasRenderingContext2D
  overlay: SvgNode
}

function blankPage({ width, height }: Size): OffscreenCanvasRenderingContext2D {
  const page = new OffscreenCanvas(width * PIXEL_RATIO, height * PIXEL_RATIO).getContext('2d')
  if (!page) throw new Error('There is not enough memory for the image.')
  page.scale(PIXEL_RATIO, PIXEL_RATIO)
  page.fillStyle = LIGHT.paper
  page.fillRect(0, 0, width, height)
  return page
}

function paintProfiles(shown: Shown): Painting {
  return { page: blankPage(PROFILE_PAGE), overlay: profileFigure(describeProfiles(shown, LIGHT), PROFILE_PAGE, LIGHT) }
}

function paintField(shown: Shown): Painting {
  const display = useDisplay()
  const { mesh } = shown.solution.space
  const { size, view } = pageFor(visiblePart(display.box, display.view, display.plotSize))
  const plot = fieldPlot(size)
  const page = blankPage(size)
  const canvas = document.createElement('canvas')
  const scene = new FieldScene(canvas)
  try {
    if (display.sampled)
      scene.draw({
        mesh,
        field: display.sampled,
        ...display.colours,
        showMesh: display.showMesh,
        ink: display.showColours ? undefined : LIGHT.ink,
        view,
        size: plot,
        pixelRatio: PIXEL_RATIO,
      })
    page.drawImage(canvas, plot.x, plot.y, plot.width, plot.height)
  } finally {
    scene.dispose()
  }
  return {
    page,
    overlay: fieldFigure(
      describeField(shown, view, plainOutlines(mesh, LIGHT), describeContours(shown, LIGHT)),
      size,
      LIGHT,
    ),
  }
}
