// Where each field stands in each revision of RAW. The names are those of RAWX, so that one reader serves both.

export type SectionName = (typeof SECTIONS)[number][0]

/** In the order of a file, each with the first and last revision that has it there. */
const SECTIONS = [
  ['bus'],
  ['load'],
  ['fixshunt', 31],
  ['voltagedroop', 36],
  ['generator'],
  ['swdratset', 36],
  ['acline'],
  ['sysswd', 34],
  ['transformer'],
  ['area'],
  ['twotermdc'],
  ['vscdc'],
  ['swshunt', 30, 30],
  ['impcor'],
  ['ntermdc'],
  ['msline'],
  ['zone'],
  ['iatrans'],
  ['owner'],
  ['facts'],
  ['swshunt', 31],
] as const satisfies [string, number?, number?][]

export const REVISIONS = { first: 30, last: 36 }

export const rawSectionsOf = (revision: number): SectionName[] =>
  SECTIONS.filter(([, first = 0, last = Infinity]) => revision >= first && revision <= last).map(
    ([name]) => name,
  )

const repeated = (count: number, names: (number: number) => string): string =>
  Array.from({ length: count }, (_, at) => names(at + 1)).join(' ')

const suffixed = (names: string, suffix: string | number): string => names.replace(/\S+/g, `$&${suffix}`)

const OWNERS = repeated(4, (owner) => `o${owner} f${owner}`)

/** The fields of each line of a record, separated by spaces. */
export function layoutOf(section: SectionName | 'caseid' | 'indmach' | 'gne', revision: number): string[] {
  const since = (first: number, names: string, before = ''): string => (revision >= first ? names : before)
  const ratings = (prefix = ''): string => repeated(revision >= 34 ? 12 : 3, (set) => `${prefix}rate${set}`)
  const winding = (side: number): string =>
    `${suffixed('windv nomv ang', side)} ${ratings(`wdg${side}`)} ` +
    suffixed(`cod cont ${since(35, 'node')} rma rmi vma vmi ntp tab cr cx`, side)
  const layouts: Partial<Record<typeof section, string[]>> = {
    caseid: ['ic sbase rev xfrrat nxfrat'],
    bus: [
      `ibus name baskv ide ${since(31, 'area zone owner vm va', 'gl bl area zone vm va')} ${since(33, 'nvhi nvlo evhi evlo')}`,
    ],
    load: [
      `ibus loadid stat area zone pl ql ip iq yp yq ${since(34, 'owner scale intrpt dgenp dgenq dgenm')}`,
    ],
    fixshunt: ['ibus shntid stat gl bl'],
    voltagedroop: ['name'],
    generator: [
      `ibus machid pg qg qt qb vs ireg ${since(35, 'nreg')} mbase zr zx rt xt gtap stat rmpct pt pb ${since(35, 'baslod')} ${OWNERS} wmod wpf`,
    ],
    acline: [
      `ibus jbus ckt rpu xpu bpu ${since(34, 'name')} ${ratings()} gi bi gj bj stat ${since(36, 'bypass')}`,
    ],
    swdratset: [`name ${ratings()}`],
    sysswd: [`ibus jbus ckt xpu ${since(36, 'rsetnam', ratings())} stat nstat met stype name`],
    transformer: [
      `ibus jbus kbus ckt cw cz cm mag1 mag2 nmet name stat ${OWNERS} vecgrp zcod`,
      'r1_2 x1_2 sbase1_2 r2_3 x2_3 sbase2_3 r3_1 x3_1 sbase3_1 vmstar anstar',
      ...[1, 2, 3].map(winding),
    ],
    twotermdc: [
      'name mdc rdc setvl vschd vcmod rcomp',
      ...['r', 'i'].map((end) => suffixed('ip nb anmx anmn rc xc', end)),
    ],
    vscdc: [
      'name mdc rdc',
      ...[1, 2].map((end) =>
        suffixed(
          `ibus type mode dcset acset aloss bloss minloss smax imax pwf maxq minq vsreg ${since(35, 'nreg')} rmpct`,
          end,
        ),
      ),
    ],
    ntermdc: ['name nconv ndcbs ndcln mdc'],
    facts: [
      'name ibus jbus mode pdes qdes vset shmx trmx vtmn vtmx vsmx imx linx rmpct owner set1 set2 vsref fcreg',
    ],
    swshunt: [
      `ibus ${since(35, 'shntid')} modsw ${since(32, 'adjm stat')} vswhi vswlo swreg ${since(35, 'nreg')} rmpct rmidnt binit ${since(36, 'name')} ` +
        repeated(8, (block) => suffixed(`${since(35, 's')} n b`, block)),
    ],
    gne: ['name model nterm bus1'],
    indmach: ['ibus imid stat'],
  }
  return layouts[section] ?? ['']
}
