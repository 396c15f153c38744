import type { Command } from 'commander'
import { listExamples } from '../../storage/examples'
import { printJson, printTable } from '../output'

export function addExamples(program: Command): void {
  program
    .command('examples')
    .description('list the built-in cases')
    .option('--json', 'print the list as JSON')
    .action(({ json }: { json?: boolean }) => {
      const examples = listExamples()
      if (json) printJson({ examples })
      else printTable(examples.map(({ name, title, description }) => [name, `${title}. ${description}`]))
    })
}
