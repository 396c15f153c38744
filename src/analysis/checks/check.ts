import type { KeyPath } from '../../base/errors'
import type { Box } from '../../mesh/mesh'

/** What a check has found wrong. */
export interface Finding {
  /** The cause, and then the cure. */
  text: string
  /** Where in the mesh to look. */
  place?: Box
  /** The key of the case that most likely needs another value. */
  path?: KeyPath
}

/** A check that is raised. Scripts go by its `id`. */
export interface Check extends Finding {
  id: string
}

/** One thing that a careful colleague would look at. */
export interface Rule<Evidence> {
  id: string
  /** What can be said if nothing is found. */
  assurance: string
  /** Nothing, if the rule has no bearing on this case. */
  judge(evidence: Evidence): Finding | 'passed' | undefined
}

export interface Verdicts {
  checks: Check[]
  /** What was checked and found right. */
  passed: string[]
}

export function applyRules<Evidence>(rules: Rule<Evidence>[], evidence: Evidence): Verdicts {
  const verdicts: Verdicts = { checks: [], passed: [] }
  for (const { id, assurance, judge } of rules) {
    const found = judge(evidence)
    if (found === 'passed') verdicts.passed.push(assurance)
    else if (found) verdicts.checks.push({ id, ...found })
  }
  return verdicts
}
