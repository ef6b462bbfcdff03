import { DEVICE_KINDS } from '../../../src-main/engine/feeders/devices'
import type { Grid } from '../../../src-main/grid/grid'
import { pandapower } from '../exchange/models'

/** Each line as its two ends, such as `breaker-none` or `switch(open)-none`, and `out` if it is out for good. */
export function switchgear({ devices, lines }: Grid) {
  const at = (end: number) => DEVICE_KINDS[devices?.kind[end] ?? 0] + (devices?.open[end] ? '(open)' : '')
  return Array.from(lines.inService, (inService, line) => {
    const ends = `${at(2 * line)}-${at(2 * line + 1)}`
    return inService || ends.includes('open') ? ends : `${ends} out`
  })
}

/** A synthetic ring with a tie, and a line that was taken down. */
export const RING = {
  'nodes.csv': 'id,lon,lat,load_mw,is_source\ns,8,48,0,1\na,8.01,48,1,0\nb,8.01,48.01,2,0\nc,8,48.01,1,0\n',
  'lines.csv': `id,from,to,length_km,failures_per_year,repair_h,device_from,device_to,open_at,switch_h,success,rating_mw,status
head,s,a,1,0.1,4,breaker,,,0.5,0.9,5,closed
main,a,b,2,0.2,4,recloser,fuse,,1,,4,closed
tie,b,c,1,0.1,4,switch,switch,to,0.25,0.8,2,open
other,s,c,1,0.1,4,breaker,,,,,5,closed
old,a,c,3,,,switch,,,,,,decommissioned
`,
}

const CABLE = { length_km: 8, r_ohm_per_km: 0.2, x_ohm_per_km: 0.12, c_nf_per_km: 300, max_i_ka: 0.3 }

/** A synthetic ring of cables behind a transformer. Switches 0 to 3 are on the ring; `open` lists those that stand open. */
export const cableRing = (open: number[], isTieInService = true) =>
  pandapower({
    bus: [20, 20, 20, 110, 20].map((vn_kv) => ({ vn_kv })),
    ext_grid: [{ bus: 3, vm_pu: 1 }],
    line: [
      { from_bus: 0, to_bus: 1, ...CABLE, failures_per_year: 0.3, repair_h: 6, switch_h: 0.5 },
      { from_bus: 1, to_bus: 2, ...CABLE, in_service: isTieInService },
      { from_bus: 0, to_bus: 2, ...CABLE },
    ],
    trafo: [
      { hv_bus: 3, lv_bus: 0, sn_mva: 25, vn_hv_kv: 110, vn_lv_kv: 20, vk_percent: 12, vkr_percent: 0.3 },
    ],
    load: [1, 2].map((bus) => ({ bus, p_mw: 2 * bus, q_mvar: 0.5 })),
    switch: [
      { bus: 0, element: 0, et: 'l', type: 'CB' },
      { bus: 1, element: 1, et: 'l', type: 'LBS' },
      { bus: 2, element: 1, et: 'l', type: 'DS' },
      { bus: 0, element: 2, et: 'l', type: 'CB' },
      { bus: 0, element: 2, et: 'l', type: 'DS' },
      { bus: 0, element: 0, et: 't', type: 'CB' },
      { bus: 2, element: 4, et: 'b', type: 'LS' },
    ].map((row, at) => ({ ...row, closed: !open.includes(at) })),
  })
