import { OrthographicCamera, Scene, WebGLRenderer } from 'three'
import type { SampledField } from '../../analysis/sampling'
import type { Colours } from '../../figures/colour-maps'
import type { Size } from '../../figures/svg'
import type { View } from '../../figures/view'
import type { Mesh } from '../../mesh/mesh'
import { FieldLayer } from './field-layer'

export interface Picture {
  mesh: Mesh
  field: SampledField
  colours: Colours
  showMesh: boolean
  /** Given this, the field is left out and the mesh alone is drawn, in this colour. */
  ink?: string
  view: View
  size: Size
  pixelRatio: number
}

/** Draws pictures on one canvas, and keeps on the graphics card whatever the next one can use again. */
export class Painter {
  private readonly renderer: WebGLRenderer
  private readonly scene = new Scene()
  /** The shader places the mesh itself, in more precision than a camera's matrix has. */
  private readonly camera = new OrthographicCamera()
  private layer?: FieldLayer

  constructor(private readonly canvas: HTMLCanvasElement) {
    // The picture is kept between frames, since it is redrawn only when something changes.
    this.renderer = new WebGLRenderer({ canvas, alpha: true, depth: false, preserveDrawingBuffer: true })
  }

  draw({ mesh, field, colours, showMesh, ink, view, size, pixelRatio }: Picture): void {
    if (this.layer?.mesh !== mesh) {
      this.layer?.dispose()
      this.layer = new FieldLayer(mesh)
      this.scene.clear().add(this.layer.object)
    }
    this.layer.setField(field, colours)
    this.layer.setView(view, size)
    this.layer.setLines(showMesh ? Math.max(1, 0.6 * pixelRatio) : 0, ink)
    const [width, height] = [size.width, size.height].map((pixels) => Math.round(pixels * pixelRatio))
    if (this.canvas.width !== width || this.canvas.height !== height) this.renderer.setSize(width, height, false)
    this.renderer.render(this.scene, this.camera)
  }

  dispose(): void {
    this.layer?.dispose()
    this.renderer.dispose()
    this.renderer.forceContextLoss()
  }
}
