// Four invented years of outages on a town's feeders. Each runs as the feeder's own protection and switching would run it.
import { total } from '../engine/arrays'
import { DEVICE } from '../engine/feeders/devices'
import { faultCourse, type FaultStage } from '../engine/feeders/fault-course'
import { feedersOf, type Feeders } from '../engine/feeders/feeder-heads'
import type { FeederNetwork } from '../engine/feeders/network'
import type { Random } from '../engine/random'
import { DAY_MS, HOUR_MS } from '../engine/record/log'
import { distanceKm } from '../engine/spatial/sphere'
import { kindsOf } from '../formats/electrical/line-lengths'
import { numbersNamed } from '../grid/columns/attributes'
import { FEEDER_COLUMNS } from '../grid/feeders/device-columns'
import { feederNetwork } from '../grid/feeders/feeder-network'
import type { Grid } from '../grid/grid'
import { supplyNetwork } from '../grid/supply/supply-network'

const YEARS = 4
const FIRST_MS = Date.UTC(2021, 0, 1)
const END_MS = Date.UTC(2021 + YEARS, 0, 1)
const PLANNED_A_YEAR = 30
const MOMENTARY_A_YEAR = 12
const STILL_OUT = 2
/** The lines that fail far more often than the grid's tables say: this share of all, in each of three places. */
const BAD_PLACES = { share: 0.03, factor: 15, causes: ['Tree', 'Animal', 'Equipment failure'] }
const USUAL_CAUSES = {
  cable: ['Cable fault', 'Cable fault', 'Digging', 'Unknown'],
  overhead: ['Tree', 'Tree', 'Equipment failure', 'Lightning', 'Animal', 'Vehicle', 'Unknown'],
}
/** Each brings down this share of the overhead laterals, those nearest to a place of its own. */
const STORMS = [
  { start: Date.UTC(2021, 10, 20, 3), share: 0.85 },
  { start: Date.UTC(2023, 1, 9, 6), share: 1 },
  { start: Date.UTC(2024, 9, 14, 2), share: 0.7 },
]
const STORM_HOURS = 9
const STORM_REPAIR_HOURS = 30

export interface TownOutage {
  start: number
  /** NaN if it has not ended. */
  hours: number
  line: number
  cause: string
  customers: number
  customerHours: number
}

interface Town {
  grid: Grid
  network: FeederNetwork
  feeders: Feeders
  /** The lines in service, and those of them that are overhead. */
  live: number[]
  overhead: number[]
  courseOf(line: number): Course
  random: Random
}

/** The device that a line's fault trips, and the customers who are out from each moment on until it is repaired. */
interface Course {
  tripped: number
  stages: { hours: number; customers: number }[]
}

const oneOf = <Item>(items: Item[], random: Random): Item => items[random.below(items.length)]

const anyTime = (random: Random): number => FIRST_MS + random.next() * (END_MS - FIRST_MS)

/** A lognormal time with this mean. */
const hoursAbout = (mean: number, random: Random): number => mean * Math.exp(0.4 * random.normal() - 0.08)

function courseOfFault(network: FeederNetwork, line: number): Course {
  const course = faultCourse(network, { line }, Infinity)
  const customersOut = ({ isDark }: FaultStage): number =>
    total(network.customers?.filter((_, node) => isDark[node]))
  return {
    tripped: course[0].operations[0].end,
    stages: course.map((stage) => ({ hours: stage.hours, customers: customersOut(stage) })),
  }
}

function faultOn({ courseOf }: Town, line: number, start: number, hours: number, cause: string): TownOutage {
  const { stages } = courseOf(line)
  const untilRepair = (stage: number): number => Math.min(hours, stages[stage].hours)
  const parts = stages
    .slice(0, -1)
    .map(({ customers }, stage) => customers * (untilRepair(stage + 1) - untilRepair(stage)))
  return { start, hours, line, cause, customers: stages[0].customers, customerHours: total(parts) }
}

function nearestLines(
  { grid: { nodes, lines } }: Town,
  among: number[],
  centre: number,
  count: number,
): number[] {
  const kmTo = (line: number): number => distanceKm(nodes, lines.to[line], lines.to[centre])
  return among.toSorted((a, b) => kmTo(a) - kmTo(b)).slice(0, Math.ceil(count))
}

/** The overhead lines whose faults blow a fuse. */
const lateralsOf = ({ network, overhead, courseOf }: Town): number[] =>
  overhead.filter((line) => network.devices.kind[courseOf(line).tripped] === DEVICE.fuse)

/** The usual cause on each line of a bad place. The places lie on the laterals of every other feeder. */
function badPlacesOf(town: Town): Map<number, string> {
  const { grid, feeders, live, random } = town
  const laterals = lateralsOf(town)
  const places = BAD_PLACES.causes.flatMap((cause, place) => {
    const onFeeder = laterals.filter((line) => feeders.ofNode[grid.lines.to[line]] === 2 * place)
    if (onFeeder.length === 0) return []
    const lines = nearestLines(town, laterals, oneOf(onFeeder, random), BAD_PLACES.share * live.length)
    return lines.map((line): [number, string] => [line, cause])
  })
  return new Map(places)
}

function* ordinaryFaults(town: Town): Iterable<TownOutage> {
  const { grid, live, random } = town
  const perYear = numbersNamed(grid.lines, FEEDER_COLUMNS.failuresPerYear) as Float64Array
  const repairHours = numbersNamed(grid.lines, FEEDER_COLUMNS.repairHours) as Float64Array
  const kindOf = kindsOf(grid.lines)
  const badCause = badPlacesOf(town)
  for (const line of live) {
    const rate = perYear[line] * (badCause.has(line) ? BAD_PLACES.factor : 1)
    const waitMs = (): number => (-Math.log(1 - random.next()) * (END_MS - FIRST_MS)) / (YEARS * rate)
    for (let start = FIRST_MS + waitMs(); start < END_MS; start += waitMs()) {
      const usual = oneOf(USUAL_CAUSES[kindOf(line) as keyof typeof USUAL_CAUSES], random)
      const cause = random.next() < 0.8 ? (badCause.get(line) ?? usual) : usual
      yield faultOn(town, line, start, hoursAbout(repairHours[line], random), cause)
    }
  }
}

/** A storm blows each fuse at most once, so that nobody is cut off twice at a time. */
function* stormFaults(town: Town): Iterable<TownOutage> {
  const { overhead, courseOf, random } = town
  const laterals = [...new Map(lateralsOf(town).map((line) => [courseOf(line).tripped, line])).values()]
  for (const { start, share } of STORMS)
    for (const line of nearestLines(town, laterals, oneOf(overhead, random), share * laterals.length)) {
      const begins = start + random.next() * STORM_HOURS * HOUR_MS
      yield faultOn(
        town,
        line,
        begins,
        hoursAbout(STORM_REPAIR_HOURS, random),
        oneOf(['Wind', 'Tree'], random),
      )
    }
}

/** Work in the daytime, which cuts off the customers of one corner. */
function plannedWork({ grid, network, live, random }: Town): TownOutage {
  const line = oneOf(live, random)
  const start = DAY_MS * Math.floor(anyTime(random) / DAY_MS) + HOUR_MS * (8 + random.below(4))
  const customers = network.customers?.[grid.lines.to[line]] ?? 0
  const hours = 1 + random.below(8) / 2
  return { start, hours, line, cause: 'Planned work', customers, customerHours: customers * hours }
}

function townOf(grid: Grid, random: Random): Town {
  const network = feederNetwork(grid, supplyNetwork(grid))
  const kindOf = kindsOf(grid.lines)
  const live = [...grid.lines.from.keys()].filter((line) => grid.lines.inService[line])
  const courses = new Map<number, Course>()
  function courseOf(line: number): Course {
    const course = courses.get(line) ?? courseOfFault(network, line)
    courses.set(line, course)
    return course
  }
  const overhead = live.filter((line) => kindOf(line) === 'overhead')
  return { grid, network, feeders: feedersOf(network), live, overhead, courseOf, random }
}

/** The outages in the order of their starts, and the feeders that they are on. */
export function townOutages(grid: Grid, random: Random): { outages: TownOutage[]; feeders: Feeders } {
  const town = townOf(grid, random)
  const anyFault = (start: number, hours: number, cause: string): TownOutage =>
    faultOn(town, oneOf(town.overhead, random), start, hours, cause)
  const outages = [
    ...ordinaryFaults(town),
    ...stormFaults(town),
    ...Array.from({ length: YEARS * PLANNED_A_YEAR }, () => plannedWork(town)),
    ...Array.from({ length: YEARS * MOMENTARY_A_YEAR }, () =>
      anyFault(
        anyTime(random),
        (1 + random.below(3)) / 60,
        oneOf(['Lightning', 'Animal', 'Unknown'], random),
      ),
    ),
    ...Array.from({ length: STILL_OUT }, () =>
      anyFault(END_MS - (1 + 3 * random.next()) * HOUR_MS, NaN, 'Unknown'),
    ),
  ]
  return { outages: outages.sort((a, b) => a.start - b.start), feeders: town.feeders }
}
