import { STAGES } from '../../engine/insulator/classifier'
import { accuracy, alarmRecall } from '../../engine/insulator/cross-validation'
import type { Answer } from '../../results/result'
import { counted, listed, percent } from '../../results/sentences/phrases'
import { SYNTHETIC_NOTE } from '../shared/insulator/sentences'
import type { JudgedTraining } from './analysis'

const FEW_SAMPLES = 10

function headlineOf({ training, alarm, own }: JudgedTraining): string {
  const right = `With k = ${own.k}, ${percent(accuracy(own))} of ${counted(training.stage.length, 'sample')} get their own stage`
  const caught = alarmRecall(own, alarm)
  if (Number.isNaN(caught)) return `${right}.`
  return `${right}, and ${percent(caught)} of those at ${STAGES[alarm]} or worse raise the alarm.`
}

function suggestionNote({ own, ranked: [best] }: JudgedTraining): string {
  if (best === own) return 'No other k or scaling that was tried does better.'
  const scaling = best.scaling === 'none' ? 'no' : best.scaling
  return `Suggested: k = ${best.k} with ${scaling} scaling, for an accuracy of ${percent(accuracy(best))}.`
}

export function trainingSentences(judged: JudgedTraining): Omit<Answer, 'summary'> {
  const { training } = judged
  const scarce = STAGES.filter(
    (_, stage) => training.stage.filter((label) => label === stage).length < FEW_SAMPLES,
  )
  const notes = [suggestionNote(judged)]
  if (scarce.length > 0)
    notes.push(`There are fewer than ${FEW_SAMPLES} samples of stage ${listed(scarce)}, too few to judge.`)
  if (training.synthetic) notes.push(SYNTHETIC_NOTE)
  return { headline: headlineOf(judged), notes }
}
