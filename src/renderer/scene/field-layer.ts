import { rgb } from 'd3-color'
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  FloatType,
  GLSL3,
  LinearFilter,
  Mesh as ThreeMesh,
  RawShaderMaterial,
  RGBAFormat,
  Sphere,
  Vector2,
  Vector4,
} from 'three'
import type { SampledField } from '../../analysis/sampling'
import type { MapName } from '../../case/view'
import { type Colours, colourTable } from '../../figures/colour-maps'
import type { Size } from '../../figures/svg'
import type { View } from '../../figures/view'
import { cellCount, type Mesh } from '../../mesh/mesh'
import fragmentShader from './field.frag.glsl?raw'
import vertexShader from './field.vert.glsl?raw'

const TEXTURE_WIDTH = 2048

/** A field on one mesh. The geometry is uploaded once; each frame rewrites one texture. */
export class FieldLayer {
  readonly object: ThreeMesh<BufferGeometry, RawShaderMaterial>
  private readonly texels: Float32Array
  private readonly colours = new Uint8Array(4 * 256)
  private readonly uniforms
  private field?: SampledField
  private map?: MapName

  constructor(readonly mesh: Mesh) {
    const rows = Math.ceil((2 * cellCount(mesh)) / TEXTURE_WIDTH)
    this.texels = new Float32Array(4 * TEXTURE_WIDTH * rows)
    const colourMap = new DataTexture(this.colours, 256, 1)
    colourMap.magFilter = colourMap.minFilter = LinearFilter
    this.uniforms = {
      values: { value: new DataTexture(this.texels, TEXTURE_WIDTH, rows, RGBAFormat, FloatType) },
      vertices: { value: vertexTexture(mesh) },
      colourMap: { value: colourMap },
      toColour: { value: new Vector2() },
      logWidth: { value: 0 },
      centre: { value: new Vector2() },
      centreLow: { value: new Vector2() },
      zoom: { value: new Vector2() },
      lineWidth: { value: 0 },
      ink: { value: new Vector4() },
    }
    const material = new RawShaderMaterial({
      glslVersion: GLSL3,
      vertexShader,
      fragmentShader,
      uniforms: this.uniforms,
      depthTest: false,
    })
    this.object = new ThreeMesh(separateTriangles(mesh), material)
    this.object.frustumCulled = false
  }

  setField(field: SampledField, { map, range: [low, high], log }: Colours): void {
    const [least, greatest] = field.range
    if (field !== this.field) {
      // Stored relative to the field's own range, a small variation on a large value survives single precision.
      const { values } = field
      for (let i = 0, texel = 0; i < values.length; i += 3, texel += 4) {
        for (let k = 0; k < 3; k++) this.texels[texel + k] = (values[i + k] - least) / (greatest - least) || 0
        this.texels[texel + 3] = Number.isNaN(values[i] + values[i + 1] + values[i + 2]) ? 0 : 1
      }
      this.uniforms.values.value.needsUpdate = true
      this.field = field
    }
    if (map !== this.map) {
      this.colours.set(colourTable(map))
      this.uniforms.colourMap.value.needsUpdate = true
      this.map = map
    }
    const [origin, unit] = log ? [0, low] : [low, high - low]
    this.uniforms.toColour.value.set((greatest - least) / unit, (least - origin) / unit)
    this.uniforms.logWidth.value = log ? Math.log(high / low) : 0
  }

  setView({ x, y, pixel }: View, { width, height }: Size): void {
    this.uniforms.centre.value.set(Math.fround(x), Math.fround(y))
    this.uniforms.centreLow.value.set(x - Math.fround(x), y - Math.fround(y))
    this.uniforms.zoom.value.set(2 / (pixel * width), 2 / (pixel * height))
  }

  setLines(devicePixels: number, ink?: string): void {
    const { r, g, b } = rgb(ink ?? 'black')
    this.uniforms.ink.value.set(r / 255, g / 255, b / 255, ink === undefined ? 0 : 1)
    this.uniforms.lineWidth.value = devicePixels
  }

  dispose(): void {
    this.object.geometry.dispose()
    this.object.material.dispose()
    this.uniforms.values.value.dispose()
    this.uniforms.vertices.value.dispose()
    this.uniforms.colourMap.value.dispose()
  }
}

/** Each vertex as a texel: its coordinates in single precision, and what that leaves of them. */
function vertexTexture({ points }: Mesh): DataTexture {
  const rows = Math.ceil(points.length / 2 / TEXTURE_WIDTH)
  const texels = new Float32Array(4 * TEXTURE_WIDTH * rows)
  for (let i = 0; i < points.length; i++) {
    const at = 2 * i - (i & 1)
    texels[at] = points[i]
    texels[at + 2] = points[i] - texels[at]
  }
  return Object.assign(new DataTexture(texels, TEXTURE_WIDTH, rows, RGBAFormat, FloatType), { needsUpdate: true })
}

/** Cells share no corners, because the fields jump between them. A corner's "position" is its vertex's number. */
function separateTriangles({ cells }: Mesh): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(cells, 1))
  // Three.js would compute this for sorting, from coordinates that are not there.
  geometry.boundingSphere = new Sphere()
  return geometry
}
