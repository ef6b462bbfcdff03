import { counted, formatNumber } from '../../../../results/sentences/phrases'

export const megawatts = (mw: number): string => `${formatNumber(mw)} MW`

/** "12 MW (3,400 customers)" */
export const withCustomers = (load: string, customers = 0): string =>
  customers >= 0.5 ? `${load} (${counted(Math.round(customers), 'customer')})` : load
