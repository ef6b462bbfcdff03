/** MATPOWER's columns, in order. */
export const COLUMNS = {
  bus: 'BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN'.split(' '),
  gen: 'GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN'.split(' '),
  branch: 'F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS'.split(' '),
  dcline: 'F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX QMINF QMAXF QMINT QMAXT LOSS0 LOSS1'.split(' '),
}

/** A DC line table that stops after this many columns gives its four injections and no more. */
export const LEAST_DC_COLUMNS = 7

export type TableName = keyof typeof COLUMNS

type Numbered = [name: string, value: number][]

const numberFrom = (first: number, names: string | string[]): Numbered =>
  (Array.isArray(names) ? names : names.split(' ')).map((name, i) => [name, first + i])

/** What each of MATPOWER's index functions returns, in the order of its outputs. */
export const INDEX_FUNCTIONS = new Map<string, Numbered>(
  Object.entries({
    idx_bus: [
      ...numberFrom(1, 'PQ PV REF NONE'),
      ...numberFrom(1, COLUMNS.bus),
      ...numberFrom(14, 'LAM_P LAM_Q MU_VMAX MU_VMIN'),
    ],
    idx_brch: [
      ...numberFrom(1, COLUMNS.branch),
      ...numberFrom(14, 'PF QF PT QT MU_SF MU_ST'),
      ...numberFrom(12, 'ANGMIN ANGMAX'),
      ...numberFrom(20, 'MU_ANGMIN MU_ANGMAX'),
    ],
    idx_gen: [
      ...numberFrom(1, COLUMNS.gen),
      ...numberFrom(22, 'MU_PMAX MU_PMIN MU_QMAX MU_QMIN'),
      ...numberFrom(11, 'PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF'),
    ],
    idx_cost: [
      ...numberFrom(1, 'PW_LINEAR POLYNOMIAL'),
      ...numberFrom(1, 'MODEL STARTUP SHUTDOWN NCOST COST'),
    ],
  }),
)
