import { FIGURE_FONT } from '../../src-main/results/figure-svg'
import {
  LABEL_SIZE,
  passesOf,
  RING_WIDTH,
  type Label,
  type Mark,
  type Scene,
} from '../../src-main/results/map/marks'

type Pen = OffscreenCanvasRenderingContext2D

/** One path of many crossing lines takes far longer to stroke than several short ones. */
const POINTS_PER_STROKE = 64

function paintDots(pen: Pen, { points, size }: Mark): void {
  const radius = size / 2
  for (let i = 0; i < points.length; i += 2) {
    if (size <= 2.5) {
      pen.fillRect(points[i] - radius, points[i + 1] - radius, size, size)
      continue
    }
    pen.beginPath()
    pen.arc(points[i], points[i + 1], radius, 0, 2 * Math.PI)
    pen.fill()
  }
}

function paintPaths(pen: Pen, { kind, points }: Mark): void {
  pen.beginPath()
  let startsPath = true
  let strokedUpTo = 0
  for (let i = 0; i < points.length; i += 2) {
    const isEnd = Number.isNaN(points[i])
    if (!isEnd) pen[startsPath ? 'moveTo' : 'lineTo'](points[i], points[i + 1])
    else if (kind === 'stroke' && i - strokedUpTo > 2 * POINTS_PER_STROKE) {
      pen.stroke()
      pen.beginPath()
      strokedUpTo = i
    }
    startsPath = isEnd
  }
  if (kind === 'fill') pen.fill('evenodd')
  else pen.stroke()
}

function paintRings(pen: Pen, { points, size }: Mark): void {
  pen.lineWidth = RING_WIDTH
  for (let i = 0; i < points.length; i += 2) {
    pen.beginPath()
    pen.arc(points[i], points[i + 1], size / 2, 0, 2 * Math.PI)
    pen.stroke()
  }
}

const PAINTERS = { dots: paintDots, rings: paintRings, stroke: paintPaths, fill: paintPaths }

function paintMarks(pen: Pen, marks: Mark[]): void {
  for (const mark of marks) {
    pen.fillStyle = mark.colour
    pen.strokeStyle = mark.colour
    pen.globalAlpha = mark.opacity ?? 1
    pen.lineWidth = mark.size
    pen.setLineDash(mark.dashed ? [3, 4] : [])
    PAINTERS[mark.kind](pen, mark)
  }
}

function paintLabels(pen: Pen, labels: Label[], halo: string): void {
  pen.setLineDash([])
  Object.assign(pen, { globalAlpha: 1, lineWidth: 3, strokeStyle: halo, textAlign: 'center' })
  for (const { text, x, y, colour, bold } of labels) {
    pen.font = `${bold ? 'bold ' : ''}${LABEL_SIZE}px ${FIGURE_FONT}`
    pen.fillStyle = colour
    pen.strokeText(text, x, y)
    pen.fillText(text, x, y)
  }
}

/** `ratio` is the screen's pixels for each of the scene's. */
export function paintScene(scene: Scene, width: number, height: number, ratio: number): ImageBitmap {
  const canvas = new OffscreenCanvas(Math.ceil(width * ratio), Math.ceil(height * ratio))
  // Keeps the work in this thread; on the graphics process it would hold up the window's own frames.
  const pen = canvas.getContext('2d', { willReadFrequently: true }) as Pen
  pen.fillStyle = scene.background
  pen.fillRect(0, 0, canvas.width, canvas.height)
  pen.scale(ratio, ratio)
  pen.lineJoin = 'round'
  for (const { marks, labels } of passesOf(scene)) {
    paintMarks(pen, marks)
    paintLabels(pen, labels, scene.halo)
  }
  return canvas.transferToImageBitmap()
}
