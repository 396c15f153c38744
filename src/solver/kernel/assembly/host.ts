/** JavaScript's own, which spares the kernel a copy of it and its tables. */
export declare function power(base: f64, exponent: f64): f64

// JavaScript's `Atomics.wait` and `notify`. With WebAssembly's own, code from Node 20's baseline compiler hung or raced.
export declare function sleepWhile(address: usize, value: i32): void
export declare function wake(address: usize): void
