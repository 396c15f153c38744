// The HDF5 library starts only asynchronously, is large, and can hang on a damaged file. So it has a thread of its own.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads'
import { InputError } from '../base/errors'
import type { TreeNode } from '../formats/folder'
import { packagePath } from './installation'

export interface Hdf5Brief {
  bytes: Uint8Array
  port: MessagePort
  isDone: Int32Array
}

/** With neither, the library could not read the file. */
export interface Hdf5Answer {
  tree?: TreeNode
  refusal?: string
}

const [LEAST_MILLISECONDS, BYTES_PER_MILLISECOND] = [30_000, 2000]

export function readHdf5Tree(bytes: Uint8Array): TreeNode {
  const { port1, port2 } = new MessageChannel()
  const brief: Hdf5Brief = { bytes, port: port2, isDone: new Int32Array(new SharedArrayBuffer(4)) }
  const options = { workerData: brief, transferList: [port2], stdout: true, stderr: true }
  const worker = new Worker(packagePath('out', 'main', 'hdf5-helper.cjs'), options)
  worker.on('error', (error) => process.emitWarning(`The HDF5 reader stopped: ${error.message}`))
  Atomics.wait(brief.isDone, 0, 0, LEAST_MILLISECONDS + bytes.length / BYTES_PER_MILLISECOND)
  const { tree, refusal } = (receiveMessageOnPort(port1)?.message ?? {}) as Hdf5Answer
  port1.close()
  void worker.terminate()
  if (tree) return tree
  throw new InputError(refusal ?? 'this HDF5 file is damaged or was cut short; copy or export it again.')
}
