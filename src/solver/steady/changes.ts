/** No vertex changes by more than this part of itself at once. */
const MOST_CHANGE = 0.3
/** In the correction's units. A gas at rest must be allowed to start. */
const LEAST_SPEED = 1e-3

/**
 * Turns δU into δρ/ρ, δu, δv and δp/p, by linearizing about the vertices' states, and cuts each vertex's change down
 * to what can be trusted. Returns the largest relative change before that cut.
 */
export function limitChanges(gamma: number, states: Float32Array, changes: Float32Array): number {
  let fastest = LEAST_SPEED ** 2
  for (let i = 0; i < states.length; i += 4) fastest = Math.max(fastest, states[i + 1] ** 2 + states[i + 2] ** 2)
  fastest = Math.sqrt(fastest)

  let largest = 0
  for (let i = 0; i < states.length; i += 4) {
    const density = states[i]
    const u = states[i + 1]
    const v = states[i + 2]
    const pressure = states[i + 3]
    const kinetic = (u * u + v * v) / 2
    const denser = changes[i] / density
    const du = (changes[i + 1] - u * changes[i]) / density
    const dv = (changes[i + 2] - v * changes[i]) / density
    const harder =
      ((gamma - 1) * (changes[i + 3] - u * changes[i + 1] - v * changes[i + 2] + kinetic * changes[i])) / pressure
    // At a low Mach number, a change of velocity is large long before it nears the speed of sound.
    const speed = Math.min(Math.sqrt(2 * kinetic) + Math.sqrt((gamma * pressure) / density), fastest)
    const change = Math.max(Math.abs(denser), Math.abs(harder), Math.sqrt(du * du + dv * dv) / speed)
    const scale = Math.min(1, MOST_CHANGE / change)
    changes[i] = scale * denser
    changes[i + 1] = scale * du
    changes[i + 2] = scale * dv
    changes[i + 3] = scale * harder
    largest = Math.max(largest, change)
  }
  return largest
}
