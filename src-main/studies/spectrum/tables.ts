import { gather } from '../../engine/arrays'
import { numberColumn, type Table } from '../../results/tables/table'
import { cutTable } from '../shared/backbone/tables'
import type { SpectrumAnalysis } from './analysis'

const eigenvalueTable = (eigenvalues: number[]): Table => ({
  id: 'eigenvalues',
  title: 'Lowest eigenvalues',
  columns: [
    { key: 'rank', title: 'Rank', kind: 'number', values: eigenvalues.map((_, rank) => rank + 2) },
    { key: 'eigenvalue', title: 'Eigenvalue', kind: 'number', values: eigenvalues },
  ],
})

const fiedlerTable = ({ islandNodes, fiedler, smallerSide }: SpectrumAnalysis): Table => ({
  id: 'fiedler',
  title: 'Fiedler vector',
  raw: true,
  columns: [
    { key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(islandNodes) },
    numberColumn('fiedler', 'Value', fiedler),
    {
      key: 'smaller_side',
      title: 'On the smaller side',
      kind: 'boolean',
      values: gather(smallerSide, islandNodes),
    },
  ],
})

export const spectrumTables = (analysis: SpectrumAnalysis): Table[] => [
  cutTable(analysis.crossing),
  eigenvalueTable(analysis.eigenvalues),
  fiedlerTable(analysis),
]
