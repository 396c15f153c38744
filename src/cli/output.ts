import { printable } from '../base/wording'

export function printJson(value: object): void {
  console.log(JSON.stringify(value, null, 2))
}

/** Rows with their columns lined up. */
export function printTable(rows: string[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)))
  for (const row of rows)
    console.log(
      printable(
        row
          .map((text, column) => text.padEnd(widths[column]))
          .join('  ')
          .trimEnd(),
      ),
    )
}

export function printWarnings(warnings: (string | undefined)[]): void {
  for (const warning of warnings) if (warning) console.error(`Warning: ${printable(warning)}`)
}
