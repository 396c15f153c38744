import { List } from './heap'

/**
 * The inverse of the matrix of the means of w φₐ φ_b over a triangle, from w at its corners. Such a mean is
 * (Σ w + wₐ + w_b) / 60, and twice that if a is b. It writes the lower triangle row by row, `stride` doubles apart.
 */
export function writeInverseMass(a: f64, b: f64, c: f64, out: List<f64>, stride: i32): void {
  const sum = a + b + c
  const aa = 2 * (sum + 2 * a)
  const bb = 2 * (sum + 2 * b)
  const cc = 2 * (sum + 2 * c)
  const ab = sum + a + b
  const ac = sum + a + c
  const bc = sum + b + c
  const scale = 60 / (aa * (bb * cc - bc * bc) + ab * (ac * bc - ab * cc) + ac * (ab * bc - ac * bb))
  out[0] = scale * (bb * cc - bc * bc)
  out[stride] = scale * (ac * bc - ab * cc)
  out[2 * stride] = scale * (aa * cc - ac * ac)
  out[3 * stride] = scale * (ab * bc - ac * bb)
  out[4 * stride] = scale * (ab * ac - aa * bc)
  out[5 * stride] = scale * (aa * bb - ab * ab)
}
