// The case file as the report prints it.
import { formatCount } from '../../base/wording'
import { formatJson } from '../../case/edit'

const [LINE_WIDTH, MOST_LINES] = [100, 6]
/** The lines of a list that has a point or a number on each. */
const LONG_LIST = /(?<=\[\n)(?: +(?:\[[-+\d.e, ]+\]|[-+\d.e]+|null),?\n)+(?= *\])/g

function packed(entries: string[], indent: string): string[] {
  const lines: string[] = []
  for (const entry of entries)
    if ((lines.at(-1)?.length ?? LINE_WIDTH) + entry.length < LINE_WIDTH) lines[lines.length - 1] += ` ${entry}`
    else lines.push(indent + entry)
  return lines
}

/** Long lists are cut short in `code`. The gap is no valid JSON, so that a shape with points missing cannot be run. */
export function listingOf(spec: object): { code: string; whole?: string } {
  const json = formatJson(spec)
  const printed = (most: number): string =>
    json.replace(LONG_LIST, (list) => {
      const indent = ' '.repeat(list.search(/\S/))
      const entries = list.trim().split(/\n +/)
      const lines = packed(entries, indent)
      if (lines.length <= most) return `${lines.join('\n')}\n`
      const gap = `… ${formatCount(entries.length - 3)} more …`
      return `${packed([...entries.slice(0, 2), gap, ...entries.slice(-1)], indent).join('\n')}\n`
    })
  const [code, whole] = [printed(MOST_LINES), printed(Infinity)]
  return code === whole ? { code } : { code, whole }
}
