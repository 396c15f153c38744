// The entry point of a helper thread.
import { workerData } from 'node:worker_threads'
import { type HelperBrief, instantiate } from '../solver/kernel/instance'

const { module, memory, thread } = workerData as HelperBrief
instantiate(module, memory).help(thread)
