import type { ElementDetails } from '../../src-main/workspace/protocol'

type Fact = [name: string, value: string]

/** The result's own figure for what the map shows as a class: "Loading (%)" for "Loading". */
export const exactFor = ([name]: Fact, { found }: ElementDetails): Fact | undefined =>
  found.find(([title]) => title === name || title.startsWith(`${name} (`))
