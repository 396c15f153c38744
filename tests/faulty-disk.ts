// Stands between the product and the disk: vi.mock('node:fs', async (real) => (await import('./faulty-disk')).wrap(await real()))

/** `before` sees each call first, and may throw. `after` may change what it returns. */
export const disk = { before: undefined, after: undefined }

export const systemError = (code) => Object.assign(new Error(`${code}: injected`), { code })

export function wrap(fs) {
  const wrapped = Object.keys(fs)
    .filter((name) => name.endsWith('Sync') && name !== 'closeSync')
    .map((name) => {
      const call = (...args) => {
        disk.before?.(name, ...args)
        // No power is cut here, and waiting for the real disk would take most of the time.
        const result = name === 'fsyncSync' ? undefined : fs[name](...args)
        return disk.after?.(name, result, ...args) ?? result
      }
      return [name, Object.assign(call, fs[name])]
    })
  return { ...fs, ...Object.fromEntries(wrapped) }
}

export async function withDisk(hooks, work) {
  Object.assign(disk, hooks)
  try {
    return await work()
  } finally {
    disk.before = disk.after = undefined
  }
}

/** Hooks that fail these calls on matching paths, so many times. */
export function failing(names, path, code, times = Infinity) {
  return {
    before(name, target) {
      if (names.includes(name) && path.test(String(target)) && times-- > 0) throw systemError(code)
    },
  }
}
