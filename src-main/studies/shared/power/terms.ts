import { TERMS } from '../terms'

export const ELECTRICAL_TERMS = {
  ...TERMS.island,
  'MW and MVAr': 'Active power, which does work, and reactive power, which holds up the voltage.',
  'PQ and PV': 'A bus whose load is given, and one whose generator holds its voltage.',
  pu: 'Per unit: a voltage as a share of the bus’s nominal voltage.',
  Loading: 'The apparent power at a branch’s heavier end, as a share of its rating.',
  'Reference bus': 'The bus that fixes an island’s angle, and whose generator makes up its losses.',
  'De-energised': 'In an island with no generator in service that forms a grid.',
  Shortfall: 'The amount by which an island’s load exceeds what its generators can give.',
}
