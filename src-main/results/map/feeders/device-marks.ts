import { DEVICE_KINDS } from '../../../engine/feeders/devices'
import { SURFACES } from '../../palette'
import type { Geometry } from '../geometry'
import { onTop, type Drawing, type LabelPlacer, type Mark } from '../marks'
import type { StyledLayer } from '../style'
import { swatchesOf, swatchIndices } from '../swatches'
import { placeOfEnd } from './device-place'
import { SymbolBatch } from './symbol-batch'

const RADIUS = 6.5

/** The devices that a layer proposes or operates, large and in its own colours. Their labels go to `placer`. */
export function paintedDeviceMarks(
  geometry: Geometry,
  { devices, emphasis }: StyledLayer,
  { view, theme }: Drawing,
  placer: LabelPlacer,
): Mark[] {
  if (!devices) return []
  const { text, land } = SURFACES[theme]
  const swatches = swatchesOf(devices, theme)
  const { swatchOf } = swatchIndices(devices)
  return Array.from(devices.ends).flatMap((end, item) => {
    const symbol = DEVICE_KINDS[devices.kind[item]]
    if (symbol === 'none' || swatchOf[item] < 0 || emphasis?.devices?.hidden?.[item]) return []
    const place = placeOfEnd(geometry, end, view)
    const { x, y } = place
    const reach = 1.5 * RADIUS
    if (!(x > -reach && y > -reach && x < view.width + reach && y < view.height + reach)) return []
    const label = devices.labels?.[item]
    const box = [x - reach, y - reach, x + reach, y + reach]
    if (label) placer.offerAround({ text: label, colour: text, bold: true, onTop: true }, box, 2)
    // A batch for each, since two that overlap in one fill would cancel out.
    const batch = new SymbolBatch(swatches[swatchOf[item]].colour, land, 2.6)
    batch.add(symbol, place, RADIUS, devices.open?.[item] === 1)
    return onTop(batch.marks)
  })
}
