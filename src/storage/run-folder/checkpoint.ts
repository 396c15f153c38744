// The latest state between two frames. It is named by a record, which is written after it.
import { join } from 'node:path'
import { decodeText } from '../../base/encoding'
import { attempt, InputError } from '../../base/errors'
import { namesIn, tidyAway, writeWhole } from '../files'
import { asLines, type FrameRecord, parseAs, readIntact, recordSchema, RUN_FILES } from './format'

const RECORD = 'record.json'

export function checkpointFile(run: string, { steps }: Pick<FrameRecord, 'steps'>): string {
  return join(run, RUN_FILES.checkpoint, `${steps}.npz`)
}

/** Makes the state of this record the checkpoint, in place of the last. */
export function writeCheckpointRecord(run: string, record: FrameRecord): void {
  const folder = join(run, RUN_FILES.checkpoint)
  writeWhole(join(folder, RECORD), asLines([record]))
  for (const name of namesIn(folder))
    if (name !== RECORD && join(folder, name) !== checkpointFile(run, record)) tidyAway(join(folder, name))
}

/** Nothing, if there is none or it is damaged. */
export function readCheckpointRecord(run: string): FrameRecord | undefined {
  const isThere = (): boolean => namesIn(run).includes(RUN_FILES.checkpoint)
  try {
    return isThere() ? readRecord(run) : undefined
  } catch (error) {
    // The run's writer removes it with every frame.
    if (error instanceof InputError && !isThere()) return undefined
    throw error
  }
}

function readRecord(run: string): FrameRecord | undefined {
  const parse = (bytes: Uint8Array): FrameRecord | undefined =>
    attempt(() => parseAs(recordSchema, decodeText(bytes))).value
  const found = readIntact(join(run, RUN_FILES.checkpoint, RECORD), (bytes) => parse(bytes) !== undefined)
  return typeof found === 'string' ? undefined : parse(found)
}
