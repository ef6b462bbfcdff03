// Against a single loss: protect the site, or give the line a second circuit. Either saves exactly what the loss cuts off.
import { lengthsOf } from '../../formats/electrical/line-lengths'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Advice } from '../../results/advice'
import { inWords } from '../../results/amounts'
import { costAmount, priceOr } from '../shared/currency'
import { kindOfGrid } from '../shared/kind-of-grid'
import { whereabouts } from '../shared/outages/sentences'
import { electricalSitesOf, sitesInWords } from '../shared/sites'
import { ASSUMED_WORKS } from '../shared/supply/money'
import { costliest, type SinglePoints } from './analysis'
import type { BridgesChoices } from './parameters'
import { singleLossFigures, type SiteLoss } from './worst-sites'

const MOST_SITES_ADVISED = 2

function siteAdvice({ loss }: SinglePoints, choices: BridgesChoices, lost: SiteLoss, name: string): Advice {
  const [gain] = singleLossFigures(loss, lost)
  return {
    action: `Protect or duplicate ${name}`,
    effect: `keeps ${inWords(gain)} ${loss ? 'supplied' : 'connected'} if that site is struck`,
    gain,
    cost: costAmount(
      choices,
      priceOr(choices, choices.costPerNode, ASSUMED_WORKS.site),
      !!choices.costPerNode,
    ),
    asset: `site ${lost.site}`,
  }
}

/** Nearly every line of a feeder is a bridge, and is better answered by switching. */
function lineAdvice(grid: Grid, { bridgeLines, loss }: SinglePoints, choices: BridgesChoices): Advice[] {
  const { from, to, hardened } = grid.lines
  const siteOf = electricalSitesOf(grid)
  const lines = bridgeLines.filter((line) => siteOf[from[line]] !== siteOf[to[line]] && !hardened?.[line])
  if (!loss || lines.length === 0 || kindOfGrid(grid) === 'feeders') return []
  const line = costliest(lines, loss.units.network.customers ? loss.lines.customersOut : loss.lines.unserved)
  const [gain] = singleLossFigures(loss, loss.of('lines', line))
  const cost = lengthsOf(grid)(line) * priceOr(choices, choices.costPerKm, ASSUMED_WORKS.new)
  const where = whereabouts(grid, [from[line], to[line]]) ?? lineLabel(grid, line)
  return [
    {
      action: `Add a second circuit to the line ${where}`,
      effect: `keeps ${inWords(gain)} supplied if the first fails`,
      gain,
      cost: cost > 0 ? costAmount(choices, cost, !!choices.costPerKm) : undefined,
      asset: `line ${line}`,
    },
  ]
}

export function bridgesAdvice(grid: Grid, points: SinglePoints, choices: BridgesChoices): Advice[] {
  const worst = points.worstSites.slice(0, MOST_SITES_ADVISED)
  const names = sitesInWords(
    grid,
    worst.map(({ site }) => site),
  )
  return [
    ...worst.map((lost, at) => siteAdvice(points, choices, lost, names[at])),
    ...lineAdvice(grid, points, choices),
  ]
}
