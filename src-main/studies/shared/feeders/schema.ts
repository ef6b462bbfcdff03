import { number } from '../schema'

export const INDEX_FIELDS = {
  saifi: number('The interruptions a year of the average customer.').nullable(),
  saidiHours: number('The hours a year without supply of the average customer.').nullable(),
  caidiHours: number('The hours that the average interruption lasts; null if there is none.').nullable(),
  energyNotServedMwh: number('The energy not served in a year; null on a grid without MW.').nullable(),
}
