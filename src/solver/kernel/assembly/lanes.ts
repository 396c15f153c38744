// A v128 holds one quantity for two cells, or for two faces. The build gives it arithmetic operators.

/** Vectors that lie side by side in memory. */
@final
@unmanaged
export class Lanes {
  @operator('[]') get(i: i32): v128 {
    return v128.load(changetype<usize>(this) + 16 * i)
  }

  @operator('[]=') set(i: i32, value: v128): void {
    v128.store(changetype<usize>(this) + 16 * i, value)
  }

  /** The same vectors, from the `i`th on. */
  from(i: i32): Lanes {
    return changetype<Lanes>(changetype<usize>(this) + 16 * i)
  }

  get address(): usize {
    return changetype<usize>(this)
  }
}

export function lanesAt(address: usize): Lanes {
  return changetype<Lanes>(address)
}

export function both(value: f64): v128 {
  return f64x2.splat(value)
}

export function first(value: v128): f64 {
  return f64x2.extract_lane(value, 0)
}

export function second(value: v128): f64 {
  return f64x2.extract_lane(value, 1)
}

export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2)
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3)
}

export function loadApart(firstAddress: usize, secondAddress: usize): v128 {
  return v128.load64_lane(secondAddress, v128.load64_zero(firstAddress), 1)
}

export function storeApart(firstAddress: usize, secondAddress: usize, value: v128): void {
  v128.store64_lane(firstAddress, value, 0)
  v128.store64_lane(secondAddress, value, 1)
}

/** `condition ? a : b` in each lane, without a branch. */
export function choose(condition: v128, a: v128, b: v128): v128 {
  return v128.bitselect(a, b, condition)
}

// The "pseudo" minimum and maximum are one instruction; the proper ones spend several on NaN and signed zeros.
export function least(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b)
}

export function greatest(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b)
}

export function clamp(value: v128, lower: v128, upper: v128): v128 {
  return greatest(lower, least(upper, value))
}

export function squareRoot(value: v128): v128 {
  return f64x2.sqrt(value)
}

export function magnitude(value: v128): v128 {
  return f64x2.abs(value)
}

export function sumOf3(values: Lanes): v128 {
  return values[0] + values[1] + values[2]
}
