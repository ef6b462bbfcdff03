import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import { binColumns } from '../../shared/correlation/tables'
import { withheldRows, wordsColumn } from '../tables/columns'
import { WEATHERS, type Clustering, type StormArea } from './analysis'

export const STORM_AREAS = 'storm-areas'

function correlationTable({ correlograms }: Clustering): Table {
  const rows = WEATHERS.flatMap(
    (weather) => correlograms[weather]?.bins.map((bin) => ({ ...bin, weather })) ?? [],
  )
  const weathers = wordsColumn(
    'weather',
    'Weather',
    rows.map(({ weather }) => weather),
  )
  return {
    id: 'correlation',
    title: 'Correlation by distance',
    columns: [weathers, ...binColumns(rows, 'Both with any')],
  }
}

function areasTable({ areas }: Clustering): Table {
  const column = (
    key: string,
    title: string,
    valueOf: (area: StormArea, rank: number) => number,
    decimals?: number,
  ): Column => numberColumn(key, title, areas.map(valueOf), decimals)
  return {
    id: STORM_AREAS,
    title: 'Areas that storms hit harder',
    place: { lon: 'lon', lat: 'lat' },
    withheld: withheldRows(areas, ({ isWithheld }) => isWithheld),
    columns: [
      column('rank', 'Rank', (_, rank) => rank + 1),
      wordsColumn(
        'name',
        'Place',
        areas.map(({ place }) => place),
      ),
      column('in_storms', 'In storms', ({ failed }) => failed),
      column('in_calm', 'In calm', ({ failed, exposure }) => exposure - failed),
      column('factor', 'Times the usual', ({ factor }) => (factor < Infinity ? factor : NaN), 1),
      column('gi_star', 'Strength (Gi*)', ({ giStar }) => giStar, 1),
      column('lon', 'Longitude', ({ lon }) => lon, 3),
      column('lat', 'Latitude', ({ lat }) => lat, 3),
    ],
  }
}

export const clusteringTables = (clustering: Clustering): Table[] => [
  areasTable(clustering),
  correlationTable(clustering),
]
