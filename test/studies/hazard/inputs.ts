// Small grids, events and curves whose answers can be worked out by hand.
import { gzipSync } from 'node:zlib'
import { writeArrayBuffer } from 'geotiff'
import { scratch } from '../../support/cli'
import { box, polygons } from '../../support/tables'

/** A source and three loads of 1, 2 and 4 MW in a row, a tenth of a degree apart. */
const feeder = (name: string, lon: number, lat: number) => ({
  [`${name}/nodes.csv`]: `id,lon,lat,voltage_kv,is_source,load_mw,customers,region,ground_m\n${[0, 1, 2, 3]
    .map(
      (i) =>
        `n${i},${(((lon + i / 10 + 180) % 360) - 180).toFixed(3)},${lat},110,${Number(i === 0)},${[0, 1, 2, 4][i]},${[0, 10, 20, 40][i]},${i < 3 ? 'Near' : 'Far'},${i}`,
    )
    .join('\n')}\n`,
  [`${name}/lines.csv`]: 'from,to,underground\nn0,n1,yes\nn1,n2,no\nn2,n3,no\n',
})

const curves = (...rows: string[]) =>
  `asset,min_kv,max_kv,median,beta,span_km,repair_h,unit\n${rows.join('\n')}\n`
const hurdat = (id: string, name: string, lon: number, knots: number) =>
  `${id},${name.padStart(19)},      3,\n${[0, 6, 12]
    .map(
      (hour) =>
        `${id.slice(4)}0901, ${String(100 * hour).padStart(4, '0')},  , HU, ${(26 + hour / 6).toFixed(1)}N,  ${lon.toFixed(1)}W, ${knots}, ${knots > 100 ? 950 : 1000},${'    0,'.repeat(12)}   15`,
    )
    .join('\n')}\n`
const ARCHIVE =
  hurdat('AL012001', 'ANA', 93.1, 110) +
  hurdat('AL022004', 'BOB', 60, 110) +
  hurdat('AL012010', 'ANA', 93.1, 40)
const ascii = (values: string, west = -93.05, cell = 0.1) =>
  `ncols 4\nnrows 2\nxllcorner ${west}\nyllcorner 26.95\ncellsize ${cell}\nNODATA_value 99\n0 0 0 0\n${values}\n`
const tiff = (keys: object) =>
  new Uint8Array(
    writeArrayBuffer(
      Uint8Array.from({ length: 80 }, (_, cell) => (cell < 40 ? 0 : cell - 39)),
      {
        width: 40,
        height: 2,
        ModelPixelScale: [1000, 10_000, 0],
        ModelTiepoint: [0, 0, 0, 499_500, 3_000_000, 0],
        GTModelTypeGeoKey: 1,
        ...keys,
      },
    ),
  )
const shakeMap = (units: string) =>
  `<shakemap_grid><event magnitude="7" event_description="Nowhere"/><grid_specification lon_min="-93" lon_max="-92.8" lat_min="26" lat_max="30" nlon="2" nlat="2"/>
<grid_field index="1" name="LON"/><grid_field index="2" name="LAT"/><grid_field index="3" name="PGA" units="${units}"/>
<grid_data>\n-93 30 50\n-92.8 30 70\n-93 26 10\n-92.8 26 30\n</grid_data></shakemap_grid>`

const folder = scratch({
  ...feeder('gulf', -93, 27),
  ...feeder('fiji', 179.85, -17),
  'placeless/nodes.csv': 'id,is_source\na,1\nb,0\n',
  'placeless/lines.csv': 'from,to\na,b\n',
  'partly/nodes.csv': 'id,lon,lat,is_source,load_mw,ground_m\na,-93,27,1,0,0\nb,-92.8,27,0,1,\nc,,,0,1,0\n',
  'partly/lines.csv': 'from,to\na,b\nb,c\n',
  'by-voltage.csv': curves('node,100,,1,0,,8,', 'line,100,,1,0,1,8,'),
  'undated.csv': 'storm,hour,lon,lat,wind_ms\nA,0,-93,26,50\nA,6,-93,27,50\nB,0,-92,26,50\nB,6,-92,27,50\n',
  'unknown-storm.csv': 'storm,rate\nZed,1\n',
  'negative-rate.csv': 'storm,rate\nAna 2001,-1\n',
  'elsewhere.csv': 'county,customers_out\nAtlantis,5\n',
  'partly-observed.csv': 'county,customers_out\nAtlantis,5\nNear,0\nFar,20\n',
  'link.m': `function mpc = link
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 100 0 0 0 1 1 0 220 1 1.1 0.9];
mpc.gen = [1 100 0 99 -99 1 100 1 200 0];
mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 -360 360];
mpc.dcline = [1 2 1 10 10 0 0 1 1 0 60 0 0 0 0 0 0];
`,
  'link.csv': 'bus,lon,lat\n1,-93,27\n2,-92,27\n',
  'archive.txt': ARCHIVE,
  'archive.txt.gz': gzipSync(ARCHIVE),
  'typed.csv': `time,lon,lat,wind_kt,pressure_hpa,radius_nm\n${[0, 6, 12].map((hour) => `2001-09-01 ${hour}:00,-93.1,${26 + hour / 6},110,950,15`).join('\n')}\n`,
  'ibtracs.csv': `SID,SEASON,BASIN,NAME,ISO_TIME,LAT,LON,WMO_WIND,WMO_PRES,USA_WIND,USA_PRES,USA_RMW\n ,Year, , , ,degrees_north,degrees_east,kts,mb,kts,mb,nmile\n${[
    0, 1, 2, 3,
  ]
    .map(
      (fix) =>
        `2016040S1,2016,SP,WINSTON,2016-02-20 ${String(6 * fix).padStart(2, '0')}:00:00,-17.25,${[181.5, -179.5, 179.5, 178.5][fix]}, , ,${fix === 3 ? ' ' : 120},930,15`,
    )
    .join('\n')}\n`,
  'one-fix.csv': 'hour,lon,lat,wind_ms\n0,-93,27,50\n',
  'gap.csv': 'hour,lon,lat,wind_ms\n0,-93,25,50\n6,-93,26,50\n36,-93,29,50\n',
  'rates.csv': 'storm,rate\nAna 2001,0.5\n',
  'sharp.csv': curves('line,,,40,0,1,10,'),
  'knots.csv': curves('line,,,77.75,0,1,10,kt'),
  'soft.csv': curves('node,,,70,0.4,,5,', 'line,,,90,0.3,1,10,', 'feeder,,,60,0.4,,24,'),
  'metre.csv': curves('node,,,1,0,,8,'),
  'points.csv': 'asset,intensity,probability\nnode,1,0\nnode,3,0.5\n',
  'rare.asc': ascii('0 0 2 99'),
  'often.asc': ascii('0 0 0 1.5'),
  'metres.asc': ascii('1 1 1 1', 500_000, 100),
  'huge.asc': 'ncols 200000\nnrows 100000\nxllcorner -100\nyllcorner 20\ncellsize 0.0001\n0 0\n',
  'utm.tif': tiff({ ProjectedCSTypeGeoKey: 32615 }),
  'unnamed.tif': tiff({ ProjectedCSTypeGeoKey: 32767 }),
  'cut.tif': tiff({ ProjectedCSTypeGeoKey: 32615 }).subarray(0, -20),
  'grid.xml': shakeMap('pctg'),
  'fire.geojson': polygons([{}, box(179.9, -18, -179.9, -16)]),
  'districts.geojson': polygons([{ name: 'A' }, box(0, 0, 1, 1)]),
  'observed.csv':
    'storm,county,customers_out\nAna 2001,Far County,30\nAna 2001,Far County,35\nOther,Far,99\n',
})
export const at = (name: string) => `${folder}/${name}`
