import { parsePsse } from '../../../src-main/formats/psse/psse'

export const NINE_RATINGS = '0,0,0,0,0,0,0,0,0'

/** A RAW file of three buses. `own` replaces sections, and `false` marks those that the revision lacks. */
export function raw(revision: number, own: Record<string, string> = {}) {
  const bus = (number: number, kv: number, type: number) =>
    `${number},'BUS, ${number}',${kv},${type},${revision === 30 ? `0,${number === 2 ? 5 : 0},1,1` : '1,1,1'},1.02,-3`
  const sections: Record<string, string | false> = {
    settings: revision >= 35 && 'GENERAL, THRSHZ=0.0001',
    buses: `@! I,'NAME'\n${bus(1, 200, 3)}\n${bus(2, 100, 1)}\n${bus(3, 20, 1)}`,
    loads: "2,'1',1,1,1,10,4,100,50,3,-2 / a comment\n2,'2',0,1,1,999,999",
    fixedShunts: revision > 30 && "2 '1' 1 0 5",
    droop: revision >= 36 && '',
    generators: `1,'1',50,0,30,-20,1.03,0,${revision >= 35 ? '0,' : ''}100,0,1,0,0,1,1,100,80,10`,
    ratingSets: revision >= 36 && '',
    branches: `1,-2,'1',0.01,0.1,0.02,${revision >= 34 ? `'L',70,80,90,${NINE_RATINGS}` : '70,80,90'},,,0,0.01,1`,
    switches: revision >= 34 && '',
    transformers: '',
    areas: '',
    twoTerminal: '',
    vsc: '',
    earlyShunts: revision === 30 && "2,1,1.1,0.9,0,100,'',7,1,7",
    corrections: '',
    multiTerminal: '',
    groups: '',
    zones: '',
    transfers: '',
    owners: '',
    facts: '',
    shunts:
      revision > 30 &&
      (revision >= 35
        ? "2,'1',1,0,1,1.1,0.9,0,0,100,'',7"
        : `2,1,${revision >= 32 ? '0,1,' : ''}1.1,0.9,0,100,'',7`),
    ...own,
  }
  const records = Object.values(sections).filter((text) => text !== false)
  return `0, 100, ${revision}, 0, 0, 50 / made up\n0 title\n\n${records.map((text) => `${text}\n0 / END\n`).join('')}Q\n`
}

export const read = (text: string) => parsePsse(text, 'case.raw')
export const caseWith = (own: Record<string, string>) => read(raw(35, own)).electrical!
