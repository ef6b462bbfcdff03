import { tapOf } from './admittances'
import type { Network } from './case'

/**
 * The voltages without any current, in pu and degrees: the buses that have a `vm` keep their voltage, and pass it on
 * through the ratios and shifts of the closed branches. A bus that none of them reaches is at 1 pu.
 */
export function ratioVoltages(
  { from, to, branches }: Pick<Network, 'from' | 'to' | 'branches'>,
  closed: Uint8Array,
  given: { vm: Float64Array; va: Float64Array },
): { vm: Float64Array; va: Float64Array } {
  const [vm, va] = [given.vm.slice(), given.va.slice()]
  // Each bus has a chain of the branch ends at it: 2k is the from end of branch k, and 2k + 1 its to end.
  const firstEnd = new Int32Array(vm.length).fill(-1)
  const nextEnd = new Int32Array(2 * from.length)
  for (let end = 0; end < nextEnd.length; end++) {
    if (!closed[end >> 1]) continue
    const bus = (end & 1 ? to : from)[end >> 1]
    nextEnd[end] = firstEnd[bus]
    firstEnd[bus] = end
  }
  const reached = [...vm.keys()].filter((bus) => vm[bus] > 0)
  for (const bus of reached)
    for (let end = firstEnd[bus]; end >= 0; end = nextEnd[end]) {
      const branch = end >> 1
      const [next, direction] = end & 1 ? [from[branch], 1] : [to[branch], -1]
      if (vm[next] > 0) continue
      vm[next] = vm[bus] * Math.abs(tapOf(branches, branch)) ** direction
      va[next] = va[bus] + direction * branches.shift[branch]
      reached.push(next)
    }
  return { vm: vm.map((size) => size || 1), va }
}
