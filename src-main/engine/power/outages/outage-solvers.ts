import { AcOutages } from './ac-outages'
import { DcOutages } from './dc-outages'
import type { BaseCase, OutageSolver } from './outage-state'

export const outageSolver = (base: BaseCase): OutageSolver =>
  base.options.dc ? new DcOutages(base) : new AcOutages(base)
