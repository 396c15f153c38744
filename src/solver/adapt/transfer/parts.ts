// What a transfer is given, and gives back. This file is TypeScript and AssemblyScript at once.

/** The first part of the old grid, and of the new. Each has all of the following. */
export const OLD = 0
export const NEW = 16

/** Of the tree, by triangle. */
export const FIRST_CHILDREN = 0
export const CUTS = 1
export const FIRST_CELLS = 2
export const FLAT_POINTS = 3
/** Empty if they are the flat ones. */
export const BENT_POINTS = 4
export const CELLS = 5
export const NODES = 6
/** All that `cellFieldsOf` lists, one after another. The new grid's state is the result. */
export const FIELDS = 7
export const VELOCITY = 8
/** Y. It may be empty. */
export const WORK = 9

/** For each of the seven points of the rule that is exact for ρ |u|²: its weight, its three λ, and its six ψ. */
export const RULE = 32
export const RULE_POINTS = 7
export const RULE_VALUES = 10
/** A result: mass, both momentum components, energy, and the mass of each gas but the first. */
export const GAINED = 33
